#include "functions.h"

#include <eddyheat/fem/assembly/assembler.h>
#include <meshing/unit_meshes.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace unit_meshes;

double entry(int cell, int i, int j)
{
  return (i + j) % 3 == 0 ? std::sin(cell + 3 * i + j * j) : 0;
}

TEST(ParallelAssembler, ItsMatrixActsAsTheCellsDoAcrossHangingFacesAndRanks)
{
  AdaptiveMesh mesh(boxes(Dimension::three_d, 3, Sides::curved));
  refine(mesh, 0.3);
  for (const Element &element : {Element::lagrange(3, 2), Element::nedelec(1)})
  {
    const FunctionSpace space(mesh, element, {});
    const int n = space.n_per_cell();
    Assembler assembler(space, 4);
    for (const int cell : space.cells())
      for (int k = 0; k < n * n; ++k)
        assembler.add(cell, k / n, k % n, entry(cell, k / n, k % n));
    const SparseMatrix<double> matrix = assembler.finish();

    const RealVector x = functions::random_function(space);
    RealVector rest = space.apply(x,
                                  [&](int cell, const double *in, double *out)
                                  {
                                    for (int k = 0; k < n * n; ++k)
                                      out[k / n] += entry(cell, k / n, k % n) * in[k % n];
                                  });
    EXPECT_GT(largest(rest), 0.1);
    RealVector whole(matrix.n_global_rows);
    std::copy(x.begin(), x.end(), whole.begin() + matrix.first_row);
    ranks::sum(whole);
    for (int row = 0; row < matrix.n_own_rows(); ++row)
      for (int k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
        rest[row] -= matrix.values[k] * whole[matrix.columns[k]];
    EXPECT_LT(largest(rest), 1e-10);
  }
}
} // namespace
} // namespace eddyheat
