#include <eddyheat/metallurgy/kinetics.h>

#include <eddyheat/base/constants.h>
#include <eddyheat/base/polynomials.h>
#include <eddyheat/metallurgy/hardness.h>
#include <eddyheat/metallurgy/sigmoid.h>

#include <cmath>

namespace eddyheat
{
namespace
{
constexpr double activation_temperature = 27500 / 1.987; ///< Q / R, in K
constexpr double martensite_slope = 0.011;               ///< in 1/K
constexpr double rate_temperature = zero_celsius + 700;  ///< where the hardness takes its cooling rate
constexpr double carbon_in_ferrite = 0.02;               ///< weight per cent
constexpr double ae3_per_carbon = 323 / 1.8;             ///< its fall, in K for each weight per cent
constexpr double hour = 3600;

double from_fahrenheit(double degrees)
{
  return zero_celsius + (degrees - 32) / 1.8;
}

double ae1_of(const Composition &x)
{
  return from_fahrenheit(1333 - 25 * x.mn + 40 * x.si + 42 * x.cr - 26 * x.ni);
}

/// Beyond the eutectoid the formula falls below Ae1, and a narrow range is kept in its place.
double ae3_of(const Composition &x)
{
  return std::max(from_fahrenheit(1570 - 323 * x.c - 25 * x.mn + 80 * x.si - 3 * x.cr - 32 * x.ni), ae1_of(x) + 5);
}

double bainite_start_of(const Composition &x)
{
  return zero_celsius + 637 - 58 * x.c - 35 * x.mn - 15 * x.ni - 34 * x.cr - 41 * x.mo;
}

double martensite_start_of(const Composition &x)
{
  return zero_celsius + 539 - 423 * x.c - 30.4 * x.mn - 17.7 * x.ni - 12.1 * x.cr - 7.5 * x.mo + 10 * x.co - 7.5 * x.si;
}
} // namespace

Ramp Ramp::within(double lower, double upper) const
{
  if (from == to)
    return {from, to, lower <= from && from < upper ? seconds : 0};
  const double first = std::min(std::max(from, lower), upper), last = std::min(std::max(to, lower), upper);
  return {first, last, seconds * (last - first) / (to - from)};
}

double Kinetics::Reaction::advance(double &progress, const Ramp &ramp) const
{
  const Ramp part = ramp.within(end, start);
  if (part.seconds == 0)
    return 0;
  static const Quadrature1D &rule = gauss(4);
  const double left = 1 - sigmoid::fraction(progress);
  for (std::size_t q = 0; q < rule.points.size(); ++q)
  {
    const double temperature = part.from + rule.points[q] * (part.to - part.from), below = start - temperature;
    progress += rule.weights[q] * part.seconds * factor * below * below * (power == 3 ? below : 1) *
                std::exp(-activation_temperature / temperature);
  }
  progress = std::min(progress, sigmoid::whole());
  return left > 0 ? 1 - (1 - sigmoid::fraction(progress)) / left : 1;
}

Kinetics::Kinetics(const Steel &steel)
    : ae1(ae1_of(steel.composition)), ae3(ae3_of(steel.composition)),
      bainite_start(bainite_start_of(steel.composition)), martensite_start(martensite_start_of(steel.composition)),
      steel(steel)
{
  const Composition &x = steel.composition;
  const auto factor = [&](double of_grain, double of_alloy)
  { return std::exp2(of_grain * steel.grain_size) / std::exp(of_alloy); };
  to_ferrite = {ae3, bainite_start,
                factor(0.41, 1.00 + 6.31 * x.c + 1.78 * x.mn + 0.31 * x.si + 1.12 * x.ni + 2.70 * x.cr + 4.06 * x.mo),
                3};
  to_pearlite = {
      ae1, bainite_start,
      factor(0.32, -4.25 + 4.12 * x.c + 4.36 * x.mn + 0.44 * x.si + 1.71 * x.ni + 3.33 * x.cr + 5.19 * std::sqrt(x.mo)),
      3};
  to_bainite = {bainite_start, martensite_start,
                factor(0.29, -10.23 + 10.18 * x.c + 0.85 * x.mn + 0.55 * x.ni + 0.90 * x.cr + 0.36 * x.mo), 2};
}

double Kinetics::equilibrium_austenite(double temperature) const
{
  return std::clamp((temperature - ae1) / (ae3 - ae1), 0.0, 1.0);
}

/// The lever rule, with the austenite's carbon from the line of Ae3.
double Kinetics::equilibrium_ferrite(double temperature) const
{
  const double enrichment = (ae3 - std::clamp(temperature, ae1, ae3)) / ae3_per_carbon;
  return enrichment / (enrichment + std::max(steel.composition.c - carbon_in_ferrite, 1e-6));
}

Phases Kinetics::initial(InitialPhase phase, double temperature, std::optional<double> hardness) const
{
  Phases phases;
  phases.log_rate = std::log10(hour);
  const ProductHardness of(steel.composition, phases.log_rate);
  phases.austenite = phase == InitialPhase::equilibrium ? equilibrium_austenite(temperature)
                     : phase == InitialPhase::austenite ? 1
                                                        : 0;
  const double rest = 1 - phases.austenite;
  if (phase == InitialPhase::bainite || phase == InitialPhase::martensite)
    (phase == InitialPhase::bainite ? phases.bainite : phases.martensite) = rest;
  else
  {
    phases.ferrite = rest * equilibrium_ferrite(ae1);
    phases.pearlite = rest - phases.ferrite;
  }
  phases.product_hardness = hardness ? rest * *hardness
                                     : (phases.ferrite + phases.pearlite) * of.ferrite_pearlite +
                                           phases.bainite * of.bainite + phases.martensite * of.martensite;
  return after(phases, {temperature, temperature, 0});
}

/// The solution of dz/dt = (equilibrium - z) / τ while z is the less, for a ramp along which the equilibrium is linear.
double Kinetics::austenite_after(double austenite, const Ramp &ramp) const
{
  const double first = equilibrium_austenite(ramp.from), last = equilibrium_austenite(ramp.to);
  if (ramp.seconds == 0 || austenite >= std::max(first, last))
    return austenite;
  const double span = ramp.seconds / steel.austenitising_time, slope = (last - first) / span;
  const double gap = std::max(first - austenite, 0.0);
  // A rising equilibrium must first reach the austenite, and a falling one ends the growth where it meets it.
  const double time = slope < 0 ? std::min(span, std::log1p(-gap / slope))
                      : gap > 0 ? span
                                : (last - austenite) / slope;
  return std::min(1.0, austenite + slope * time - (gap - slope) * std::expm1(-time));
}

void Kinetics::austenitise(Phases &phases, const Ramp &ramp) const
{
  const Ramp between = ramp.within(ae1, ae3), above = ramp.within(ae3, HUGE_VAL);
  const bool rises = ramp.to > ramp.from;
  const double austenite =
      austenite_after(austenite_after(phases.austenite, rises ? between : above), rises ? above : between);

  // Fresh austenite has no past, and above Ae3 the old one loses its own.
  double memory = std::exp(-above.seconds / steel.austenitising_time);
  if (austenite > phases.austenite)
  {
    memory *= phases.austenite / austenite;
    const double left = (1 - austenite) / (1 - phases.austenite);
    for (const auto number :
         {&Phases::ferrite, &Phases::pearlite, &Phases::bainite, &Phases::martensite, &Phases::product_hardness})
      phases.*number *= left;
    phases.austenite = austenite;
  }
  for (const auto number :
       {&Phases::ferrite_progress, &Phases::pearlite_progress, &Phases::bainite_progress, &Phases::undercooling})
    phases.*number *= memory;
}

void Kinetics::decompose(Phases &phases, const Ramp &ramp) const
{
  const double further = martensite_start - std::min(ramp.from, ramp.to) - phases.undercooling;
  if (phases.austenite == 0)
    return;
  const ProductHardness of(steel.composition, phases.log_rate);
  const auto form = [&phases](double &product, double amount, double hardness)
  {
    amount = std::clamp(amount, 0.0, phases.austenite);
    phases.austenite -= amount;
    product += amount;
    phases.product_hardness += amount * hardness;
  };

  const Ramp hot = ramp.within(to_ferrite.end, ae3);
  const double middle = (hot.from + hot.to) / 2;
  const double room =
      std::min(equilibrium_ferrite(middle) - phases.ferrite, phases.austenite - equilibrium_austenite(middle));
  form(phases.ferrite, to_ferrite.advance(phases.ferrite_progress, ramp) * room, of.ferrite_pearlite);
  form(phases.pearlite, to_pearlite.advance(phases.pearlite_progress, ramp) * phases.austenite, of.ferrite_pearlite);
  form(phases.bainite, to_bainite.advance(phases.bainite_progress, ramp) * phases.austenite, of.bainite);
  if (further > 0)
  {
    form(phases.martensite, -std::expm1(-martensite_slope * further) * phases.austenite, of.martensite);
    phases.undercooling += further;
  }
}

Phases Kinetics::after(Phases phases, const Ramp &ramp) const
{
  phases.peak_temperature = std::max({phases.peak_temperature, ramp.from, ramp.to});
  const bool rises = ramp.to > ramp.from;
  // A hold would give a rate of zero. The least is that of a furnace which has been switched off.
  if (!rises && ramp.from > rate_temperature && ramp.seconds > 0)
    phases.log_rate = std::log10(std::max(hour * (ramp.from - ramp.to) / ramp.seconds, 10.0));
  if (rests(phases, ramp))
    return phases;
  if (rises)
    decompose(phases, ramp);
  if (std::max(ramp.from, ramp.to) > ae1)
    austenitise(phases, ramp);
  if (!rises)
    decompose(phases, ramp);
  return phases;
}

double Kinetics::hardness(const Phases &phases) const
{
  return phases.product_hardness + phases.austenite * ProductHardness(steel.composition, phases.log_rate).martensite;
}

double Kinetics::heat(const Phases &phases) const
{
  return !steel.has_heat ? 0
                         : Steel::diffusive_heat * phases.austenite -
                               (Steel::martensitic_heat - Steel::diffusive_heat) * phases.martensite;
}
} // namespace eddyheat
