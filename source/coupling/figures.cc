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
      results.push_back({name, "power", Unit::watt, model.field->solution().powers[region]});
    for (std::size_t k = 0; k < readings.means.size(); ++k)
      if (problem.heat->regions[k] == static_cast<int>(region))
      {
        results.push_back({name, "temperature_max", Unit::temperature, readings.maxima[k]});
        results.push_back({name, "temperature_mean", Unit::temperature, readings.means[k]});
      }
  }
}

void add_coil(const Coil &coil, const CoilState &state, double omega, Results &results)
{
  results.push_back({coil.name, "power", Unit::watt, (state.source_voltage * std::conj(state.current)).real() / 2});
  results.push_back({coil.name, "current", Unit::ampere_peak, std::abs(state.current)});
  results.push_back({coil.name, "voltage", Unit::volt_peak, std::abs(state.source_voltage)});
  if (coil.drive == Drive::voltage || coil.amplitude != 0.0)
  {
    const Complex impedance = state.current != 0.0 ? state.voltage / state.current : 0;
    results.push_back({coil.name, "resistance", Unit::ohm, impedance.real()});
    results.push_back({coil.name, "inductance", Unit::henry, impedance.imag() / omega});
  }
  if (coil.load_resistance > 0)
    results.push_back({coil.name, "load_power", Unit::watt, coil.load_resistance * std::norm(state.current) / 2});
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
  put("steps", effort.steps);
  put("field_solves", effort.field_solves);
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
    add_coil(model.problem.coils[c], model.field->solution().coils[c], model.field->medium().angular_frequency(),
             results);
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
