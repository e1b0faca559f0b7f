#include <eddyheat/materials/magnetic/magnetism.h>

#include <eddyheat/materials/magnetic/first_harmonic.h>

#include <algorithm>
#include <limits>

namespace eddyheat
{
namespace
{
/// A formula may level off, but Newton's method needs a slope.
constexpr double least_slope = 1e-3 * mu0;

/// Of the polarisation's share of B. With 1, B would have no part in phase with H.
constexpr double greatest_lag = 0.9;
} // namespace

struct Magnetism::Law
{
  Law(const StaticCurve &curve, Property curie_factor, Property core_loss, Property coercive_field)
      : curve(curve), curie_factor(std::move(curie_factor)), core_loss(std::move(core_loss)),
        coercive_field(std::move(coercive_field))
  {
    if (curve.property().depends_on(Variable::field_strength))
    {
      fundamental.emplace(curve, FirstHarmonic::Wave::sine);
      instantaneous.emplace(curve, FirstHarmonic::Wave::constant);
    }
  }

  StaticCurve curve;
  Property curie_factor, core_loss, coercive_field;
  std::optional<FirstHarmonic> fundamental, instantaneous; ///< if it saturates
};

Magnetism::Magnetism(double relative_permeability) : Magnetism(StaticCurve::from_permeability(relative_permeability)) {}

Magnetism::Magnetism(const StaticCurve &curve, const Property &curie_factor, const Property &core_loss,
                     const Property &coercive_field)
{
  if (!curve.property().equals(1))
    law = std::make_shared<const Law>(curve, curie_factor, core_loss, coercive_field);
}

bool Magnetism::is_magnetic() const
{
  return law != nullptr;
}

bool Magnetism::saturates() const
{
  return law && law->fundamental;
}

bool Magnetism::has_loss() const
{
  return law && !(law->core_loss.equals(0) && law->coercive_field.equals(0));
}

std::vector<Property> Magnetism::properties() const
{
  if (!law)
    return {};
  return {law->curve.property(), law->curie_factor, law->core_loss, law->coercive_field};
}

Magnetism::Curve Magnetism::at(const Conditions &at) const
{
  Curve curve;
  const double factor = law ? law->curie_factor(at) * (1 - at.austenite) : 0;
  if (factor == 0)
    return curve;
  curve.law = law.get();
  curve.factor = factor;
  curve.temperature = at.temperature;
  curve.time = at.time;
  curve.frequency = at.frequency;
  curve.place = at.place;
  if (law->fundamental)
  {
    curve.polarisation = &*law->fundamental;
    curve.table = law->fundamental->table();
  }
  else
    curve.permeability = mu0 * (1 + factor * (law->curve.property()(at) - 1));
  return curve;
}

Magnetism::Curve Magnetism::instantaneous(const Conditions &at) const
{
  Curve curve = this->at(at);
  if (curve.saturates())
  {
    curve.polarisation = &*law->instantaneous;
    curve.table = law->instantaneous->table();
  }
  return curve;
}

double Magnetism::relative_permeability(const Conditions &at) const
{
  const Point point = this->at(at).at_field_strength(at.field_strength);
  return (saturates() && point.field_strength > 0 ? point.flux_density / point.field_strength : point.slope) / mu0;
}

Conditions Magnetism::Curve::conditions(double field_strength) const
{
  return {temperature, time, frequency, place, field_strength};
}

Magnetism::Point Magnetism::Curve::at_field_strength(double field_strength) const
{
  if (!saturates())
    return {field_strength, permeability * field_strength, permeability};
  const ValueAndSlope j1 = table != nullptr ? (*table)(field_strength) : (*polarisation)(conditions(field_strength));
  return {field_strength, mu0 * field_strength + factor * j1.value, std::max(mu0 + factor * j1.slope, least_slope)};
}

Magnetism::Point Magnetism::Curve::on_line(double steepness, double sum, double guess) const
{
  if (!saturates() || !(sum > 0 && std::isfinite(sum)))
    return at_field_strength(sum / (permeability + steepness));

  // Newton's method inside a shrinking bracket. Its last step is not evaluated: the error is that step's square.
  constexpr double last_step = 1e-6;
  constexpr int patience = 16;
  double below = 0, above = std::numeric_limits<double>::infinity();
  double field_strength = guess > 0 && guess < above ? guess : sum / (at_field_strength(0).slope + steepness);
  for (int step = 0;; ++step)
  {
    const Point point = at_field_strength(field_strength);
    const double change = (sum - steepness * field_strength - point.flux_density) / (point.slope + steepness);
    if (!(std::abs(change) > last_step * field_strength))
      return {field_strength + change, point.flux_density + point.slope * change, point.slope};
    (change > 0 ? below : above) = field_strength;
    if (above - below <= last_step * last_step * below + std::numeric_limits<double>::min())
      return {field_strength, sum - steepness * field_strength, point.slope};
    field_strength += change;
    if (!(field_strength > below && field_strength < above) || (step > patience && step % 2 == 0))
      field_strength = below == 0 ? above / 16 : std::isinf(above) ? 16 * below : std::sqrt(below) * std::sqrt(above);
  }
}

Magnetism::Lag Magnetism::Curve::lag(const Point &point) const
{
  if (law == nullptr || (law->core_loss.equals(0) && law->coercive_field.equals(0)))
    return {};

  // The angle has a limit as the field vanishes, but the quotients that give it have none.
  constexpr double faint = 1e-9; // A/m
  if (point.field_strength < faint)
    return {lag(at_field_strength(faint)).sine, 0};

  const double h = point.field_strength, b = point.flux_density;
  const double cap = std::max(greatest_lag * (1 - mu0 * h / b), 0.0);
  Conditions at = conditions(h);
  const double peak = saturates() ? factor * law->curve.polarisation(at) : (permeability - mu0) * h;
  at.flux_density = mu0 * h + peak;

  const double coercive = law->coercive_field(at);
  const double loop_area = 4 * coercive * std::max(peak, 0.0) * h * h / (h * h + 4 * coercive * coercive);
  const double hysteresis = std::min(loop_area / (pi * h * b), cap);
  if (law->core_loss.equals(0) || frequency == 0)
    return {hysteresis, 0};

  const double loss = law->core_loss(at), loss_per_sine = pi * frequency * h * b;
  return {std::min(hysteresis + loss / loss_per_sine, cap),
          std::max(factor * loss - (cap - hysteresis) * loss_per_sine, 0.0)};
}
} // namespace eddyheat
