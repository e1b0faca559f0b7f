#include <eddyheat/base/algorithms.h>
#include <eddyheat/fem/vector_archive.h>

namespace eddyheat
{
void serialize_vectors(Archive &archive, const std::string &name, const AdaptiveMesh &mesh, const FunctionSpace &space,
                       const std::vector<std::vector<double> *> &vectors)
{
  std::vector<RealVector> extended =
      mapped(vectors, [&](const RealVector *vector)
             { return archive.restores() ? RealVector(space.n_extended()) : space.extend(*vector); });
  serialize_on_cells(archive, name, mesh, space.cells(),
                     [&](int cell, ByteArchive &ar)
                     {
                       for (std::vector<double> &vector : extended)
                       {
                         std::vector<double> values = space.read(cell, vector);
                         for (double &value : values)
                           ar(value);
                         if (ar.reads())
                           space.add(cell, values.data(), vector);
                       }
                     });
  for (std::size_t k = 0; archive.restores() && k < vectors.size(); ++k)
    *vectors[k] = space.average(std::move(extended[k]));
}
} // namespace eddyheat
