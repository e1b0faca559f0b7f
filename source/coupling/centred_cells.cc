#include <eddyheat/coupling/centred_cells.h>

#include <eddyheat/base/ranks.h>
#include <eddyheat/geometry/field_symmetry.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// Whether two opposite faces are about normal to the direction, and a plane of symmetry lies midway between them.
bool is_centred(const std::vector<Vec3> &corners, int direction, const meshing::FieldSymmetry &symmetry)
{
  std::vector<double> coordinates;
  for (const Vec3 &corner : corners)
    coordinates.push_back(corner[direction]);
  std::sort(coordinates.begin(), coordinates.end());
  const double from = coordinates.front(), to = coordinates.back();
  const std::size_t half = coordinates.size() / 2;
  return coordinates[half] - coordinates[half - 1] > 0.9 * (to - from) && symmetry.bisects(from, to);
}
} // namespace

void refine_centred_cells(const Case &problem, AdaptiveMesh &mesh)
{
  if (!problem.mesh.file || problem.mesh.refinement != Refinement::adaptive || problem.has_surface_field())
    return;
  std::vector<Mark> marks(mesh.n_cells(), Mark::keep);
  for (int d = 0; d < mesh.dim(); ++d)
  {
    const meshing::FieldSymmetry symmetry(problem, problem.dimension, d);
    for (int cell = 0; cell < mesh.n_cells(); ++cell)
      if (is_centred(mesh.shape(cell).positions(grid(mesh.dim(), {0, 1})), d, symmetry))
        marks[cell] = Mark::refine;
  }
  CellPolynomials nothing{1, std::vector<std::vector<double>>(marks.size())};
  if (ranks::any(std::count(marks.begin(), marks.end(), Mark::refine) > 0))
    mesh.adapt(marks, nothing);
}
} // namespace eddyheat
