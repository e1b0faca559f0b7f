#pragma once

#include <eddyheat/base/assertion.h>
#include <eddyheat/mesh/adaptive_mesh.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q_cache.h>
#include <deal.II/lac/vector.h>

/// What a physics needs to use deal.II's own classes on the shared mesh, besides AdaptiveMesh::triangulation(). It is
/// slow to compile, so only source files include it. A volume from FEValues is multiplied by AdaptiveMesh::depth() to
/// give the whole part's.
namespace eddyheat
{
/// The curved cells, exactly as field and heat have them. A change of the mesh needs a new one.
template <int dim>
std::unique_ptr<dealii::Mapping<dim>> curved_mapping(const AdaptiveMesh &mesh)
{
  using Iterator = typename dealii::Triangulation<dim>::cell_iterator;
  const std::vector<dealii::Point<dim>> nodes = dealii::FE_Q<dim>(CellMapping::curved_degree).get_unit_support_points();
  const auto support_points = [&](Iterator cell)
  {
    std::vector<dealii::Point<dim>> points = nodes;
    for (; cell->level() > 0; cell = cell->parent())
    {
      unsigned int child = 0;
      while (cell->parent()->child(child) != cell)
        ++child;
      for (dealii::Point<dim> &point : points)
        point = dealii::GeometryInfo<dim>::child_to_cell_coordinates(point, child);
    }
    const CellMapping &shape = mesh.coarse().cells[cell->index()].shape;
    for (dealii::Point<dim> &point : points)
    {
      Vec3 unit{};
      for (int d = 0; d < dim; ++d)
        unit[d] = point[d];
      const Vec3 position = shape.positions(grid_of_one(unit))[0];
      for (int d = 0; d < dim; ++d)
        point[d] = position[d];
    }
    return points;
  };
  auto mapping = std::make_unique<dealii::MappingQCache<dim>>(CellMapping::curved_degree);
  mapping->initialize(mesh.triangulation<dim>(), support_points);
  return mapping;
}

/// Fills a slot of a SolutionTransfer, or what serialize_polynomials() saves, with a function of a primitive element
/// such as FE_Q or an FESystem of them. The vector has its ghost values.
template <int dim, class Vector>
void to_polynomials(const AdaptiveMesh &mesh, const dealii::DoFHandler<dim> &dof_handler, const Vector &function,
                    CellPolynomials &polynomials)
{
  const dealii::FiniteElement<dim> &element = dof_handler.get_fe();
  EDDYHEAT_ASSERT(element.is_primitive() && static_cast<int>(element.degree) <= polynomials.degree);
  const dealii::QGaussLobatto<dim> nodes(polynomials.degree + 1);
  dealii::Vector<double> local(element.n_dofs_per_cell());
  polynomials.values.assign(mesh.n_cells(), std::vector<double>(element.n_components() * nodes.size()));
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->get_dof_values(function, local);
      std::vector<double> &values = polynomials.values[mesh.index_of(cell->active_cell_index())];
      for (unsigned int i = 0; i < local.size(); ++i)
        for (unsigned int q = 0; q < nodes.size(); ++q)
          values[element.system_to_component_index(i).first * nodes.size() + q] +=
              local[i] * element.shape_value(i, nodes.point(q));
    }
}

/// The interpolant of those polynomials, into a vector without ghosts. Its constraints are still to be distributed.
/// Collective.
template <int dim, class Vector>
void from_polynomials(const AdaptiveMesh &mesh, const dealii::DoFHandler<dim> &dof_handler,
                      const CellPolynomials &polynomials, Vector &function)
{
  const dealii::FiniteElement<dim> &element = dof_handler.get_fe();
  std::vector<TensorProduct> at_support_points;
  for (const dealii::Point<dim> &point : element.get_unit_support_points())
    at_support_points.push_back(lagrange_basis(dim, lobatto_points(polynomials.degree),
                                               grid_of_one({point[0], point[1], dim == 3 ? point[dim - 1] : 0})));
  std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->get_dof_indices(indices);
      const std::vector<double> &values = polynomials.values[mesh.index_of(cell->active_cell_index())];
      for (unsigned int i = 0; i < indices.size(); ++i)
        if (const TensorProduct &basis = at_support_points[i]; dof_handler.locally_owned_dofs().is_element(indices[i]))
        {
          double value = 0;
          basis.evaluate(&values.at(element.system_to_component_index(i).first * basis.n_functions()), &value);
          function[indices[i]] = value;
        }
    }
  function.compress(dealii::VectorOperation::insert);
}
} // namespace eddyheat
