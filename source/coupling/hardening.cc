#include <eddyheat/coupling/hardening.h>

#include <eddyheat/base/archive.h>
#include <eddyheat/coupling/course.h>

namespace eddyheat
{
void Hardening::start(const Model &model, const Course &course)
{
  const NodalFunction temperature(model.heat->solved.space(), course.state.temperature);
  record.start(temperature);
  depths.measure(record);
  for (std::size_t probe = 0; probe < problem.probes.size(); ++probe)
    if (const Location &location = model.heat->thermometer.location_of(probe); problem.transforms(location.region))
    {
      const Phases phases = initial_phases(problem, *record.kinetics[location.region], temperature.at(location));
      tracers[probe] = {location.region, phases, phases};
    }
}

void Hardening::advance(const Model &model, const Course &before, const TimeStep &step, const Course &after)
{
  const HeatModel &heat = *model.heat;
  std::vector<NodalFunction> temperatures{{heat.solved.space(), before.state.temperature}}, corrected;
  std::vector<double> times{before.state.time};
  for (int stage = 0; stage < step.n_stages(); ++stage)
  {
    temperatures.emplace_back(heat.solved.space(), step.stage(stage).temperature);
    times.push_back(step.stage(stage).time);
  }
  record.advance(temperatures, times, {heat.solved.floor(), heat.solved.ceiling()});
  depths.measure(record);
  if (tracers.empty())
    return;

  for (const Course *course : {&before, &after})
  {
    RealVector sum = heat.embedding(course->time_error);
    add(sum, 1.0, course->richer.temperature);
    corrected.emplace_back(heat.richer.space(), sum);
  }
  for (auto &[probe, tracer] : tracers)
  {
    const Kinetics &kinetics = *record.kinetics[tracer.region];
    const auto read =
        [&, &location = heat.thermometer.location_of(probe)](const NodalFunction &temperature, const HeatOperator &of)
    { return of.bounded(temperature.at(location)); };
    for (std::size_t k = 1; k < times.size(); ++k)
      tracer.solved = kinetics.after(tracer.solved, {read(temperatures[k - 1], heat.solved),
                                                     read(temperatures[k], heat.solved), times[k] - times[k - 1]});
    tracer.corrected = kinetics.after(
        tracer.corrected, {read(corrected[0], heat.richer), read(corrected[1], heat.richer), times.back() - times[0]});
  }
}

void Hardening::keep(Archive &archive)
{
  record.keep(archive);
  std::vector<std::pair<std::size_t, Tracer>> all(tracers.begin(), tracers.end());
  archive.keep(
      "phases at probes", [&](Tape &tape)
      { tape.each(all, [&](auto &at) { tape(at.first, at.second.region, at.second.solved, at.second.corrected); }); });
  if (!archive.restores())
    return;
  tracers = {all.begin(), all.end()};
  depths.measure(record);
}

void Hardening::add_region(int region, Results &results) const
{
  if (problem.transforms(region))
    results.push_back({problem.regions[region].name, "case_depth_median", Result::Unit::metre, depths.median(region)});
}

void Hardening::add_probe(std::size_t probe, Results &results) const
{
  const auto tracer = tracers.find(probe);
  if (tracer == tracers.end())
    return;
  const std::string &name = problem.probes[probe].name;
  const Phases &phases = tracer->second.solved;
  results.push_back({name, "temperature_peak", Result::Unit::temperature, phases.peak_temperature});
  for (std::size_t k = 0; k < phase_fractions.size(); ++k)
    results.push_back(
        {name, phase_names[k] + std::string("_fraction"), Result::Unit::none, phases.*phase_fractions[k]});
  for (const Result::Unit scale : {Result::Unit::vickers, Result::Unit::rockwell})
    results.push_back({name, "hardness", scale, record.kinetics[tracer->second.region]->hardness(phases)});
  if (const std::optional<double> depth = depths.at_probe(probe))
    results.push_back({name, "case_depth", Result::Unit::metre, *depth});
}

double Hardening::error(const Model &model) const
{
  const PointValues solved = model.heat->solved.phases.hardness(), richer = model.heat->richer.phases.hardness();
  std::vector<double> sums(2);
  for (const int cell : model.points.cells())
    if (const int region = model.mesh.cell(cell).region; problem.transforms(region))
    {
      const double untouched = record.kinetics[region]->hardness(cold_phases(problem, *record.kinetics[region]));
      for (std::size_t p = model.points.first(cell), end = p + model.points.n_per_cell(); p < end; ++p)
        if (std::abs(solved[p] - untouched) > 1)
          sums = {sums[0] + model.points.volume(p) * std::abs(richer[p] - solved[p]), sums[1] + model.points.volume(p)};
    }
  ranks::sum(sums);
  double most = relative(sums[0], sums[1]);
  for (const auto &[probe, tracer] : tracers)
  {
    const Kinetics &kinetics = *record.kinetics[tracer.region];
    most = std::max(most, std::abs(kinetics.hardness(tracer.corrected) - kinetics.hardness(tracer.solved)));
  }
  return safety_factor * most;
}
} // namespace eddyheat
