#include <eddyheat/field/operating_points.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// The phasor of H over that of B, without its magnitude.
Complex lead(const Magnetism::Curve &curve, const Magnetism::Point &point)
{
  const double sine = curve.lag(point).sine;
  return {std::sqrt(1 - sine * sine), sine};
}

double real_product(const Complex &a, const Complex &b)
{
  return a.real() * b.real() + a.imag() * b.imag();
}

ComplexVec3 blend(Complex a, const ComplexVec3 &u, Complex b, const ComplexVec3 &v)
{
  return {a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]};
}

double magnitude(const ComplexVec3 &v)
{
  return std::sqrt(squared_magnitude(v));
}

/// Makes `direction` that of the vector, unless that is zero, and returns its magnitude.
double turn_to(const ComplexVec3 &vector, ComplexVec3 &direction)
{
  const double size = magnitude(vector);
  if (size > 0)
    direction = blend(1 / size, vector, 0, {});
  return size;
}
} // namespace

OperatingPoints::OperatingPoints(const Case &problem, const MaterialPoints &points)
    : problem(problem), points(points), dim(points.mesh().dim()), n_points(points.n_per_cell()),
      first_state(points.mesh().n_cells(), -1), work(dim * n_points)
{
  for (const int cell : points.cells())
    if (const Magnetism &magnetism = problem.regions[points.mesh().cell(cell).region].material.magnetism;
        !magnetism.is_linear())
    {
      first_state[cell] = static_cast<long>(has_loss.size());
      cells.push_back(cell);
      has_loss.insert(has_loss.end(), n_points, magnetism.has_loss());
    }
  curves.resize(has_loss.size());
  states.resize(has_loss.size());
}

/// Calls `visit(index of the state, index of the material point)`.
template <class Visit>
void OperatingPoints::for_each(const Visit &visit) const
{
  for (const int cell : cells)
    for (std::size_t q = 0; q < n_points; ++q)
      visit(first_state[cell] + q, points.first(cell) + q);
}

void OperatingPoints::place(std::size_t index, const Magnetism::Point &point)
{
  State &state = states[index];
  const double reluctivity = chord_reluctivity(point);
  state.point = point;
  state.chord = reluctivity;
  state.stiffening = 1 / point.slope - reluctivity;
  if (!has_loss[index] || point.field_strength == 0)
    return;
  constexpr double step = 1e-4;
  const double rise = step * point.field_strength;
  const Complex turn = lead(curves[index], point);
  const Complex next = lead(curves[index], curves[index].at_field_strength(point.field_strength + rise));
  state.chord *= turn;
  state.stiffening = state.stiffening * turn + (next - turn) / (step * point.slope);
}

void OperatingPoints::set_curves(const Circumstances &circumstances)
{
  const auto visit = [&](int cell)
  {
    const Magnetism &magnetism = problem.regions[points.mesh().cell(cell).region].material.magnetism;
    for (std::size_t q = 0, i = first_state[cell]; q < n_points; ++q, ++i)
    {
      curves[i] = magnetism.at(circumstances.at(points, points.first(cell) + q));
      place(i, curves[i].at_field_strength(states[i].point.field_strength));
    }
  };
  ranks::collectively([&] { std::for_each(cells.begin(), cells.end(), visit); });
}

void OperatingPoints::forget()
{
  std::fill(states.begin(), states.end(), State());
}

void OperatingPoints::apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, bool whole) const
{
  formulation.flux_densities(cell, in, work.data());
  for (std::size_t q = 0; q < n_points; ++q)
  {
    const State &state = states[first_state[cell] + q];
    double along = whole ? -state.point.flux_density : 0;
    for (std::size_t d = 0; d < dim; ++d)
      along += real_product(state.direction[d], work[d * n_points + q]);
    const Complex extra = along * state.stiffening;
    for (std::size_t d = 0; d < dim; ++d)
      work[d * n_points + q] = state.chord * work[d * n_points + q] + extra * state.direction[d];
  }
  formulation.add_field_strengths(cell, work.data(), out);
}

void OperatingPoints::move(const Formulation &formulation, const ComplexVector &field, double share)
{
  const ComplexVector extended = formulation.space().extend(field);
  const auto move_one = [&](std::size_t i, const ComplexVec3 &solved)
  {
    State &state = states[i];
    const Magnetism::Point old = state.point;
    const ComplexVec3 flux = blend(share, solved, (1 - share) * old.flux_density, state.direction);
    double along = -old.flux_density;
    for (std::size_t d = 0; d < dim; ++d)
      along += real_product(state.direction[d], flux[d]);
    // The tangent's H, turned back by the lag so that it compares with B.
    const double reluctivity = chord_reluctivity(old);
    const ComplexVec3 strength =
        blend(reluctivity, flux, along * state.stiffening * std::conj(state.chord) / reluctivity, state.direction);
    const double mean = std::sqrt(old.slope / reluctivity);
    const double sum = turn_to(blend(mean, strength, 1, flux), state.direction);
    place(i, curves[i].on_line(mean, sum, magnitude(strength)));
  };
  const auto visit = [&](int cell)
  {
    formulation.flux_densities(cell, formulation.space().read(cell, extended).data(), work.data());
    for (std::size_t q = 0; q < n_points; ++q)
      move_one(first_state[cell] + q, {work[q], work[n_points + q], dim == 3 ? work[2 * n_points + q] : 0});
  };
  ranks::collectively([&] { std::for_each(cells.begin(), cells.end(), visit); });
}

PointValues OperatingPoints::field_strengths() const
{
  PointValues result(points.size());
  for_each([&](std::size_t i, std::size_t p) { result[p] = states[i].point.field_strength; });
  return result;
}

void OperatingPoints::write_chords(Medium &medium) const
{
  for_each(
      [&](std::size_t i, std::size_t p)
      {
        medium.reluctivity[p] = chord_reluctivity(states[i].point);
        medium.lag[p] = states[i].chord.imag() / medium.reluctivity[p];
      });
}

void OperatingPoints::write_means(Medium &medium) const
{
  medium.lag.clear();
  for_each([&](std::size_t i, std::size_t p)
           { medium.reluctivity[p] = std::sqrt(chord_reluctivity(states[i].point) / states[i].point.slope); });
}

PointValues OperatingPoints::add_loss(double angular_frequency, PointValues &loss_density) const
{
  PointValues unmet(points.size());
  const auto visit = [&](std::size_t i, std::size_t p)
  {
    if (!has_loss[i])
      return;
    const Magnetism::Point &point = states[i].point;
    loss_density[p] += angular_frequency * states[i].chord.imag() * point.flux_density * point.flux_density / 2;
    unmet[p] = curves[i].lag(point).unmet_loss;
  };
  ranks::collectively([&] { for_each(visit); });
  return unmet;
}

void OperatingPoints::append_to(CellPolynomials &polynomials) const
{
  const int n_dims = static_cast<int>(dim);
  const TensorProduct to_nodes =
      lagrange_basis(n_dims, points.rule().points, grid(n_dims, lobatto_points(polynomials.degree)));
  std::vector<double> values(n_points);
  for (const int cell : cells)
    for (std::size_t part = 0; part < 2 * dim; ++part)
    {
      for (std::size_t q = 0; q < n_points; ++q)
      {
        const State &state = states[first_state[cell] + q];
        const Complex component = state.point.field_strength * state.direction[part / 2];
        values[q] = part % 2 == 0 ? component.real() : component.imag();
      }
      const std::vector<double> nodal = to_nodes(values);
      polynomials.values[cell].insert(polynomials.values[cell].end(), nodal.begin(), nodal.end());
    }
}

void OperatingPoints::take_from(CellPolynomials &polynomials)
{
  const TensorProduct to_points =
      lagrange_basis(static_cast<int>(dim), lobatto_points(polynomials.degree), points.unit_points());
  const std::size_t n_nodes = to_points.n_functions();
  std::vector<double> parts(6 * n_points);
  for (const int cell : cells)
  {
    std::vector<double> &values = polynomials.values[cell];
    const std::size_t first = values.size() - 2 * dim * n_nodes;
    for (std::size_t part = 0; part < 2 * dim; ++part)
      to_points.evaluate(&values[first + part * n_nodes], &parts[part * n_points]);
    values.resize(first);
    for (std::size_t q = 0; q < n_points; ++q)
    {
      const auto component = [&](std::size_t d)
      { return Complex(parts[2 * d * n_points + q], parts[(2 * d + 1) * n_points + q]); };
      State &state = states[first_state[cell] + q];
      state.point.field_strength = turn_to({component(0), component(1), component(2)}, state.direction);
    }
  }
}
} // namespace eddyheat
