#include <eddyheat/materials/magnetic/magnetism.h>

#include <eddyheat/materials/magnetic/first_harmonic.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace eddyheat
{
namespace
{
/// A formula may level off, but Newton's method needs a slope.
constexpr double least_slope = 1e-3 * mu0;

/// Of the polarisation's share of B. With 1, B would have no part in phase with H.
constexpr double greatest_lag = 0.9;

/// A permeability with a saturation has the shape of one curve, which has this initial dJ/dH and saturates at 1 T.
constexpr double unit_slope = 1000 * mu0;

StaticCurve unit_curve()
{
  return StaticCurve::from_flux_density({Variable::field_strength, [](double field_strength)
                                         {
                                           const double linear = unit_slope * field_strength, square = linear * linear;
                                           return mu0 * field_strength +
                                                  linear / std::sqrt(std::sqrt(1 + square * square));
                                         }});
}

/// Of a constant or a table against temperature; else 0.
double least_value(const Property &property)
{
  const std::vector<double> corners = property.corners(Variable::temperature);
  double least = property.is_constant() ? property({}) : corners.empty() ? 0 : HUGE_VAL;
  for (const double temperature : corners)
    least = std::min(least, property({temperature}));
  return least;
}

/// The polarisation in a weak and in a strong field; 0 where a formula fails.
std::array<double, 2> landmarks(const StaticCurve &curve, Conditions at)
{
  std::array<double, 2> values{16, 1e5}; // at first their H
  try
  {
    for (double &value : values)
    {
      at.field_strength = value;
      value = curve.polarisation(at);
    }
    return values;
  }
  catch (const RunError &)
  {
    return {};
  }
}
} // namespace

struct Magnetism::Law
{
  Law(const StaticCurve &given, Property curie_factor, Property core_loss, Property coercive_field,
      std::optional<Property> saturation, bool levels_off)
      : given(given), curve(levels_off ? unit_curve() : given), curie_factor(std::move(curie_factor)),
        core_loss(std::move(core_loss)), coercive_field(std::move(coercive_field)), saturation(std::move(saturation)),
        has_loss(!(this->core_loss.equals(0) && this->coercive_field.equals(0)))
  {
    if (curve.property().depends_on(Variable::field_strength))
    {
      fundamental.emplace(curve, FirstHarmonic::Wave::sine);
      instantaneous.emplace(curve, FirstHarmonic::Wave::constant);
    }
  }

  double factor(const Conditions &at) const { return curie_factor(at) * (1 - at.austenite); }

  StaticCurve given, curve; ///< the same, unless it levels off at a saturation
  Property curie_factor, core_loss, coercive_field;
  std::optional<Property> saturation;
  bool has_loss;
  std::optional<FirstHarmonic> fundamental, instantaneous; ///< if it saturates
};

struct Magnetism::Conductor
{
  Conductor(const Law &law, Property conductivity, const CrossSection &section, const Conditions &typical)
      : conductivity(std::move(conductivity)), least_conductivity(least_value(this->conductivity)),
        depth(section.depth), typical_landmarks(landmarks(law.curve, typical)),
        equivalent([&](double field_strength) { return law.curve.polarisation(in(typical, field_strength)); },
                   [&](double field_strength) { return (*law.fundamental)(in(typical, field_strength)); },
                   section.curvature)
  {
  }

  static Conditions in(Conditions at, double field_strength)
  {
    at.field_strength = field_strength;
    return at;
  }

  /// As EquivalentPermeability::Section has it.
  double thickness(const Conditions &at) const { return 2 * pi * at.frequency * conductivity(at) * depth * depth; }

  /// A lower bound of that, which is quick to find. Most sections are thick by it.
  double least_thickness(const Conditions &at) const
  {
    return least_conductivity > 0 ? 2 * pi * at.frequency * least_conductivity * depth * depth
           : std::isinf(depth)    ? depth
                                  : thickness(at);
  }

  Property conductivity;
  double least_conductivity, depth;
  std::array<double, 2> typical_landmarks;
  EquivalentPermeability equivalent;
};

Magnetism::Magnetism(double relative_permeability) : Magnetism(StaticCurve::from_permeability(relative_permeability)) {}

Magnetism::Magnetism(const StaticCurve &curve, const Property &curie_factor, const Property &core_loss,
                     const Property &coercive_field, const std::optional<Property> &saturation)
{
  if (!curve.property().equals(1))
    law =
        std::make_shared<const Law>(curve, curie_factor, core_loss, coercive_field, saturation, saturation.has_value());
}

Magnetism Magnetism::with_harmonics(const Property &conductivity, const CrossSection &section,
                                    const Conditions &typical) const
{
  Magnetism result = *this;
  result.conductor = std::make_shared<const Conductor>(*law, conductivity, section, typical);
  return result;
}

std::optional<Property> Magnetism::saturation() const
{
  return law ? law->saturation : std::nullopt;
}

Magnetism Magnetism::unsaturated() const
{
  Magnetism result;
  result.law = std::make_shared<const Law>(law->given, law->curie_factor, law->core_loss, law->coercive_field,
                                           law->saturation, false);
  return result;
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
  return law && law->has_loss;
}

std::vector<Property> Magnetism::properties() const
{
  if (!law)
    return {};
  return {law->given.property(), law->curie_factor, law->core_loss, law->coercive_field,
          saturates() ? law->saturation.value_or(0) : 0};
}

double Magnetism::scale(const Conditions &at) const
{
  const double factor = law ? law->factor(at) : 0;
  return factor == 0 || saturates() ? factor : factor * (law->curve.property()(at) - 1);
}

inline Magnetism::Curve Magnetism::without_harmonics(const Conditions &at, double scale) const
{
  Curve curve;
  if (scale == 0)
    return curve;
  curve.law = law.get();
  curve.factor = curve.height = saturates() ? scale : law->factor(at);
  curve.temperature = at.temperature;
  curve.time = at.time;
  curve.frequency = at.frequency;
  curve.place = at.place;
  if (!saturates())
  {
    curve.permeability = mu0 * (1 + scale);
    return curve;
  }
  curve.polarisation = &*law->fundamental;
  curve.table = law->fundamental->table();
  if (law->saturation)
  {
    const double saturation = (*law->saturation)(at);
    curve.height *= saturation;
    curve.stretch = saturation > 0 ? mu0 * std::max(law->given.property()(at) - 1, 0.0) / (unit_slope * saturation) : 0;
  }
  return curve;
}

// A curve h J(s H) has the correction that the factor h s on J has at s H.
Magnetism::Curve Magnetism::at(const Conditions &at, double scale) const
{
  Curve curve = without_harmonics(at, scale);
  if (!conductor || !curve.saturates())
    return curve;
  double factor = curve.height * curve.stretch;
  curve.harmonics_stretch = curve.stretch;
  if (curve.table == nullptr)
  {
    const auto [weak, strong] = landmarks(law->curve, at);
    factor *= weak / conductor->typical_landmarks[0];
    curve.harmonics_stretch = weak / conductor->typical_landmarks[0] * conductor->typical_landmarks[1] / strong;
  }
  if (!(factor > 0 && std::isfinite(curve.harmonics_stretch)))
    return curve;
  curve.conductor = conductor.get();
  curve.harmonics = conductor->equivalent.at(factor);
  curve.least_thickness = conductor->least_thickness(at);
  return curve;
}

Magnetism::Curve Magnetism::instantaneous(const Conditions &at, double scale) const
{
  Curve curve = without_harmonics(at, scale);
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

inline HarmonicsCorrection::Value Magnetism::Curve::correction(double field_strength, double fundamental) const
{
  if (EquivalentPermeability::Section::is_thick(least_thickness, field_strength, fundamental))
    return harmonics.in_half_space(harmonics_stretch * field_strength);
  return harmonics.in_section(conductor->thickness(conditions(0)), harmonics_stretch * field_strength,
                              fundamental / field_strength);
}

Magnetism::Point Magnetism::Curve::at_field_strength(double field_strength) const
{
  if (!saturates())
    return {field_strength, permeability * field_strength, permeability};
  const ValueAndSlope j1 =
      table != nullptr ? (*table)(stretch * field_strength) : (*polarisation)(conditions(field_strength));
  const double flux_density = mu0 * field_strength + height * j1.value, slope = mu0 + height * stretch * j1.slope;
  if (!harmonics || !(field_strength > 0))
    return {field_strength, flux_density, std::max(slope, least_slope)};
  const auto [ratio, lag] = correction(field_strength, flux_density);
  return {field_strength,
          flux_density * ratio.value,
          std::max(slope * ratio.value + flux_density * ratio.slope * harmonics_stretch, least_slope),
          {lag.value, lag.slope * harmonics_stretch}};
}

HarmonicsCorrection::Value Magnetism::Curve::correction(double field_strength) const
{
  if (!harmonics || !(field_strength > 0))
    return {{1, 0}, {0, 0}};
  Curve fundamental = *this;
  fundamental.harmonics = {};
  return correction(field_strength, fundamental.at_field_strength(field_strength).flux_density);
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
      return point.moved(change);
    (change > 0 ? below : above) = field_strength;
    if (above - below <= last_step * last_step * below + std::numeric_limits<double>::min())
      return {field_strength, sum - steepness * field_strength, point.slope, point.eddy_lag};
    field_strength += change;
    if (!(field_strength > below && field_strength < above) || (step > patience && step % 2 == 0))
      field_strength = below == 0 ? above / 16 : std::isinf(above) ? 16 * below : std::sqrt(below) * std::sqrt(above);
  }
}

Magnetism::Lag Magnetism::Curve::lag(const Point &point) const
{
  Lag lag = law != nullptr && law->has_loss ? magnetic_lag(point) : Lag();
  lag.sine = std::min(lag.magnetic_sine + point.eddy_lag.value, greatest_sine);
  return lag;
}

/// Without the whole `sine`.
inline Magnetism::Lag Magnetism::Curve::magnetic_lag(const Point &point) const
{
  // The angle has a limit as the field vanishes, but the quotients that give it have none.
  constexpr double faint = 1e-9; // A/m
  if (point.field_strength < faint)
    return {0, magnetic_lag(at_field_strength(faint)).magnetic_sine};

  const double h = point.field_strength, b = point.flux_density;
  const double cap = std::max(greatest_lag * (1 - mu0 * h / b), 0.0);
  Conditions at = conditions(h);
  // Beside an equivalent permeability the static curve's table is exact enough, and it is quicker.
  const double peak = !saturates()                    ? (permeability - mu0) * h
                      : harmonics && table != nullptr ? height * (*law->instantaneous->table())(stretch * h).value
                                                      : height * law->curve.polarisation(conditions(stretch * h));
  at.flux_density = mu0 * h + peak;

  const double coercive = law->coercive_field(at);
  const double loop_area = 4 * coercive * std::max(peak, 0.0) * h * h / (h * h + 4 * coercive * coercive);
  const double hysteresis = std::min(loop_area / (pi * h * b), cap);
  if (law->core_loss.equals(0) || frequency == 0)
    return {0, hysteresis};

  const double loss = law->core_loss(at), loss_per_sine = pi * frequency * h * b;
  return {0, std::min(hysteresis + loss / loss_per_sine, cap),
          std::max(factor * loss - (cap - hysteresis) * loss_per_sine, 0.0)};
}
} // namespace eddyheat
