#include <eddyheat/field/formulation.h>

#include <eddyheat/fem/cell_basis.h>
#include <eddyheat/field/factorisation.h>
#include <eddyheat/field/open_space.h>
#include <eddyheat/linalg/blas.h>
#include <eddyheat/linalg/vectorised.h>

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

PointMetric metric_at(const AdaptiveMesh &mesh, const Frame &frame, double weight)
{
  const std::array<Vec3, 3> g = frame.gradients();
  const double length = mesh.depth(frame.position);
  return {{{{g[0][0], g[0][1]}, {g[1][0], g[1][1]}}},
          mesh.dimension() == Dimension::axisymmetric ? 1 / frame.position[0] : 0,
          1 / length,
          weight * frame.determinant() * length};
}

/// The geometry of all cells.
struct Metrics
{
  std::vector<PointMetric> points;

  /// Only for lumped matrices in axisymmetric: the radius of each corner. The slopes are then those of r A.
  std::vector<double> radii;
};

Metrics metrics_of(const MaterialPoints &points)
{
  Metrics metrics;
  for (int cell = 0; cell < points.mesh().n_cells(); ++cell)
  {
    const std::vector<Frame> frames = points.mesh().shape(cell).frames(points.unit_points());
    for (std::size_t q = 0; q < frames.size(); ++q)
      metrics.points.push_back(metric_at(points.mesh(), frames[q], points.unit_weights()[q]));
  }
  return metrics;
}

/// In the finite integration technique the flux density beside an edge is the difference of r A between its ends, over
/// the area that it sweeps. A uniform field is then exact, also on the axis.
Metrics with_swept_areas(Metrics metrics, const MaterialPoints &points)
{
  const AdaptiveMesh &mesh = points.mesh();
  for (int cell = 0, p = 0; cell < mesh.n_cells(); ++cell)
  {
    const std::vector<Vec3> corners = mesh.shape(cell).positions(grid(2, {0, 1}));
    for (const Vec3 &corner : corners)
      metrics.radii.push_back(corner[0]);
    for (int q = 0; q < points.n_per_cell(); ++q, ++p)
    {
      const Vec3 unit = point_of(points.unit_points(), q);
      const int nearest = (unit[0] > 0.5 ? 1 : 0) + (unit[1] > 0.5 ? 2 : 0);
      metrics.points[p].inverse_radius = 0;
      for (int d = 0; d < 2; ++d)
      {
        const double radius = (corners[nearest][0] + corners[nearest ^ (1 << d)][0]) / 2;
        for (double &component : metrics.points[p].gradients[d])
          component = radius > 1e-12 * mesh.extent() ? component / radius : 0;
      }
    }
  }
  return metrics;
}

using Pair = Register<Complex>;

/// The flux density, turned by a right angle, from the potential and its slopes along the unit coordinates.
template <class Number>
std::array<Number, 2> curl(const PointMetric &m, Number value, Number along_0, Number along_1)
{
  return {m.gradients[0][0] * along_0 + m.gradients[1][0] * along_1 + m.inverse_radius * value,
          m.gradients[0][1] * along_0 + m.gradients[1][1] * along_1};
}

/// A function at the n points of a cell, as CellBasis lays it out.
struct PointFields
{
  const PointMetric *metrics;
  int n;
  Complex *values, *slopes;

  std::array<Pair::Type, 2> curl_at(int q) const
  {
    return curl(metrics[q], Pair::load(values[q]), Pair::load(slopes[q]), Pair::load(slopes[n + q]));
  }

  /// The transpose: what is to be integrated for a vector times the curl, and a number times the value.
  void test(int q, Pair::Type first, Pair::Type second, Pair::Type number) const
  {
    const PointMetric m = metrics[q];
    values[q] = Pair::value(m.inverse_radius * first + number);
    for (int d = 0; d < 2; ++d)
      slopes[d * n + q] = Pair::value(m.gradients[d][0] * first + m.gradients[d][1] * second);
  }
};

/// Turns the potential into what is to be integrated. Returns the term of the solid turn's equation.
EDDYHEAT_VECTORISED Complex weigh(PointFields at, CellCoefficients coefficients, Complex psi)
{
  const Pair::Factor mass_factor = Pair::factor(Pair::load(coefficients.mass_factor));
  Pair::Type sum{};
  for (int q = 0; q < at.n; ++q)
  {
    const PointMetric &m = at.metrics[q];
    Pair::Type current{};
    if (coefficients.conductivity != nullptr)
    {
      current = coefficients.conductivity[q] * m.volume * mass_factor.times(at.values[q] - m.inverse_depth * psi);
      sum -= m.inverse_depth * current;
    }
    if (coefficients.reluctivity == nullptr)
    {
      at.values[q] = Pair::value(current);
      continue;
    }
    const double stiffness = coefficients.reluctivity[q] * m.volume;
    const auto [first, second] = at.curl_at(q);
    at.test(q, stiffness * first, stiffness * second, current);
  }
  return Pair::value(sum);
}

EDDYHEAT_VECTORISED void take_curls(PointFields at, Complex *out)
{
  for (int q = 0; q < at.n; ++q)
  {
    const auto [first, second] = at.curl_at(q);
    out[q] = Pair::value(first);
    out[at.n + q] = Pair::value(second);
  }
}

EDDYHEAT_VECTORISED void test_with_curls(PointFields at, const Complex *vectors)
{
  for (int q = 0; q < at.n; ++q)
  {
    const double volume = at.metrics[q].volume;
    at.test(q, volume * Pair::load(vectors[q]), volume * Pair::load(vectors[at.n + q]), Pair::Type{});
  }
}

/// The unknowns are A, normal to the section, and for each solid turn its voltage over jω, ψ. In the turn the
/// electric field is -jω (A - ψ / depth), and the equation that goes with ψ sets the turn's current.
class ScalarFormulation : public Formulation
{
public:
  ScalarFormulation(const Case &problem, const MaterialPoints &points, const Windings &windings, int degree,
                    std::shared_ptr<const Metrics> metrics)
      : gauss_points(points), mesh(points.mesh()), windings(windings), n_points(points.n_per_cell()),
        metrics(std::move(metrics)),
        unknowns(mesh, Element::lagrange(2, degree),
                 {{},
                  [](FaceKind kind) { return kind == FaceKind::axis || kind == FaceKind::flux_parallel; },
                  [&windings](const Cell &cell) { return windings.solid_turn(cell); },
                  void_rule(points),
                  is_open}),
        turn(unknowns.element().size()), basis(unknowns.element(), points.rule().points, problem.lumps(degree)),
        values(n_points), slopes(2 * n_points)
  {
    for (int face = 0; face < 4; ++face)
      face_bases.push_back(lagrange_basis(2, unknowns.element().nodes(), points.unit_points({0, face, 0})));
    if (problem.air.has_boundary_elements)
      air = std::make_unique<OpenSpace>(problem, mesh, unknowns);
  }

  const Space &space() const override { return unknowns; }
  OpenSpace *open_space() const override { return air.get(); }

  void apply(int cell, const CellCoefficients &coefficients, const Complex *in, Complex *out) const override
  {
    if (coefficients.admittance != nullptr)
      return apply_skin(*this, gauss_points, cell, coefficients.admittance, in, out);
    const bool with_slopes = coefficients.reluctivity != nullptr;
    evaluate(cell, in, with_slopes);
    out[turn] += weigh(fields_on(cell), coefficients, in[turn]);
    integrate(cell, with_slopes, out);
  }

  void squared_potential(int cell, const Complex *in, double *out) const override
  {
    evaluate(cell, in, false);
    for (int q = 0; q < n_points; ++q)
      out[q] = std::norm(values[q] - metric(cell, q).inverse_depth * in[turn]);
  }

  void flux_densities(int cell, const Complex *in, Complex *out) const override
  {
    evaluate(cell, in, true);
    take_curls(fields_on(cell), out);
  }

  void add_field_strengths(int cell, const Complex *field_strengths, Complex *out) const override
  {
    test_with_curls(fields_on(cell), field_strengths);
    integrate(cell, true, out);
  }

  void skin_potentials(const SkinFace &face, const Complex *in, Complex *out) const override
  {
    face_bases[face.face].evaluate(in, out);
    for (int q = 0; q < gauss_points.n_per_face(); ++q)
      out[q] -= in[turn] / mesh.depth(gauss_points.place(face.first + q));
  }

  void add_skin_currents(const SkinFace &face, const Complex *currents, Complex *out) const override
  {
    face_bases[face.face].integrate(currents, out);
    for (int q = 0; q < gauss_points.n_per_face(); ++q)
      out[turn] -= currents[q] / mesh.depth(gauss_points.place(face.first + q));
  }

  std::vector<FieldValue> at_gauss_points(int cell, const Complex *in) const override
  {
    evaluate(cell, in, true);
    const double sign = mesh.dimension() == Dimension::planar ? 1 : -1;
    std::vector<FieldValue> result(n_points);
    for (int q = 0; q < n_points; ++q)
    {
      const auto [first, second] = curl(metric(cell, q), values[q], slopes[q], slopes[n_points + q]);
      result[q] = {{0, 0, values[q] - metric(cell, q).inverse_depth * in[turn]}, {sign * second, -sign * first, 0}};
    }
    return result;
  }

  std::vector<FieldValue> sample(int cell, const Complex *in, const Grid &points) const override
  {
    const ComplexVector nodal(in, in + turn);
    const auto at_points = [&](int derivative)
    { return lagrange_basis(2, unknowns.element().nodes(), points, derivative)(nodal); };
    const ComplexVector a = at_points(-1), along_0 = at_points(0), along_1 = at_points(1);
    std::vector<FieldValue> result;
    for (const Frame &frame : mesh.shape(cell).frames(points))
    {
      const std::size_t q = result.size();
      const std::array<Vec3, 3> g = frame.gradients();
      const Complex by_first = g[0][0] * along_0[q] + g[1][0] * along_1[q];
      const Complex by_second = g[0][1] * along_0[q] + g[1][1] * along_1[q];
      FieldValue &field = result.emplace_back();
      field.potential[2] = in[turn] == 0.0 ? a[q] : a[q] - in[turn] / mesh.depth(frame.position);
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
        basis.integrate<double>(weights.data(), nullptr, local.data());
      unknowns.add(cell, local.data(), sums);
    }
    return unknowns.collect(std::move(sums));
  }

  std::unique_ptr<Preconditioner> solver() const override
  {
    return std::make_unique<Factorisation>(unknowns, gauss_points, air.get(),
                                           [this](int cell, const CellCoefficients &coefficients)
                                           { return cell_matrix(cell, coefficients); });
  }
  std::unique_ptr<Preconditioner> smoother() const override { return solver(); }

private:
  const PointMetric &metric(std::size_t cell, int q) const { return metrics->points[cell * n_points + q]; }

  double slope_factor(int cell, int corner) const
  {
    return metrics->radii.empty() ? 1 : metrics->radii[4 * cell + corner];
  }

  /// Into `values` and `slopes`.
  void evaluate(int cell, const Complex *in, bool with_slopes) const
  {
    if (with_slopes && !metrics->radii.empty())
    {
      std::array<Complex, 4> fluxes{};
      for (int i = 0; i < 4; ++i)
        fluxes[i] = slope_factor(cell, i) * in[i];
      basis.evaluate(fluxes.data(), values.data(), slopes.data());
      with_slopes = false;
    }
    basis.evaluate(in, values.data(), with_slopes ? slopes.data() : nullptr);
  }

  /// Its transpose.
  void integrate(int cell, bool with_slopes, Complex *out) const
  {
    basis.integrate(values.data(), with_slopes && metrics->radii.empty() ? slopes.data() : nullptr, out);
    if (!with_slopes || metrics->radii.empty())
      return;
    std::array<Complex, 4> fluxes{};
    std::fill(values.begin(), values.end(), 0);
    basis.integrate(values.data(), slopes.data(), fluxes.data());
    for (int i = 0; i < 4; ++i)
      out[i] += slope_factor(cell, i) * fluxes[i];
  }

  PointFields fields_on(int cell) const { return {&metric(cell, 0), n_points, values.data(), slopes.data()}; }

  ComplexVector skin_matrix(int cell, const CellCoefficients &coefficients) const
  {
    const std::size_t n = unknowns.n_per_cell();
    ComplexVector matrix(n * n), unit(n);
    for (std::size_t i = 0; i < n; unit[i++] = 0)
    {
      unit[i] = 1;
      apply_skin(*this, gauss_points, cell, coefficients.admittance, unit.data(), &matrix[i * n]);
    }
    return matrix;
  }

  ComplexVector cell_matrix(int cell, const CellCoefficients &coefficients) const
  {
    const int n = turn + 1;
    if (gauss_points.is_void(cell))
      return skin_matrix(cell, coefficients);
    RealVector functions(2 * n * n_points), weights(2 * n_points);
    for (int q = 0; q < n_points; ++q)
    {
      const PointMetric m = metric(cell, q);
      weights[q] = weights[n_points + q] =
          coefficients.reluctivity != nullptr ? coefficients.reluctivity[q] * m.volume : 0;
      for (int i = 0; i < turn; ++i)
      {
        const double factor = slope_factor(cell, i);
        const auto [first, second] =
            curl(m, basis.value(i, q), factor * basis.slope(i, 0, q), factor * basis.slope(i, 1, q));
        functions[2 * i * n_points + q] = first;
        functions[(2 * i + 1) * n_points + q] = second;
      }
    }
    const RealVector stiffness = blas::weighted_products(n, functions, weights);
    ComplexVector matrix(stiffness.begin(), stiffness.end());
    if (coefficients.conductivity == nullptr)
      return matrix;

    weights.resize(n_points);
    for (int q = 0; q < n_points; ++q)
    {
      weights[q] = coefficients.conductivity[q] * metric(cell, q).volume;
      for (int i = 0; i < turn; ++i)
        functions[i * n_points + q] = basis.value(i, q);
      functions[turn * n_points + q] = -metric(cell, q).inverse_depth;
    }
    add(matrix, coefficients.mass_factor, blas::weighted_products(n, functions, weights));
    return matrix;
  }

  const MaterialPoints &gauss_points;
  const AdaptiveMesh &mesh;
  const Windings &windings;
  int n_points;
  std::shared_ptr<const Metrics> metrics;
  Space unknowns;
  int turn; ///< where ψ stands among a cell's unknowns
  CellBasis basis;
  std::vector<TensorProduct> face_bases;
  std::unique_ptr<OpenSpace> air;
  mutable ComplexVector values, slopes;
};
} // namespace

FormulationPair scalar_formulations(const Case &problem, const MaterialPoints &points, const Windings &windings)
{
  const auto metrics = std::make_shared<const Metrics>(metrics_of(points));
  const int degree = problem.electromagnetics->degree;
  const bool sweeps = problem.lumps(degree) && problem.dimension == Dimension::axisymmetric;
  return {std::make_unique<ScalarFormulation>(
              problem, points, windings, degree,
              sweeps ? std::make_shared<const Metrics>(with_swept_areas(*metrics, points)) : metrics),
          std::make_unique<ScalarFormulation>(problem, points, windings, degree + 1, metrics)};
}
} // namespace eddyheat
