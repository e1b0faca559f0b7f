#include <eddyheat/coupling/figures.h>

#include <eddyheat/coupling/sampling.h>

namespace eddyheat
{
namespace
{
using Unit = Result::Unit;

void add_regions(const Model &model, const Thermometer::Readings &readings, Results &results)
{
  const Case &problem = model.problem;
  for (std::size_t region = 0; region < problem.regions.size(); ++region)
  {
    const std::string &name = problem.regions[region].name;
    if (model.field)
    {
      const double power = model.field->solution().powers[region],
                   magnetic = model.field->solution().magnetic_powers[region];
      results.push_back({name, "power", Unit::watt, power});
      if (problem.regions[region].material.magnetism.has_loss())
      {
        results.push_back({name, "eddy_power", Unit::watt, power - magnetic});
        results.push_back({name, "magnetic_power", Unit::watt, magnetic});
      }
    }
    for (std::size_t k = 0; k < readings.means.size(); ++k)
      if (problem.heat->regions[k] == static_cast<int>(region))
      {
        results.push_back({name, "temperature_max", Unit::temperature, readings.maxima[k]});
        results.push_back({name, "temperature_mean", Unit::temperature, readings.means[k]});
      }
  }
}

double share(double part, double whole)
{
  return whole > 0 ? part / whole : 0;
}

void add_limits(const Coil &coil, const CoilState &state, Results &results)
{
  const auto put = [&](bool is_set, const char *quantity, Limit limit)
  {
    if (is_set)
      results.push_back({coil.name, quantity, Unit::none, state.limit == limit ? 1.0 : 0.0});
  };
  put(std::isfinite(coil.most_current), "current_limited", Limit::current);
  put(std::isfinite(coil.most_voltage), "voltage_limited", Limit::voltage);
  put(std::isfinite(coil.most_power), "power_limited", Limit::power);
  put(coil.hold.has_value(), "holding", Limit::hold);
}

void add_coil(const Model &model, std::size_t index, const Moment &moment, Results &results)
{
  const Coil &coil = model.problem.coils[index];
  const FieldSolution &field = model.field->solution();
  const CoilState &state = field.coils[index];
  const double power = source_power(state), squared_current = std::norm(state.current) / 2;
  const bool has_source = !coil.amplitude.equals(0);
  results.push_back({coil.name, "power", Unit::watt, power});
  results.push_back({coil.name, "current", Unit::ampere_peak, std::abs(state.current)});
  results.push_back({coil.name, "voltage", Unit::volt_peak, std::abs(state.source_voltage)});
  if (coil.drive == Drive::voltage || has_source)
  {
    const Complex impedance = state.current != 0.0 ? state.voltage / state.current : 0;
    results.push_back({coil.name, "resistance", Unit::ohm, impedance.real()});
    results.push_back({coil.name, "inductance", Unit::henry, impedance.imag() / (2 * pi * model.field->frequency())});
  }
  if (coil.load_resistance > 0)
    results.push_back({coil.name, "load_power", Unit::watt, coil.load_resistance * squared_current});
  if (!has_source)
    return;

  double own_loss = coil.resistance * squared_current;
  for (const CoilPart &part : coil.parts)
    own_loss += field.powers[part.region];
  results.push_back({coil.name, "efficiency", Unit::none, share(power - own_loss, power)});
  results.push_back(
      {coil.name, "power_factor", Unit::none, share(power, std::abs(state.source_voltage * state.current) / 2)});
  if (!moment.energies.empty())
    results.push_back({coil.name, "energy", Unit::joule, moment.energies[index]});
  add_limits(coil, state, results);
}

/// What reaches the loads and the workpieces, over what the sources deliver. A workpiece is a region that is heated,
/// or in a run without heat any region, that is in no coil. If only coils are heated, those count.
double efficiency(const Model &model)
{
  const Case &problem = model.problem;
  const FieldSolution &field = model.field->solution();
  const bool has_workpiece =
      problem.heat && std::any_of(problem.heat->regions.begin(), problem.heat->regions.end(),
                                  [&](int region) { return !meshing::is_in_coil(problem, region); });
  double useful = 0, delivered = 0;
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
  {
    delivered += source_power(field.coils[c]);
    useful += problem.coils[c].load_resistance * std::norm(field.coils[c].current) / 2;
  }
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    if (meshing::is_in_coil(problem, region) ? is_heated(problem, region) && !has_workpiece
                                             : !problem.heat || is_heated(problem, region))
      useful += field.powers[region];
  return share(useful, delivered);
}

void add_probes(const Model &model, const Moment &moment, const Thermometer::Readings &readings, Results &results)
{
  const Dimension dimension = model.problem.dimension;
  const std::string components = dimension == Dimension::axisymmetric ? "rz"
                                 : dimension == Dimension::planar     ? "xy"
                                                                      : "xyz";
  const Samples samples = Sampler(model, moment.temperature, moment.time).at(model.probes);
  for (std::size_t p = 0; p < model.probes.size(); ++p)
  {
    const std::string &name = model.problem.probes[p].name;
    if (model.heat && model.heat->thermometer.reads_probe(p))
      results.push_back({name, "temperature", Unit::temperature, readings.probes[p]});
    for (std::size_t d = 0; model.field && d < components.size(); ++d)
    {
      const std::string component = std::string("B") + components[d];
      results.push_back({name, component + "_re", Unit::tesla, samples.flux_density[p][d].real()});
      results.push_back({name, component + "_im", Unit::tesla, samples.flux_density[p][d].imag()});
    }
  }
}

void add_run(const Study &study, const Moment &moment, Results &results)
{
  const Model &model = study.model();
  const Effort &effort = study.effort;
  const auto put = [&](const char *quantity, auto value, Unit unit = Unit::none) {
    results.push_back({"run", quantity, unit, static_cast<double>(value)});
  };
  if (!model.problem.time.stop_when.empty())
    put("time", moment.time, Unit::second);
  if (model.field)
  {
    if (model.problem.electromagnetics->resonant_coil)
      put("frequency", model.field->frequency(), Unit::hertz);
    put("efficiency", efficiency(model));
    if (!moment.energies.empty())
      put("energy", std::accumulate(moment.energies.begin(), moment.energies.end(), 0.0), Unit::joule);
  }
  put("steps", effort.steps);
  put("field_solves", effort.field_solves);
  if (model.field && !has_linear_materials(model.problem))
    put("linear_solves_mean", share(effort.linear_solves, effort.field_solves));
  put("coupling_iterations_mean", effort.coupling_iterations / std::max(1.0, 1.0 * effort.stages));
  put("cells", model.mesh.n_global_cells());
  put("unknowns", model.n_unknowns());
  put("air_cells", ranks::sum(static_cast<double>(model.mesh.n_cells() - model.points.cells().size())));
  put("estimated_error", study.field ? study.field->relative : moment.temperature_error / largest(moment.temperature));
  if (model.heat)
    put("estimated_temperature_error", moment.temperature_error, Unit::kelvin);
  put("energy_balance_error", moment.balance.error());
  put("peak_memory", ranks::peak_memory_MB(), Unit::megabyte);
}
} // namespace

double EnergyBalance::error() const
{
  const double scale = std::max({put_in, std::abs(lost), std::abs(stored), stirred});
  return scale > 0 ? std::abs(put_in - lost - stored) / scale : 0;
}

Results figures(const Study &study, const Moment &moment)
{
  const Model &model = study.model();
  Thermometer::Readings readings;
  if (model.heat)
    readings = model.heat->thermometer.read(model.heat->solved, moment.temperature);
  Results results;
  add_regions(model, readings, results);
  for (std::size_t c = 0; c < model.problem.coils.size(); ++c)
    add_coil(model, c, moment, results);
  add_probes(model, moment, readings, results);
  add_run(study, moment, results);
  return results;
}

void record_fields(const Study &study, const Moment &moment, bool is_last, Recorder &recorder)
{
  const Sampler sampler(study.model(), moment.temperature, moment.time);
  recorder.snapshot(moment.time, sampler.snapshot());
  for (std::size_t line = 0; is_last && line < study.problem.lines.size(); ++line)
    recorder.line(static_cast<int>(line), sampler.along(study.problem.lines[line]));
}
} // namespace eddyheat
