#include <eddyheat/field/formulation.h>

#include <eddyheat/linalg/direct_solver.h>

namespace eddyheat
{
namespace
{
/// The geometry at a point of the section.
struct PointMetric
{
  std::array<std::array<double, 2>, 2> gradients; ///< of the two unit coordinates
  double inverse_radius;                          ///< 0 in planar
  double inverse_depth;
  double volume;
};

PointMetric metric_at(Dimension dimension, const Frame &frame, double weight)
{
  const std::array<Vec3, 3> g = frame.gradients();
  const double length = depth(dimension, frame.position);
  return {{{{g[0][0], g[0][1]}, {g[1][0], g[1][1]}}},
          dimension == Dimension::axisymmetric ? 1 / frame.position[0] : 0,
          1 / length,
          weight * frame.determinant() * length};
}

struct Basis
{
  Basis(const Element &element, const Grid &points)
      : values(lagrange_basis(2, element.nodes(), points)), slopes{lagrange_basis(2, element.nodes(), points, 0),
                                                                   lagrange_basis(2, element.nodes(), points, 1)}
  {
  }

  TensorProduct values;
  std::array<TensorProduct, 2> slopes;
};

/// The factors of the matrix, or of the matrix as it was at the last update.
class Factorisation : public Preconditioner
{
public:
  explicit Factorisation(const Formulation &formulation) : formulation(formulation) {}

  void update(const Medium &medium) override
  {
    const Space &space = formulation.space();
    const int n = space.n_per_cell();
    // The upper triangle, so that the long rows of the solid turns, which come last, stay short.
    MatrixBuilder<Complex> upper(space.layout(), space.layout());
    ComplexVector unit(n), column(n);
    for (const int cell : space.cells())
      for (int j = 0; j < n; ++j)
      {
        std::fill(column.begin(), column.end(), 0);
        unit[j] = 1;
        formulation.apply(cell, medium.on(cell), unit.data(), column.data());
        unit[j] = 0;
        for (int i = 0; i < n; ++i)
          space.for_each_entry(cell, j, i,
                               [&](int row, int other, double weight)
                               {
                                 if (row <= other)
                                   upper.add(row, other, weight * column[i]);
                               });
      }
    factors.factorise(upper.finish());
  }

  ComplexVector operator()(const ComplexVector &residual) override { return factors.solve(residual); }

private:
  const Formulation &formulation;
  DirectSolver factors;
};

/// The unknowns are A, normal to the section, and for each solid turn its voltage over jω, ψ. In the turn the
/// electric field is -jω (A - ψ / depth), and the equation that goes with ψ sets the turn's current.
class ScalarFormulation : public Formulation
{
public:
  ScalarFormulation(const MaterialPoints &points, const Windings &windings, int degree,
                    std::shared_ptr<const std::vector<PointMetric>> metrics)
      : mesh(points.mesh()), windings(windings), n_points(points.n_per_cell()), metrics(std::move(metrics)),
        unknowns(mesh, Element::lagrange(2, degree),
                 {{},
                  [](FaceKind kind) { return kind == FaceKind::axis || kind == FaceKind::flux_parallel; },
                  [&windings](const Cell &cell) { return windings.solid_turn(cell); }}),
        turn(unknowns.element().size()), basis(unknowns.element(), points.unit_points()),
        value(n_points), slopes{value, value}
  {
  }

  const Space &space() const override { return unknowns; }

  void apply(int cell, const CellCoefficients &coefficients, const Complex *in, Complex *out) const override
  {
    basis.values.evaluate(in, value.data());
    for (int d = 0; d < 2; ++d)
      basis.slopes[d].evaluate(in, slopes[d].data());
    for (int q = 0; q < n_points; ++q)
    {
      const PointMetric &m = metric(cell, q);
      const double stiffness = coefficients.reluctivity != nullptr ? coefficients.reluctivity[q] * m.volume : 0;
      const Complex first = stiffness * (slope(m, q, 0) + m.inverse_radius * value[q]);
      const Complex second = stiffness * slope(m, q, 1);
      Complex current = 0;
      if (coefficients.conductivity != nullptr)
        current = coefficients.mass_factor * (coefficients.conductivity[q] * m.volume) *
                  (value[q] - m.inverse_depth * in[turn]);
      value[q] = m.inverse_radius * first + current;
      out[turn] -= m.inverse_depth * current;
      for (int d = 0; d < 2; ++d)
        slopes[d][q] = m.gradients[d][0] * first + m.gradients[d][1] * second;
    }
    basis.values.integrate(value.data(), out);
    for (int d = 0; d < 2; ++d)
      basis.slopes[d].integrate(slopes[d].data(), out);
  }

  void squared_potential(int cell, const Complex *in, double *out) const override
  {
    basis.values.evaluate(in, value.data());
    for (int q = 0; q < n_points; ++q)
      out[q] = std::norm(value[q] - metric(cell, q).inverse_depth * in[turn]);
  }

  void flux_densities(int cell, const Complex *in, Complex *out) const override
  {
    basis.values.evaluate(in, value.data());
    for (int d = 0; d < 2; ++d)
      basis.slopes[d].evaluate(in, slopes[d].data());
    for (int q = 0; q < n_points; ++q)
    {
      const PointMetric &m = metric(cell, q);
      out[q] = slope(m, q, 0) + m.inverse_radius * value[q];
      out[n_points + q] = slope(m, q, 1);
    }
  }

  void add_field_strengths(int cell, const Complex *field_strengths, Complex *out) const override
  {
    for (int q = 0; q < n_points; ++q)
    {
      const PointMetric &m = metric(cell, q);
      const Complex first = m.volume * field_strengths[q], second = m.volume * field_strengths[n_points + q];
      value[q] = m.inverse_radius * first;
      for (int d = 0; d < 2; ++d)
        slopes[d][q] = m.gradients[d][0] * first + m.gradients[d][1] * second;
    }
    basis.values.integrate(value.data(), out);
    for (int d = 0; d < 2; ++d)
      basis.slopes[d].integrate(slopes[d].data(), out);
  }

  std::vector<FieldValue> sample(int cell, const Complex *in, const Grid &points) const override
  {
    const Basis at_points(unknowns.element(), points);
    const ComplexVector nodal(in, in + turn), a = at_points.values(nodal), along_0 = at_points.slopes[0](nodal),
                                              along_1 = at_points.slopes[1](nodal);
    std::vector<FieldValue> result;
    for (const Frame &frame : mesh.shape(cell).frames(points))
    {
      const std::size_t q = result.size();
      const std::array<Vec3, 3> g = frame.gradients();
      const Complex by_first = g[0][0] * along_0[q] + g[1][0] * along_1[q];
      const Complex by_second = g[0][1] * along_0[q] + g[1][1] * along_1[q];
      FieldValue &field = result.emplace_back();
      field.potential[2] = in[turn] == 0.0 ? a[q] : a[q] - in[turn] / depth(mesh.dimension(), frame.position);
      const double r = frame.position[0];
      if (mesh.dimension() == Dimension::planar)
        field.flux_density = {by_second, -by_first, 0};
      else // On the axis A / r has the limit dA/dr.
        field.flux_density = {-by_second, by_first + (r > 1e-9 * mesh.extent() ? a[q] / r : by_first), 0};
    }
    return result;
  }

  RealVector source(int coil) const override
  {
    RealVector sums(unknowns.n_extended()), weights(n_points);
    for (const int cell : unknowns.cells())
    {
      const Windings::Part *part = windings.part(mesh.cell(cell).region);
      if (part == nullptr || part->coil != coil)
        continue;
      const double density = part->turns / part->sections[mesh.cell(cell).copy];
      RealVector local(unknowns.n_per_cell());
      for (int q = 0; q < n_points; ++q)
      {
        weights[q] = density * metric(cell, q).volume;
        local[turn] += weights[q] * metric(cell, q).inverse_depth;
      }
      if (!part->solid)
        basis.values.integrate(weights.data(), local.data());
      unknowns.add(cell, local.data(), sums);
    }
    return unknowns.collect(std::move(sums));
  }

  std::unique_ptr<Preconditioner> solver() const override { return std::make_unique<Factorisation>(*this); }
  std::unique_ptr<Preconditioner> smoother() const override { return solver(); }

private:
  const PointMetric &metric(std::size_t cell, int q) const { return (*metrics)[cell * n_points + q]; }

  Complex slope(const PointMetric &m, int q, int direction) const
  {
    return m.gradients[0][direction] * slopes[0][q] + m.gradients[1][direction] * slopes[1][q];
  }

  const AdaptiveMesh &mesh;
  const Windings &windings;
  int n_points;
  std::shared_ptr<const std::vector<PointMetric>> metrics;
  Space unknowns;
  int turn; ///< where ψ stands among a cell's unknowns
  Basis basis;
  mutable ComplexVector value;
  mutable std::array<ComplexVector, 2> slopes;
};
} // namespace

FormulationPair scalar_formulations(const Case &problem, const MaterialPoints &points, const Windings &windings)
{
  const auto metrics = std::make_shared<std::vector<PointMetric>>();
  for (int cell = 0; cell < points.mesh().n_cells(); ++cell)
  {
    const std::vector<Frame> frames = points.mesh().shape(cell).frames(points.unit_points());
    for (std::size_t q = 0; q < frames.size(); ++q)
      metrics->push_back(metric_at(problem.dimension, frames[q], points.unit_weights()[q]));
  }
  const int degree = problem.electromagnetics->degree;
  return {std::make_unique<ScalarFormulation>(points, windings, degree, metrics),
          std::make_unique<ScalarFormulation>(points, windings, degree + 1, metrics)};
}
} // namespace eddyheat
