#include <eddyheat/field/formulation.h>

#include <eddyheat/fem/edge_basis.h>
#include <eddyheat/fem/symmetric_tensor.h>
#include <eddyheat/field/edge_preconditioners.h>

namespace eddyheat
{
namespace
{
/// What turns products of unit-cube components into integrals over the cell.
struct Metrics
{
  std::vector<SymmetricTensor> of_curls;      ///< at the Gauss points of all cells
  std::vector<SymmetricTensor> of_values;     ///< at the material points
  std::vector<SymmetricTensor> of_air_values; ///< like `of_curls`, with displacement current
  /// At the material points, where they are needed: the flux density for each unit component of a curl.
  std::vector<std::array<Vec3, 3>> to_flux_density;
};

/// Whether the box round the cell, with room for curved faces, meets the box between two corners.
bool may_touch(const CellShape &shape, const std::array<Vec3, 2> &box)
{
  for (int d = 0; d < 3; ++d)
  {
    const auto [low, high] = std::minmax_element(shape.nodes.begin(), shape.nodes.end(),
                                                 [d](const Vec3 &a, const Vec3 &b) { return a[d] < b[d]; });
    const double bulge = (shape.degree > 1 ? 0.05 : -1e-9) * ((*high)[d] - (*low)[d]);
    if ((*high)[d] + bulge < box[0][d] || (*low)[d] - bulge > box[1][d])
      return false;
  }
  return true;
}

class EdgeFormulation : public Formulation
{
public:
  EdgeFormulation(const Case &problem, const MaterialPoints &points, const Windings &windings, int degree,
                  std::shared_ptr<const Metrics> metrics)
      : problem(problem), points(points), windings(windings), n_points(points.n_per_cell()),
        metrics(std::move(metrics)), unknowns(points.mesh(), Element::nedelec(degree),
                                              {{}, [](FaceKind kind) { return kind == FaceKind::flux_parallel; }, {}}),
        basis(unknowns.element(), points.unit_points(), problem.lumps(degree)), work(3 * n_points)
  {
  }

  const Space &space() const override { return unknowns; }

  void apply(int cell, const CellCoefficients &coefficients, const Complex *in, Complex *out) const override
  {
    Complex *x = work.data(), *y = x + n_points, *z = y + n_points;
    if (coefficients.reluctivity != nullptr)
    {
      const SymmetricTensor *metric = &metrics->of_curls[cell * n_points];
      basis.curls(in, x);
      for (std::size_t q = 0; q < n_points; ++q)
        metric[q].transform(coefficients.reluctivity[q], x[q], y[q], z[q]);
      basis.integrate_curls(x, out);
    }
    if (coefficients.conductivity != nullptr)
    {
      const SymmetricTensor *metric = points.mesh().cell(cell).region == air_region
                                          ? &metrics->of_air_values[cell * n_points]
                                          : &metrics->of_values[points.first(cell)];
      basis.values(in, x);
      for (std::size_t q = 0; q < n_points; ++q)
        metric[q].transform(coefficients.mass_factor * coefficients.conductivity[q], x[q], y[q], z[q]);
      basis.integrate_values(x, out);
    }
  }

  void squared_potential(int cell, const Complex *in, double *out) const override
  {
    basis.values(in, work.data());
    for (std::size_t q = 0, p = points.first(cell); q < n_points; ++q, ++p)
    {
      const ComplexVec3 a{work[q], work[n_points + q], work[2 * n_points + q]};
      ComplexVec3 b = a;
      metrics->of_values[p].transform(1 / points.volume(p), b[0], b[1], b[2]);
      out[q] = (std::conj(a[0]) * b[0] + std::conj(a[1]) * b[1] + std::conj(a[2]) * b[2]).real();
    }
  }

  void flux_densities(int cell, const Complex *in, Complex *out) const override
  {
    basis.curls(in, work.data());
    const std::array<Vec3, 3> *axes = &metrics->to_flux_density[points.first(cell)];
    for (std::size_t q = 0; q < n_points; ++q)
      for (std::size_t c = 0; c < 3; ++c)
        out[c * n_points + q] =
            axes[q][0][c] * work[q] + axes[q][1][c] * work[n_points + q] + axes[q][2][c] * work[2 * n_points + q];
  }

  void add_field_strengths(int cell, const Complex *field_strengths, Complex *out) const override
  {
    const Complex *x = field_strengths, *y = x + n_points, *z = y + n_points;
    for (std::size_t q = 0, p = points.first(cell); q < n_points; ++q, ++p)
      for (std::size_t d = 0; d < 3; ++d)
      {
        const Vec3 axis = points.volume(p) * metrics->to_flux_density[p][d];
        work[d * n_points + q] = axis[0] * x[q] + axis[1] * y[q] + axis[2] * z[q];
      }
    basis.integrate_curls(work.data(), out);
  }

  std::vector<FieldValue> sample(int cell, const Complex *in, const Grid &unit_points) const override
  {
    const EdgeBasis at_points(unknowns.element(), unit_points);
    const std::vector<Frame> frames = points.mesh().shape(cell).frames(unit_points);
    const std::size_t n = frames.size();
    ComplexVector values(3 * n), curls(3 * n);
    at_points.values(in, values.data());
    at_points.curls(in, curls.data());
    std::vector<FieldValue> result(n);
    for (std::size_t q = 0; q < n; ++q)
    {
      const std::array<Vec3, 3> gradients = frames[q].gradients();
      const double determinant = frames[q].determinant();
      for (std::size_t d = 0; d < 3; ++d)
        for (int c = 0; c < 3; ++c)
        {
          result[q].potential[c] += gradients[d][c] * values[d * n + q];
          result[q].flux_density[c] += frames[q].tangents[d][c] / determinant * curls[d * n + q];
        }
    }
    return result;
  }

  /// The integral of T·curl v, where J = curl T. Gradients have no curl at any point, so the source is compatible
  /// with the singular matrix under any quadrature. T has kinks within cells, hence the rule in several pieces.
  RealVector source(int coil) const override
  {
    const int pieces = static_cast<int>(std::clamp(0.3 / std::sqrt(problem.mesh.tolerance), 3.0, 10.0));
    const Rule rule = piecewise_gauss(std::max(3, unknowns.element().degree), even_points(pieces));
    const Grid unit_points = grid(3, rule.points);
    const std::vector<double> weights = product_weights(3, rule);
    const EdgeBasis at_points(unknowns.element(), unit_points);
    RealVector sums(unknowns.n_extended()), components(3 * weights.size());
    for (const CoilPart &member : problem.coils[coil].parts)
    {
      const Windings::Part &part = *windings.part(member.region);
      for (const int cell : unknowns.cells())
      {
        const CellShape shape = points.mesh().shape(cell);
        if (!may_touch(shape, part.path->bounds()))
          continue;
        const std::vector<Frame> frames = shape.frames(unit_points);
        for (std::size_t q = 0; q < frames.size(); ++q)
        {
          const double potential = part.turns * weights[q] * part.path->potential(frames[q].position);
          for (std::size_t d = 0; d < 3; ++d)
            components[d * frames.size() + q] = potential * frames[q].tangents[d][2];
        }
        RealVector local(unknowns.n_per_cell());
        at_points.integrate_curls(components.data(), local.data());
        unknowns.add(cell, local.data(), sums);
      }
    }
    return unknowns.collect(std::move(sums));
  }

  std::unique_ptr<Preconditioner> solver() const override { return low_order_ams(unknowns, points); }
  std::unique_ptr<Preconditioner> smoother() const override { return hybrid_jacobi(unknowns, points); }

private:
  const Case &problem;
  const MaterialPoints &points;
  const Windings &windings;
  std::size_t n_points;
  std::shared_ptr<const Metrics> metrics;
  Space unknowns;
  EdgeBasis basis;
  mutable ComplexVector work;
};
} // namespace

FormulationPair edge_formulations(const Case &problem, const MaterialPoints &points, const Windings &windings)
{
  const AdaptiveMesh &mesh = points.mesh();
  const bool needs_flux = !has_linear_materials(problem) || has_litz(problem);
  const auto metrics = std::make_shared<Metrics>();
  metrics->of_curls.reserve(mesh.n_cells() * points.unit_weights().size());
  metrics->of_values.reserve(points.size());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    const std::vector<Frame> frames = mesh.shape(cell).frames(points.unit_points());
    for (std::size_t q = 0; q < frames.size(); ++q)
    {
      const double weight = points.unit_weights()[q], determinant = frames[q].determinant();
      metrics->of_curls.push_back(SymmetricTensor::of_products(weight / determinant, frames[q].tangents));
      if (problem.electromagnetics->displacement_current)
        metrics->of_air_values.push_back(SymmetricTensor::of_products(weight * determinant, frames[q].gradients()));
      if (mesh.cell(cell).region == air_region)
        continue;
      metrics->of_values.push_back(SymmetricTensor::of_products(weight * determinant, frames[q].gradients()));
      if (const auto &[u, v, w] = frames[q].tangents; needs_flux)
        metrics->to_flux_density.push_back({1 / determinant * u, 1 / determinant * v, 1 / determinant * w});
    }
  }
  const int degree = problem.electromagnetics->degree;
  return {std::make_unique<EdgeFormulation>(problem, points, windings, degree, metrics),
          std::make_unique<EdgeFormulation>(problem, points, windings, degree + 1, metrics)};
}
} // namespace eddyheat
