#include "functions.h"

#include <eddyheat/fem/deal_ii_interface.h>
#include <meshing/unit_meshes.h>

#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_values.h>
#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
using namespace unit_meshes;

/// Our function of the edge that is deal.II's line, at the Gauss points.
std::vector<functions::Value> own_function(const CellMapping &shape, unsigned int line, const Grid &points)
{
  const Element element = Element::nedelec(1);
  RealVector unknowns;
  for (const Element::Unknown &unknown : element.unknowns)
    unknowns.push_back(unknown.from == static_cast<int>(dealii::GeometryInfo<3>::line_to_cell_vertices(line, 0)) &&
                               unknown.to == static_cast<int>(dealii::GeometryInfo<3>::line_to_cell_vertices(line, 1))
                           ? 1
                           : 0);
  return functions::evaluate(element, shape, unknowns, points);
}

TEST(ParallelAgainstDealII, TheLowestOrderMatricesAreThoseOfFENedelecOnRefinedCurvedCells)
{
  AdaptiveMesh mesh(boxes(Dimension::three_d, 2, Sides::curved));
  refine(mesh, 0.3);
  const std::unique_ptr<dealii::Mapping<3>> mapping = curved_mapping<3>(mesh);
  const dealii::FE_Nedelec<3> element(0);
  dealii::FEValues<3> values(*mapping, element, dealii::QGauss<3>(3),
                             dealii::update_values | dealii::update_gradients | dealii::update_JxW_values);
  const auto &theirs = values[dealii::FEValuesExtractors::Vector(0)];
  const Grid points = grid(3, gauss(3).points);
  const std::vector<double> weights = product_weights(3, gauss(3));

  for (const auto &cell : mesh.triangulation<3>().active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(typename dealii::Triangulation<3>::cell_iterator(cell));
    const CellMapping shape = mesh.shape(mesh.index_of(cell->active_cell_index()));
    const std::vector<Frame> frames = shape.frames(points);
    std::vector<std::vector<functions::Value>> own;
    for (unsigned int line = 0; line < 12; ++line)
      own.push_back(own_function(shape, line, points));
    for (unsigned int i = 0; i < 12; ++i)
      for (unsigned int j = 0; j <= i; ++j)
      {
        double mass_error = 0, stiffness_error = 0;
        for (unsigned int q = 0; q < frames.size(); ++q)
        {
          const double volume = weights[q] * frames[q].determinant();
          mass_error +=
              volume * dot(own[i][q].value, own[j][q].value) - values.JxW(q) * theirs.value(i, q) * theirs.value(j, q);
          stiffness_error += volume * dot(own[i][q].derivative, own[j][q].derivative) -
                             values.JxW(q) * theirs.curl(i, q) * theirs.curl(j, q);
        }
        EXPECT_NEAR(mass_error, 0, 1e-12) << i << ", " << j;
        EXPECT_NEAR(stiffness_error, 0, 1e-10) << i << ", " << j;
      }
  }
}
} // namespace
} // namespace eddyheat
