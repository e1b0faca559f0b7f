#include <eddyheat/command/goal_seek/goal.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/format.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/input/syntax/spelling.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>

namespace eddyheat::design
{
namespace
{
using input::normalise_spaces;
using input::quote;

/// Takes what follows `word` out of the text, up to the `other` word.
std::optional<std::string> take_clause(std::string &text, const std::string &word, const std::string &other)
{
  const std::string lower = input::lower_case(text) + " ";
  const std::size_t start = lower.find(" " + word + " ");
  if (start == std::string::npos)
    return std::nullopt;
  const std::size_t length = lower.find(" " + other + " ", start) - start;
  const std::string clause = text.substr(start, length);
  text.erase(start, length);
  return normalise_spaces(clause.substr(word.size() + 1));
}

double in_unit_of(const std::string &result, const Magnitude &magnitude, const Origin &origin)
{
  const std::string unit = boost::replace_all_copy(unit_in_name(result), "_", " ");
  const std::optional<Magnitude> one = parse_magnitude("1 " + unit);
  if (magnitude.notation.text().empty())
    return magnitude.number;
  if (const std::optional<double> number = one ? magnitude.in(one->notation) : std::nullopt)
    return *number;
  if (unit.empty())
    throw InputError(origin, "the name ends in no unit, so its value cannot be in " + quote(magnitude.notation.text()),
                     "Write the name as in summary.json, such as billet.temperature_max_C");
  throw InputError(origin, quote(magnitude.notation.text()) + " is of another kind than the result's " + quote(unit),
                   "Give the value in " + unit);
}

Magnitude magnitude_in(const std::string &text, const Origin &origin)
{
  const std::optional<Magnitude> magnitude = parse_magnitude(text);
  if (!magnitude)
    throw InputError(origin, quote(text) + " is not a finite number with a known unit, or with none",
                     "Write it as in --seek 'billet.temperature_max_C=900 at 8 s within 2 K'");
  return *magnitude;
}

std::string quantity_of(const std::string &result)
{
  return result.substr(result.rfind('.') + 1);
}

/// Whether Mesh/Tolerance bounds its error.
bool is_bounded(const std::string &result)
{
  const std::string unit = unit_in_name(result);
  return unit == "W" || unit == "A_rms" || unit == "V_rms" || quantity_of(result) == "self_inductance_H";
}
} // namespace

bool Goal::is_temperature() const
{
  return unit_in_name(result) == "C";
}

std::optional<double> Goal::error_in(const Figures &results) const
{
  if (is_temperature())
    return figure(results, "run.estimated_temperature_error_K");
  if (unit_in_name(result) == "HV")
    return figure(results, "run.estimated_hardness_error_HV");
  std::optional<double> share = figure(results, "run.estimated_error");
  if (const std::string owner = result.substr(0, result.rfind('.'));
      share && figure(results, owner + ".skin_resolved") != 1)
    *share += figure(results, owner + ".impedance_error").value_or(0);
  return share && is_bounded(result) ? std::optional(*share * std::abs(figure(results, result).value())) : std::nullopt;
}

// To come nearer than the run's error would buy nothing. But the case's tolerance is what the user has asked for, and
// a tenth of that is surely enough.
double Goal::tolerance(const Case &problem, const Figures &results, double size) const
{
  if (within)
    return *within;
  const double share = unit_in_name(result) == "HV" ? 0.01 : problem.mesh.tolerance;
  const double allowed =
      is_temperature() && problem.heat ? problem.heat->tolerance : share * (value != 0 ? std::abs(value) : size);
  return std::clamp(error_in(results).value_or(allowed), allowed / 10, allowed);
}

void Goal::require_owner(const Case &problem) const
{
  std::vector<std::string> owners = mapped(problem.regions, &Region::name);
  boost::push_back(owners, mapped(problem.coils, &Coil::name));
  boost::push_back(owners, mapped(problem.probes, &Probe::name));
  owners.emplace_back("run");
  if (any_of(owners, [this](const std::string &owner) { return result.rfind(owner + ".", 0) == 0; }))
    return;
  const std::optional<std::string> nearest = input::nearest(result.substr(0, result.rfind('.')), owners);
  throw InputError({"--seek", 0, result}, "the name does not begin with a region, a coil, a probe or 'run'",
                   nearest ? "The nearest is " + quote(*nearest + "." + quantity_of(result))
                           : "Begin it with " + input::alternatives(owners));
}

std::string Goal::statement(double number) const
{
  return result + " = " + rounded(number, 6) + (time ? " at " + rounded(*time, 6) + " s" : "");
}

Goal parse_goal(const std::string &typed_seek, const std::string &typed_vary)
{
  Goal goal;
  const std::string seek = input::plain_text(input::to_utf8(typed_seek), {"--seek", 0, ""});
  const std::size_t equals = seek.rfind('=');
  goal.result = normalise_spaces(seek.substr(0, equals));
  if (equals == std::string::npos || goal.result.empty())
    throw InputError({"--seek", 0, ""}, "cannot understand " + quote(seek),
                     "Write it as in --seek 'billet.temperature_max_C=900 at 8 s'");
  const Origin origin{"--seek", 0, goal.result};
  std::string text = normalise_spaces(seek.substr(equals + 1));
  if (const std::optional<std::string> time = take_clause(text, "at", "within"))
    goal.time = input::to_si(*time, input::quantities::time, ranges::positive, origin);
  const std::optional<std::string> within = take_clause(text, "within", "at");
  goal.value = in_unit_of(goal.result, magnitude_in(text, origin), origin);
  if (within)
  {
    const Magnitude magnitude = magnitude_in(*within, origin);
    goal.within = magnitude.notation.unit == "%" ? magnitude.number / 100 * std::abs(goal.value)
                                                 : in_unit_of(goal.result, magnitude, origin) -
                                                       in_unit_of(goal.result, {0, magnitude.notation}, origin);
    if (*goal.within <= 0)
      throw InputError(origin, "no run can come within " + quote(*within), "Give a tolerance above zero");
  }

  const std::string vary = input::plain_text(input::to_utf8(typed_vary), {"--vary", 0, ""});
  const std::size_t end = input::end_of_entry(vary);
  goal.entry = normalise_entry(vary.substr(0, end));
  if (goal.entry.empty())
    throw InputError({"--vary", 0, ""}, "it names no entry", "Write it as in --vary 'Coil inductor/Current'");
  if (end != std::string::npos)
    goal.bracket = parse_span(vary.substr(end + 1), {"--vary", 0, goal.entry});
  return goal;
}
} // namespace eddyheat::design
