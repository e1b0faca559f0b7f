#include <eddyheat/coupling/figures.h>

#include <eddyheat/coupling/sampling.h>
#include <eddyheat/coupling/skin_errors.h>

namespace eddyheat
{
namespace
{
using Unit = Result::Unit;

/// Its components in space, as far as the dimension has them.
void add_force(const Case &problem, const std::string &owner, const Vec3 &force, Results &results)
{
  const Vec3 in_space = to_space(problem.dimension, force);
  for (int d = problem.dimension == Dimension::axisymmetric ? 2 : 0;
       d < (problem.dimension == Dimension::planar ? 2 : 3); ++d)
    results.push_back({owner, std::string("force_") + "xyz"[d], Unit::newton, in_space[d]});
}

bool has_forces(const Model &model)
{
  return model.field && !model.problem.is_in_time_domain();
}

void add_skin(const Region &region, const SkinError &error, Results &results)
{
  if (region.skin != Skin::resolved)
    results.push_back({region.name, "impedance_error", Unit::none, error.relative});
  if (region.skin == Skin::automatic)
    results.push_back({region.name, "skin_resolved", Unit::none, region.has_impedance ? 0.0 : 1.0});
}

void add_regions(const Study &study, const Moment &moment, const Thermometer::Readings &readings, Results &results)
{
  const Model &model = study.model();
  const Case &problem = model.problem;
  const std::vector<SkinError> skins = skin_errors(model, moment.temperature, moment.time);
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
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
      if (const Coil *coil = meshing::coil_of(problem, region); coil != nullptr && coil->litz)
        results.push_back({name, "proximity_power", Unit::watt, model.field->solution().proximity_powers[region]});
      if (has_forces(model) && meshing::feels_force(problem, region) && model.field->knows_force(region))
        add_force(problem, name, model.field->forces()[region], results);
      add_skin(problem.regions[region], skins[region], results);
    }
    for (std::size_t k = 0; k < readings.means.size(); ++k)
      if (problem.heat->regions[k] == region)
      {
        results.push_back({name, "temperature_max", Unit::temperature, readings.maxima[k]});
        results.push_back({name, "temperature_mean", Unit::temperature, readings.means[k]});
      }
    if (study.hardening)
      study.hardening->add_region(region, results);
  }
}

void add_limits(const Coil &coil, const CoilTotals &state, Results &results)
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

void add_impedance(const std::string &owner, const Coil &coil, const CoilState &port, double frequency,
                   Results &results)
{
  if (coil.drive != Drive::voltage && !coil.has_source() && !coil.parallel_capacitance)
    return;
  const Complex impedance = port.current != 0.0 ? port.voltage / port.current : 0;
  results.push_back({owner, "resistance", Unit::ohm, impedance.real()});
  results.push_back({owner, "inductance", Unit::henry, impedance.imag() / (2 * pi * frequency)});
}

void add_coil(const Model &model, std::size_t index, const Moment &moment, Results &results)
{
  const Coil &coil = model.problem.coils[index];
  const FieldSolution &field = model.field->solution();
  const CoilTotals &state = field.totals[index];
  const double power = state.power, squared_current = state.current * state.current / 2;
  results.push_back({coil.name, "power", Unit::watt, power});
  results.push_back({coil.name, "current", Unit::ampere_peak, state.current});
  results.push_back({coil.name, "voltage", Unit::volt_peak, state.voltage});
  if (coil.parallel_capacitance)
    results.push_back({coil.name, "winding_current", Unit::ampere_peak, state.winding_current});
  if (model.problem.is_in_time_domain())
  {
    results.push_back({coil.name, "current_now", Unit::ampere, field.momentary[index].source_current.real()});
    results.push_back({coil.name, "voltage_now", Unit::volt, field.momentary[index].source_voltage.real()});
  }
  add_impedance(coil.name, coil, field.ports[index], model.field->frequency(), results);
  if (coil.load_resistance > 0)
    results.push_back({coil.name, "load_power", Unit::watt, coil.load_resistance * squared_current});
  if (has_forces(model) && std::all_of(coil.parts.begin(), coil.parts.end(),
                                       [&](const CoilPart &part) { return model.field->knows_force(part.region); }))
  {
    Vec3 force{};
    for (const CoilPart &part : coil.parts)
      force = force + model.field->forces()[part.region];
    add_force(model.problem, coil.name, force, results);
  }
  if (const int motion = model.problem.regions[coil.parts[0].region].motion; motion != no_motion)
    results.push_back({coil.name, "position", Unit::metre, model.problem.shift(motion, moment.time)});
  if (!coil.has_source())
    return;

  double own_loss = coil.resistance * state.winding_current * state.winding_current / 2;
  for (const CoilPart &part : coil.parts)
    own_loss += field.powers[part.region];
  results.push_back({coil.name, "efficiency", Unit::none, relative(power - own_loss, power)});
  results.push_back({coil.name, "power_factor", Unit::none, relative(power, state.voltage * state.current / 2)});
  if (!moment.energies.empty())
    results.push_back({coil.name, "energy", Unit::joule, moment.energies[index]});
  add_limits(coil, state, results);
}

void add_inductances(const Case &problem, const std::vector<double> &matrix, Results &results)
{
  const std::size_t n = problem.coils.size();
  for (std::size_t a = 0; a < n; ++a)
  {
    // Beside the coil's other figures.
    const auto is_own = [&](const Result &result) { return result.owner == problem.coils[a].name; };
    results.insert(std::find_if(results.rbegin(), results.rend(), is_own).base(),
                   {problem.coils[a].name, "self_inductance", Unit::henry, matrix[a * n + a]});
    for (std::size_t b = a + 1; b < n; ++b)
    {
      const std::string pair = problem.coils[a].name + "." + problem.coils[b].name;
      const double mutual = (matrix[a * n + b] + matrix[b * n + a]) / 2;
      results.push_back({pair, "mutual_inductance", Unit::henry, mutual});
      results.push_back({pair, "coupling_factor", Unit::none,
                         relative(mutual, std::sqrt(std::max(0.0, matrix[a * n + a] * matrix[b * n + b])))});
    }
  }
}

void add_each_frequency(const Model &model, double time, Results &results)
{
  const Case &problem = model.problem;
  const FieldSolution &field = model.field->solution();
  const std::vector<double> frequencies = demand_at(problem, time).frequencies;
  for (std::size_t k = 0; k < frequencies.size(); ++k)
  {
    const std::string suffix = ".f" + std::to_string(k + 1);
    for (std::size_t region = 0; region < problem.regions.size(); ++region)
      if (const Material &material = problem.regions[region].material;
          material.conducts() || material.magnetism.has_loss())
        results.push_back({problem.regions[region].name + suffix, "power", Unit::watt, field.tone_powers[k][region]});
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
    {
      const std::string owner = problem.coils[c].name + suffix;
      const CoilState &port = field.ports[k * problem.coils.size() + c];
      results.push_back({owner, "power", Unit::watt, source_power(port)});
      results.push_back({owner, "current", Unit::ampere_peak, std::abs(port.source_current)});
      results.push_back({owner, "voltage", Unit::volt_peak, std::abs(port.source_voltage)});
      add_impedance(owner, problem.coils[c], port, frequencies[k], results);
    }
  }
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
    delivered += field.totals[c].power;
    useful += problem.coils[c].load_resistance * std::norm(field.totals[c].current) / 2;
  }
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    if (meshing::is_in_coil(problem, region) ? is_heated(problem, region) && !has_workpiece
                                             : !problem.heat || is_heated(problem, region))
      useful += field.powers[region];
  return relative(useful, delivered);
}

void add_probes(const Study &study, const Moment &moment, const Thermometer::Readings &readings, Results &results)
{
  const Model &model = study.model();
  const Dimension dimension = model.problem.dimension;
  const std::string components = dimension == Dimension::axisymmetric ? "rz"
                                 : dimension == Dimension::planar     ? "xy"
                                                                      : "xyz";
  const Samples samples = Sampler(study, moment.temperature, moment.time).at_probes();
  for (std::size_t p = 0; p < model.probes.size(); ++p)
  {
    const std::string &name = model.problem.probes[p].name;
    if (model.heat && model.heat->thermometer.reads_probe(p))
      results.push_back({name, "temperature", Unit::temperature, readings.probes[p]});
    if (study.hardening)
      study.hardening->add_probe(p, results);
    for (std::size_t d = 0; model.field && d < components.size(); ++d)
    {
      const std::string component = std::string("B") + components[d];
      const bool is_momentary = model.problem.is_in_time_domain();
      results.push_back(
          {name, component + (is_momentary ? "_now" : "_re"), Unit::tesla, samples.flux_density[p][d].real()});
      if (!is_momentary)
        results.push_back({name, component + "_im", Unit::tesla, samples.flux_density[p][d].imag()});
    }
    if (!samples.rms_flux_density.empty())
      results.push_back({name, "B", Unit::tesla_rms, samples.rms_flux_density[p]});
  }
}

/// In a steady state these are powers, and nothing is stored.
void add_heat_balance(const TimeSettings &time, const EnergyBalance &balance, Results &results)
{
  const Unit unit = time.steady ? Unit::watt : Unit::joule;
  results.push_back({"run", "heat_put_in", unit, balance.put_in});
  if (!time.steady)
    results.push_back({"run", "heat_stored", unit, balance.stored});
  results.push_back({"run", "heat_lost", unit, balance.lost});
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
    const Electromagnetics &settings = *model.problem.electromagnetics;
    if (settings.resonant_coil || !settings.frequencies[0].is_constant())
      put("frequency", model.field->frequency(), Unit::hertz);
    if (!model.problem.is_in_time_domain() && (settings.harmonics.size() > 1 || has_waveform(model.problem)))
      put("harmonics", model.field->n_tones());
    put("efficiency", efficiency(model));
    if (!moment.energies.empty())
      put("energy", std::accumulate(moment.energies.begin(), moment.energies.end(), 0.0), Unit::joule);
  }
  if (model.heat)
    add_heat_balance(model.problem.time, moment.balance, results);
  put("steps", effort.steps);
  put("field_solves", effort.field_solves);
  if (model.field && !has_only_linear_materials(model.problem))
    put("linear_solves_mean", relative<double>(effort.linear_solves, effort.field_solves));
  put("coupling_iterations_mean", effort.coupling_iterations / std::max(1.0, 1.0 * effort.stages));
  put("cells", model.mesh.n_global_cells());
  put("unknowns", model.n_unknowns());
  put("air_cells", ranks::sum(static_cast<double>(model.mesh.n_cells() - model.points.cells().size())));
  const auto put_error = [&](const char *quantity, double now, double worst, Unit unit = Unit::none) {
    results.push_back({"run", quantity, unit, now, worst});
  };
  const double worst_kelvin = std::max(study.worst.temperature, moment.temperature_error);
  put_error("estimated_error",
            study.field ? study.field_error() : relative(moment.temperature_error, largest(moment.temperature)),
            model.field ? study.worst.field : relative(worst_kelvin, study.worst.hottest));
  if (model.field && model.field->judges_stray_field())
    put_error("estimated_stray_error", study.field ? study.field->stray : 0, study.worst.stray);
  if (model.heat)
    put_error("estimated_temperature_error", moment.temperature_error, worst_kelvin, Unit::kelvin);
  if (study.hardening)
    put("estimated_hardness_error", study.hardening->error(model), Unit::vickers);
  put("energy_balance_error", moment.balance.error());
  put("peak_memory", ranks::peak_memory_MB(), Unit::megabyte);
}
} // namespace

double EnergyBalance::error() const
{
  const double scale = std::max({put_in, std::abs(lost), std::abs(stored), stirred});
  return scale > 0 ? std::abs(put_in - lost - stored) / scale : 0;
}

Results figures(Study &study, const Moment &moment)
{
  Model &model = study.model();
  Thermometer::Readings readings;
  if (model.heat)
    readings = model.heat->thermometer.read(model.heat->solved, moment.temperature);
  Results results;
  add_regions(study, moment, readings, results);
  for (std::size_t c = 0; c < model.problem.coils.size(); ++c)
    add_coil(model, c, moment, results);
  if (model.field && meshing::has_inductances(model.problem))
    add_inductances(model.problem, model.field->inductances(), results);
  if (model.field && model.problem.electromagnetics->frequencies.size() > 1 && !model.problem.is_in_time_domain())
    add_each_frequency(model, moment.time, results);
  add_probes(study, moment, readings, results);
  add_run(study, moment, results);
  return results;
}
} // namespace eddyheat
