#include <eddyheat/field/nonlinear/linearisation.h>

#include <algorithm>
#include <utility>

namespace eddyheat
{
namespace
{
/// Of H, relative.
constexpr double long_move = 0.05;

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

class OperatingPoints : public Linearisation
{
public:
  OperatingPoints(const Case &problem, const MaterialPoints &points)
      : Linearisation(problem, points, 1), curves(n_states()), states(n_states()),
        scratch(ComplexVector(dim * n_points))
  {
    for (const int cell : cells)
      has_loss.insert(has_loss.end(), n_points, magnetism_of(cell).has_loss());
  }

  std::unique_ptr<Linearisation> clone() const override { return std::make_unique<OperatingPoints>(*this); }
  void set_curves(const std::vector<MaterialConditions> &material_conditions) override;
  void apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, Law law) const override;
  void move(const Formulation &formulation, const ComplexVector &field, double share) override;
  void set_slope_floor(double share) override;
  PointValues field_strengths() const override;
  void write_secants(MaterialCoefficients &medium, int tone) const override;
  void write_means(MaterialCoefficients &medium) const override;
  LagLosses add_loss(int tone, double angular_frequency, PointValues &loss_density) const override;

private:
  struct State
  {
    ComplexVec3 direction{1, 0, 0}; ///< of B, a unit phasor
    Complex chord;                  ///< ν
    Complex stiffening;             ///< |B| dν/d|B|
    Magnetism::Point point;
    double slope = 0; ///< the point's, or the floor

    /// The geometric mean of the tangent's along B and across it.
    double mean_reluctivity() const { return std::sqrt(secant_reluctivity(point) / slope); }
  };

  void get_phasors(std::size_t state, Complex *phasors) const override
  {
    for (std::size_t d = 0; d < dim; ++d)
      phasors[d] = states[state].point.field_strength * states[state].direction[d];
  }

  void set_phasors(std::size_t state, const Complex *phasors) override
  {
    states[state] = {};
    states[state].point.field_strength =
        turn_to({phasors[0], phasors[1], dim == 3 ? phasors[2] : 0}, states[state].direction);
  }

  void place(std::size_t index, const Magnetism::Point &point);

  std::vector<Magnetism::Curve> curves;
  std::vector<bool> has_loss;
  std::vector<State> states;
  double slope_floor = low_slope_floor;
  double strongest_square = 0; ///< of any component of B at the last move, T²
  threads::Scratch<ComplexVector> scratch;
};

void OperatingPoints::place(std::size_t index, const Magnetism::Point &point)
{
  State &state = states[index];
  const double reluctivity = secant_reluctivity(point);
  state.point = point;
  state.chord = reluctivity;
  state.slope = std::max(point.slope, slope_floor / reluctivity);
  state.stiffening = 1 / state.slope - reluctivity;
  if ((!has_loss[index] && point.eddy_lag.value == 0) || point.field_strength == 0)
    return;
  constexpr double step = 1e-4;
  const double rise = step * point.field_strength;
  const Complex turn = lead(curves[index], point);
  const Complex next = lead(curves[index], point.moved(rise));
  state.chord *= turn;
  state.stiffening = state.stiffening * turn + (next - turn) / (step * state.slope);
}

void OperatingPoints::set_curves(const std::vector<MaterialConditions> &material_conditions)
{
  const auto visit = [&](int cell)
  {
    const Magnetism &magnetism = magnetism_of(cell);
    for (std::size_t q = 0, i = first_state[cell]; q < n_points; ++q, ++i)
    {
      curves[i] = material_conditions[0].curve(magnetism, points, points.first(cell) + q);
      place(i, curves[i].at_field_strength(states[i].point.field_strength));
    }
  };
  ranks::collectively([&] { std::for_each(cells.begin(), cells.end(), visit); });
}

void OperatingPoints::apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, Law law) const
{
  ComplexVector &work = *scratch;
  formulation.flux_densities(cell, in, work.data());
  for (std::size_t q = 0; q < n_points; ++q)
  {
    const State &state = states[first_state[cell] + q];
    Complex slope = state.chord, extra;
    if (law == Law::isotropic)
    {
      slope = state.mean_reluctivity();
      extra = (state.chord - slope) * state.point.flux_density;
    }
    else
    {
      double along = law == Law::tangent ? -state.point.flux_density : 0;
      for (std::size_t d = 0; d < dim; ++d)
        along += real_product(state.direction[d], work[d * n_points + q]);
      extra = along * state.stiffening;
    }
    for (std::size_t d = 0; d < dim; ++d)
      work[d * n_points + q] = slope * work[d * n_points + q] + extra * state.direction[d];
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
    const double reluctivity = secant_reluctivity(old);
    const ComplexVec3 strength =
        blend(reluctivity, flux, along * state.stiffening * std::conj(state.chord) / reluctivity, state.direction);
    const double mean = std::sqrt(state.slope / reluctivity);
    const ComplexVec3 old_direction = state.direction;
    const double sum = turn_to(blend(mean, strength, 1, flux), state.direction);
    Magnetism::Point point = curves[i].on_line(mean, sum, magnitude(strength));
    // Round a knee Newton's method can cycle. So after a long move the slope is at least that of the chord just
    // spanned.
    double cosine = 0;
    for (std::size_t d = 0; d < dim; ++d)
      cosine += real_product(old_direction[d], state.direction[d]);
    const double sign = cosine < 0 ? -1 : 1, rise = point.field_strength - sign * old.field_strength;
    if (std::abs(rise) > long_move * point.field_strength)
      point.slope = std::max(point.slope, (point.flux_density - sign * old.flux_density) / rise);
    place(i, point);
  };
  // Most of a thick part's core has next to no field, and stays at the origin of its curves.
  const double negligible = 1e-12 * strongest_square;
  double strongest = 0;
  const auto visit = [&](int cell)
  {
    ComplexVector &work = *scratch;
    formulation.flux_densities(cell, formulation.space().read(cell, extended).data(), work.data());
    double square = 0;
    for (const Complex &component : work)
      square = std::max(square, std::norm(component));
    strongest = std::max(strongest, square);
    for (std::size_t q = 0, i = first_state[cell]; q < n_points; ++q, ++i)
      if (square >= negligible)
        move_one(i, {work[q], work[n_points + q], dim == 3 ? work[2 * n_points + q] : 0});
      else if (states[i].point.field_strength > 0)
        place(i, curves[i].at_field_strength(0));
  };
  ranks::collectively([&] { std::for_each(cells.begin(), cells.end(), visit); });
  strongest_square = ranks::max(strongest);
}

void OperatingPoints::set_slope_floor(double share)
{
  const double higher = std::max(share, std::exchange(slope_floor, share));
  const auto visit = [&](std::size_t i, std::size_t)
  {
    if (const Magnetism::Point point = states[i].point;
        point.slope * point.field_strength < higher * point.flux_density)
      place(i, point);
  };
  ranks::collectively([&] { for_each(visit); });
}

PointValues OperatingPoints::field_strengths() const
{
  PointValues result(points.size());
  for_each([&](std::size_t i, std::size_t p) { result[p] = states[i].point.field_strength; });
  return result;
}

void OperatingPoints::write_secants(MaterialCoefficients &medium, int) const
{
  for_each(
      [&](std::size_t i, std::size_t p)
      {
        medium.reluctivity[p] = secant_reluctivity(states[i].point);
        medium.lag[p] = states[i].chord.imag() / medium.reluctivity[p];
      });
}

void OperatingPoints::write_means(MaterialCoefficients &medium) const
{
  medium.lag.clear();
  for_each([&](std::size_t i, std::size_t p) { medium.reluctivity[p] = states[i].mean_reluctivity(); });
}

Linearisation::LagLosses OperatingPoints::add_loss(int, double angular_frequency, PointValues &loss_density) const
{
  LagLosses losses{PointValues(points.size()), PointValues(points.size())};
  const auto visit = [&](std::size_t i, std::size_t p)
  {
    const Magnetism::Point &point = states[i].point;
    loss_density[p] += angular_frequency * states[i].chord.imag() * point.flux_density * point.flux_density / 2;
    if (!has_loss[i])
      return;
    const Magnetism::Lag lag = curves[i].lag(point);
    losses.magnetic[p] = angular_frequency * lag.magnetic_sine * point.field_strength * point.flux_density / 2;
    losses.unmet[p] = lag.unmet_loss;
  };
  ranks::collectively([&] { for_each(visit); });
  return losses;
}
} // namespace

std::unique_ptr<Linearisation> operating_points(const Case &problem, const MaterialPoints &points)
{
  return std::make_unique<OperatingPoints>(problem, points);
}
} // namespace eddyheat
