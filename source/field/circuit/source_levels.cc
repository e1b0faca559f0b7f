#include <eddyheat/field/circuit/source_levels.h>

#include <algorithm>

namespace eddyheat
{
namespace
{
/// a s² + b s + c, of a source's level s.
struct Quadratic
{
  double a, b, c;

  double operator()(double s) const { return (a * s + b) * s + c; }

  /// Where it rises through `bound`. If it never does: its lowest point if it stays above, else infinity.
  double rises_through(double bound) const
  {
    const double discriminant = b * b - 4 * a * (c - bound);
    if (std::isinf(bound) || (a <= 0 && (b <= 0 || discriminant < 0)))
      return HUGE_VAL;
    if (discriminant < 0)
      return -b / (2 * a);
    return b > 0 ? 2 * (bound - c) / (b + std::sqrt(discriminant)) : (std::sqrt(discriminant) - b) / (2 * a);
  }
};

/// Re(x conj y). Round-off must not pass for a resistance.
double in_phase(const Complex &x, const Complex &y)
{
  const double product = x.real() * y.real() + x.imag() * y.imag();
  return std::abs(product) > 1e-12 * std::abs(x) * std::abs(y) ? product : 0;
}

/// The phasors of a source's ports, as a function of its level.
struct Ramp
{
  std::vector<Complex> start, slope;
};

Quadratic in_phase(const Ramp &x, const Ramp &y)
{
  Quadratic sum{0, 0, 0};
  for (std::size_t k = 0; k < x.start.size(); ++k)
    sum = {sum.a + in_phase(x.slope[k], y.slope[k]),
           sum.b + in_phase(x.start[k], y.slope[k]) + in_phase(x.slope[k], y.start[k]),
           sum.c + in_phase(x.start[k], y.start[k])};
  return sum;
}

/// Where the level alone would meet the drive. A tangent to a saturating load may fall, or turn before it gets there.
/// The load is then taken as a resistor that has its true value at the known current.
double driven_level(Drive drive, const Source &source, const Ramp &current, const Ramp &voltage)
{
  if (drive == Drive::current || source.level_is_voltage)
    return source.target;

  const bool is_power = drive == Drive::power;
  const Quadratic delivered = in_phase(voltage, is_power ? current : Ramp{{source.direction}, {0}});
  const double wanted = is_power ? 2 * source.target : source.target, known = delivered(source.known_level);
  const double level = delivered.rises_through(wanted);
  if (std::isfinite(level) || (is_power ? delivered.a : delivered.b) >= 0 || known <= 0)
    return level;
  return source.known_level * (is_power ? std::sqrt(wanted / known) : wanted / known);
}

struct Choice
{
  double level = 0;
  Limit limit = Limit::none;
};

/// `rest` holds the states of its ports under the other sources alone.
Choice choose_level(const Coil &coil, const Source &source, const std::vector<CoilState> &rest)
{
  const auto ramp_of = [&](Complex CoilState::*quantity)
  {
    return Ramp{mapped(rest, quantity),
                mapped(source.ports, [&](int port) { return source.per_level[port].*quantity; })};
  };
  const Ramp current = ramp_of(&CoilState::source_current), voltage = ramp_of(&CoilState::source_voltage);
  const Source::Bounds &most = source.bounds;
  const Quadratic twice_power = in_phase(voltage, current);
  const struct
  {
    Limit limit;
    Quadratic measure;
    double bound;
  } limits[] = {{Limit::current, in_phase(current, current), most.current * most.current},
                {Limit::voltage, in_phase(voltage, voltage), most.voltage * most.voltage},
                {Limit::power, twice_power, 2 * most.power},
                {Limit::hold, twice_power, 2 * most.held_power}};

  // A limit that equals the drive does not bind.
  constexpr double margin = 1 + 1e-12;
  Choice choice{driven_level(coil.drive, source, current, voltage)};
  for (const auto &[limit, measure, bound] : limits)
    if (const double level = std::max(measure.rises_through(bound), 0.0); level * margin < choice.level)
      choice = {level, limit};
  if (std::isinf(choice.level))
    throw RunError(describe(
        coil.origin, "the source of the coil '" + coil.name + "' sees no resistance, so its current has no bound",
        "Give the coil a conducting load, a Resistance or a Maximum current"));

  for (const auto &[limit, measure, bound] : limits)
    if (measure(choice.level) > bound * (1 + 1e-6))
      choice.limit = limit;
  return choice;
}

void add(CoilState &sum, double level, const CoilState &per_level)
{
  for (const auto quantity : coil_phasors)
    sum.*quantity += level * per_level.*quantity;
}

/// Gauss-Seidel: each source in turn goes a `share` of the way to the level that it chooses under the others'. Gives
/// nothing if they do not settle.
std::optional<std::vector<Choice>> relax(const std::vector<Coil> &coils, const std::vector<Source> &sources,
                                         const std::vector<CoilState> &at_rest, double share)
{
  constexpr double diverged = 1e50;
  std::vector<Choice> choices(sources.size());
  for (int sweep = 0; sweep * share < 300; ++sweep)
  {
    bool settled = true;
    for (std::size_t k = 0; k < sources.size(); ++k)
    {
      const int coil = sources[k].coil;
      std::vector<CoilState> rest;
      for (const int port : sources[k].ports)
      {
        rest.push_back(at_rest[port]);
        for (std::size_t other = 0; other < sources.size(); ++other)
          if (other != k)
            add(rest.back(), choices[other].level, sources[other].per_level[port]);
      }

      const double before = choices[k].level;
      choices[k] = choose_level(coils[coil], sources[k], rest);
      const double change = choices[k].level - before;
      if (std::abs(change) > diverged)
        return std::nullopt;
      settled = settled && std::abs(change) <= 1e-12 * std::abs(before);
      if (choices[k].level != 0)
        choices[k].level = before + share * change;
    }
    if (settled)
      return choices;
  }
  return std::nullopt;
}

/// Coils that exchange much more power than they lose make the levels swing, unless the steps are short.
std::vector<Choice> choose_levels(const std::vector<Coil> &coils, const std::vector<Source> &sources,
                                  const std::vector<CoilState> &at_rest)
{
  for (int parts = 1; parts <= 4096; parts *= 4)
    if (const std::optional<std::vector<Choice>> choices = relax(coils, sources, at_rest, 1.0 / parts))
      return *choices;

  std::string names;
  for (const Source &source : sources)
    names += (names.empty() ? "'" : ", '") + coils[source.coil].name + "'";
  throw RunError("the sources of the coils " + names +
                 " do not settle on their outputs. Their powers and limits may contradict each other: drive all but "
                 "one by a Current without limits.");
}
} // namespace

std::vector<CoilState> settle_levels(const std::vector<Coil> &coils, const std::vector<Source> &sources,
                                     const std::vector<CoilState> &at_rest)
{
  const std::vector<Choice> choices = choose_levels(coils, sources, at_rest);
  std::vector<CoilState> states = at_rest;
  for (std::size_t k = 0; k < sources.size(); ++k)
  {
    for (std::size_t port = 0; port < states.size(); ++port)
      add(states[port], choices[k].level, sources[k].per_level[port]);
    states[sources[k].coil].limit = choices[k].limit;
  }
  return states;
}
} // namespace eddyheat
