// How to add an equation: a Physics of deal.II's own classes, and one line that registers it.
#include "outcome.h"

#include <eddyheat/coupling/physics/heat_physics.h>
#include <eddyheat/fem/deal_ii_interface.h>
#include <eddyheat/mesh/mesh_archive.h>
#include <heat/benchmarks.h>
#include <output/scratch_folder.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
/// A dose u that the temperature feeds and that diffuses, du/dt = D div grad u + T, by implicit Euler on a plane mesh.
class ThermalDose : public Physics
{
  using Vector = dealii::TrilinosWrappers::MPI::Vector;
  static constexpr double diffusivity = 1e-5;
  static constexpr int n_gauss = 3;

public:
  static std::unique_ptr<Physics> create(const PhysicsContext &context)
  {
    return std::make_unique<ThermalDose>(context);
  }

  explicit ThermalDose(const PhysicsContext &context)
      : discretisation(context.discretisation), heat(context.heat), mesh(discretisation.mesh()),
        dof_handler(mesh.triangulation<2>())
  {
  }

  void setup() override
  {
    mapping = curved_mapping<2>(mesh);
    dof_handler.distribute_dofs(element);
    constraints.clear();
    relevant = dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
#if DEAL_II_VERSION_GTE(9, 6, 0)
    constraints.reinit(dof_handler.locally_owned_dofs(), relevant);
#else
    constraints.reinit(relevant);
#endif
    dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    constraints.close();
    attempted.reinit(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
    accepted.reinit(dof_handler.locally_owned_dofs(), relevant, MPI_COMM_WORLD);
  }

  void initialize() override
  {
    attempted = 0;
    accept();
  }

  void solve(double end, bool /*is_checked*/) override
  {
    const double step = end - heat.state().solved.time;
    const NodalFunction temperature(discretisation.discrete().heat->solved.space(),
                                    heat.attempt().step.end().temperature);
    dealii::TrilinosWrappers::SparsityPattern pattern(dof_handler.locally_owned_dofs(),
                                                      dof_handler.locally_owned_dofs(), relevant, MPI_COMM_WORLD);
    dealii::DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false, ranks::mine());
    pattern.compress();
    dealii::TrilinosWrappers::SparseMatrix matrix(pattern);
    Vector right_side(dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);

    const unsigned int n = element.n_dofs_per_cell();
    std::vector<dealii::types::global_dof_index> indices(n);
    for_each_cell(
        [&](const auto &cell, const dealii::FEValues<2> &values, const std::vector<double> &dose)
        {
          const std::vector<double> kelvin =
              temperature.at(mesh.index_of(cell->active_cell_index()), grid(2, gauss(n_gauss).points));
          dealii::FullMatrix<double> cell_matrix(n, n);
          dealii::Vector<double> cell_vector(n);
          for (const unsigned int q : values.quadrature_point_indices())
            for (unsigned int i = 0; i < n; ++i)
            {
              cell_vector(i) += values.shape_value(i, q) * (dose[q] + step * kelvin[q]) * values.JxW(q);
              for (unsigned int j = 0; j < n; ++j)
                cell_matrix(i, j) += (values.shape_value(i, q) * values.shape_value(j, q) +
                                      step * diffusivity * values.shape_grad(i, q) * values.shape_grad(j, q)) *
                                     values.JxW(q);
            }
          cell->get_dof_indices(indices);
          constraints.distribute_local_to_global(cell_matrix, cell_vector, indices, matrix, right_side);
        });
    matrix.compress(dealii::VectorOperation::add);
    right_side.compress(dealii::VectorOperation::add);

    dealii::TrilinosWrappers::PreconditionJacobi jacobi;
    jacobi.initialize(matrix);
    dealii::SolverControl control(10000, 1e-11 * right_side.l2_norm());
    dealii::SolverCG<Vector>(control).solve(matrix, attempted, right_side, jacobi);
  }

  void accept() override
  {
    constraints.distribute(attempted);
    accepted = attempted;
  }

  void pack(SolutionTransfer &transfer) const override
  {
    to_polynomials(mesh, dof_handler, accepted, transfer.add_polynomials("dose"));
  }

  void unpack(SolutionTransfer &transfer) override
  {
    from_polynomials(mesh, dof_handler, transfer.polynomials("dose"), attempted);
    accept();
  }

  void serialize(Archive &archive) override
  {
    CellPolynomials polynomials{static_cast<int>(element.degree), {}};
    to_polynomials(mesh, dof_handler, accepted, polynomials);
    serialize_polynomials(archive, "dose", mesh, polynomials);
    from_polynomials(mesh, dof_handler, polynomials, attempted);
    accept();
  }

  void add_results(const ResultOwner &owner, Results &results) const override
  {
    if (owner.kind != ResultOwner::Kind::run)
      return;
    double area = 0, integral = 0;
    for_each_cell(
        [&](const auto &, const dealii::FEValues<2> &values, const std::vector<double> &dose)
        {
          for (const unsigned int q : values.quadrature_point_indices())
          {
            area += values.JxW(q);
            integral += dose[q] * values.JxW(q);
          }
        });
    results.push_back({"run", "area", Result::Unit::none, ranks::sum(area)});
    results.push_back({"run", "mean_dose", Result::Unit::none, ranks::sum(integral) / ranks::sum(area)});
  }

private:
  /// With the accepted dose at the quadrature points.
  template <class Visit>
  void for_each_cell(const Visit &visit) const
  {
    dealii::FEValues<2> values(*mapping, element, dealii::QGauss<2>(n_gauss),
                               dealii::update_values | dealii::update_gradients | dealii::update_JxW_values);
    std::vector<double> dose(values.n_quadrature_points);
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
      {
        values.reinit(cell);
        values.get_function_values(accepted, dose);
        visit(cell, values, dose);
      }
  }

  const AdaptiveDiscretisation &discretisation;
  const HeatPhysics &heat;
  const AdaptiveMesh &mesh;
  const dealii::FE_Q<2> element{2};
  dealii::DoFHandler<2> dof_handler;
  std::unique_ptr<dealii::Mapping<2>> mapping;
  dealii::IndexSet relevant;
  dealii::AffineConstraints<double> constraints;
  Vector attempted, accepted; ///< the second has ghost values
};

/// In the program, this line would stand in registered_physics().
const std::vector<PhysicsFactory> with_dose{ThermalDose::create};

using namespace heat_benchmarks;

/// A disc of 20 mm whose rim is suddenly at 500 C. Its mesh is refined for the report time.
Entries shocked_disc()
{
  return with(bar(), {"Region part/Shape=cylinder", "Region part/X=", "Region part/Y=", "Region part/Radius=0.02",
                      "Surface rim/Temperature=500 C", "Probe inside/Point=0.019, 0", "Time/Report at=0.05 s",
                      "Heat/Degree=1", "Heat/Tolerance=5 K", "Time/End=0.5 s"});
}

/// Diffusion keeps the mean, so each step adds its length times the mean temperature at its end.
void expect_sum_of_mean_temperatures(const Outcome &outcome, double time, double dose)
{
  ASSERT_EQ(outcome.failure, "");
  ASSERT_GT(outcome.steps.size(), 1);
  for (const auto &[end, figures] : outcome.steps)
  {
    dose += (end - std::exchange(time, end)) * figures.at("part.temperature_mean");
    EXPECT_NEAR(figures.at("run.mean_dose"), dose, 1e-4 * dose) << "at " << end << " s";
    EXPECT_NEAR(figures.at("run.area") / (pi * 0.02 * 0.02), 1, 1e-4);
  }
}

TEST(ParallelExamplePhysics, FollowsARefinementAndACheckpoint)
{
  const ScratchFolder scratch;
  const Outcome whole(shocked_disc(), nullptr, Outcome::Saving{scratch.path / "checkpoint", 0.05}, with_dose);
  expect_sum_of_mean_temperatures(whole, 0, 0);
  std::set<double> cell_counts;
  for (auto step = std::next(whole.steps.begin()); step != whole.steps.end(); ++step)
    cell_counts.insert(step->second.at("run.cells"));
  EXPECT_GT(cell_counts.size(), 1);

  Archive checkpoint(scratch.path / "checkpoint");
  const Outcome resumed(shocked_disc(), &checkpoint, {}, with_dose);
  expect_sum_of_mean_temperatures(resumed, whole.saved_time, whole.steps.at(whole.saved_time).at("run.mean_dose"));
}
} // namespace
} // namespace eddyheat
