#include <eddyheat/coupling/watch.h>

#include <eddyheat/base/format.h>
#include <eddyheat/base/tape.h>
#include <eddyheat/coupling/energy_histogram.h>
#include <eddyheat/coupling/material_checks.h>
#include <eddyheat/coupling/skin_errors.h>
#include <eddyheat/fem/nodal_function.h>
#include <eddyheat/materials/temperature_limits.h>

#include <map>
#include <utility>

namespace eddyheat
{
namespace
{
using Spans = std::map<Variable, Interval>;

std::string shown(Variable variable, double value)
{
  if (variable == Variable::temperature)
    return rounded(value - zero_celsius, 4) + " C";
  return rounded(value, 4) + (variable == Variable::frequency        ? " Hz"
                              : variable == Variable::field_strength ? " A/m"
                                                                     : " T");
}

/// The least and the most of each variable in a region. Those of the field count only by a high value.
Spans spans_in(const Model &model, int region, const PointValues &temperature, double time)
{
  const MaterialPoints &points = model.points;
  const Magnetism &magnetism = model.problem.regions[region].material.magnetism;
  const PointValues strengths = model.is_on() ? model.field->field_strengths() : PointValues();
  std::vector<double> most{-HUGE_VAL, 0}; // the negative temperature, and the temperature
  EnergyHistogram of_strength, of_flux;
  const auto visit = [&](int cell)
  {
    if (model.mesh.cell(cell).region != region)
      return;
    for (std::size_t p = points.first(cell); p < points.first(cell) + points.n_per_cell(); ++p)
    {
      most[0] = std::max(most[0], -temperature[p]);
      most[1] = std::max(most[1], temperature[p]);
      if (strengths.empty() || strengths[p] == 0)
        continue;
      const Magnetism::Curve curve = magnetism.at({temperature[p], time, model.field->frequency(), points.place(p)});
      const double flux_density = curve.at_field_strength(strengths[p]).flux_density;
      const double energy = points.volume(p) * strengths[p] * flux_density;
      of_strength.add(strengths[p], energy);
      of_flux.add(flux_density, energy);
    }
  };
  ranks::collectively([&] { std::for_each(points.cells().begin(), points.cells().end(), visit); });
  ranks::max(most);
  if (most[1] == 0)
    return {};
  Spans spans{{Variable::temperature, {-most[0], most[1]}}};
  if (model.is_on())
  {
    spans[Variable::frequency] = {model.field->frequency(), model.field->frequency()};
    const double strength = of_strength.high_value(), flux_density = of_flux.high_value();
    spans[Variable::field_strength] = {strength, strength};
    spans[Variable::flux_density] = {flux_density, flux_density};
  }
  return spans;
}

bool is_in_use(const Model &model, int region, const std::string &entry)
{
  const bool stores = entry == "Specific heat" || entry == "Density" || entry == "Latent heat";
  if (stores || entry == "Thermal conductivity")
    return is_heated(model.problem, region) && !(stores && model.problem.time.steady);
  return model.is_on();
}

/// The value that lies outside, if any. A discrete solution may stray a little past where the true one ends.
std::optional<double> outside(const Validity &validity, const Interval &span)
{
  if (span.upper > 1.002 * validity.highest)
    return span.upper;
  return span.lower < 0.998 * validity.lowest ? std::optional(span.lower) : std::nullopt;
}

std::string when(const Case &problem, double time)
{
  return problem.time.passes() ? "From " + rounded(time, 6) + " s the" : "The";
}
} // namespace

void Watch::look(const Model &model, const RealVector &temperature, double time, Recorder &recorder)
{
  check_materials(model, temperature, time, told, recorder);
  check_ranges(model, temperature, time, recorder);
  if (!model.is_on())
    return;
  check_skins(model, temperature, time, recorder);
  check_losses(model, recorder);
  check_limits(model, time, recorder);
}

void Watch::check_ranges(const Model &model, const RealVector &temperature, double time, Recorder &recorder)
{
  for (int index = 0; index < static_cast<int>(model.problem.regions.size()); ++index)
  {
    const Region &region = model.problem.regions[index];
    const std::vector<Validity> &validities = region.material.validities;
    if (std::all_of(validities.begin(), validities.end(), temperature_limits::is_one))
      continue;
    for (const auto &[variable, span] : spans_in(model, index, model.at_points(temperature), time))
    {
      std::string left;
      double value = 0;
      for (const Validity &validity : validities)
        if (validity.variable == variable && !temperature_limits::is_one(validity) &&
            is_in_use(model, index, validity.entry) && outside(validity, span) &&
            is_first(region.material.name + "/" + validity.entry + " in " + shown(variable, 0)))
        {
          value = *outside(validity, span);
          left += (left.empty() ? "" : ", ") + validity.entry + " (" + shown(variable, validity.lowest) + " to " +
                  shown(variable, validity.highest) + ")";
        }
      if (!left.empty())
        recorder.warn(describe(region.origin,
                               "at " + shown(variable, value) + " it leaves the range of the data of '" +
                                   region.material.name + "' for " + left,
                               "Results that depend on them are uncertain; give your own with Based on"));
    }
  }
}

void Watch::check_skins(const Model &model, const RealVector &temperature, double time, Recorder &recorder)
{
  // Whoever asks for an impedance accepts an error of this size.
  constexpr double accepted = 0.02;
  // Each warning is given again once its error has grown five times as large, and once more after that.
  const auto grade = [](double excess)
  { return std::to_string(std::min(2, static_cast<int>(std::log(std::min(excess, 1e3)) / std::log(5)))); };
  const Case &problem = model.problem;
  const std::string mend = problem.has_surface_field()
                               ? "Raise the Frequency, or set Air/Model = finite elements and Skin = resolved"
                               : "Set Skin = automatic or resolved";
  const std::vector<SkinError> errors = skin_errors(model, temperature, time);
  for (std::size_t index = 0; index < errors.size(); ++index)
  {
    const Region &region = problem.regions[index];
    const auto &[share, kelvin, depth, invalid] = errors[index];
    const std::string start =
        when(problem, time) + " skin depth of '" + region.name + "' is " + rounded(1000 * depth) + " mm";
    if (region.skin != Skin::impedance)
      continue;
    if (share > std::max(accepted, problem.mesh.tolerance) &&
        is_first(grade(share / accepted) + " skin of " + region.name))
      recorder.warn(
          describe(region.skin_origin,
                   start +
                       ", which is not thin against its thickness, its curvature or the change of its "
                       "temperature, so its power may be " +
                       (share < 1 ? rounded(100 * share, 2) + " %" : "far") + " off" +
                       (invalid > 0.005 ? "; " + std::to_string(std::lround(100 * invalid)) +
                                              " % of that power falls where the impedance is more than a tenth off"
                                        : ""),
                   mend));
    if (problem.heat && kelvin > problem.heat->tolerance &&
        is_first(grade(kelvin / problem.heat->tolerance) + " surface of " + region.name))
      recorder.warn(describe(region.skin_origin,
                             start + ", and its loss enters at the surface, which reads about " + rounded(kelvin, 2) +
                                 " K too hot while the field is on",
                             mend));
  }
}

void Watch::check_losses(const Model &model, Recorder &recorder)
{
  const FieldSolution &field = model.field->solution();
  for (std::size_t index = 0; index < field.powers.size(); ++index)
  {
    const Region &region = model.problem.regions[index];
    const double unmet = field.unmet_powers[index];
    if (unmet > model.problem.mesh.tolerance * field.powers[index] && is_first("loss in " + region.name))
      recorder.warn(describe(region.origin,
                             "its Core loss is more than so weak a field can deliver, and " +
                                 rounded(100 * unmet / (unmet + field.powers[index]), 2) +
                                 " % of the region's loss is left out",
                             "Check that the formula gives W/m^3 for f in Hz and B in T, and check the permeability"));
  }
}

void Watch::check_limits(const Model &model, double time, Recorder &recorder)
{
  const Case &problem = model.problem;
  limits.resize(problem.coils.size(), Limit::none);
  for (std::size_t c = 0; c < limits.size(); ++c)
  {
    const Coil &coil = problem.coils[c];
    const CoilTotals &state = model.field->solution().totals[c];
    const double use =
        std::max({state.current / coil.most_current, state.voltage / coil.most_voltage, state.power / coil.most_power});
    if (use > 1 + problem.mesh.tolerance && is_first("limit of " + coil.name))
      recorder.warn(describe(
          coil.origin,
          "the other coils, or the energy in its own circuit, take it past a Maximum, however low its source is set",
          "Limit those too, or raise its drive more slowly"));
    if (std::exchange(limits[c], state.limit) == state.limit)
      continue;
    constexpr std::array reasons{"is at its drive again", "is limited by its Maximum current",
                                 "is limited by its Maximum voltage", "is limited by its Maximum power",
                                 "holds the temperature"};
    recorder.note(when(problem, time) + " coil '" + coil.name + "' " + reasons.at(static_cast<int>(state.limit)) + ".");
  }
}

void lay_out(Tape &tape, Watch &watch)
{
  std::vector<std::string> topics(watch.told.begin(), watch.told.end());
  double unused = 0; // format 1 has a number here
  tape(topics, watch.limits, unused);
  watch.told.insert(topics.begin(), topics.end());
}
} // namespace eddyheat
