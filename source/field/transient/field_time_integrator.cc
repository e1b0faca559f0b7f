#include <eddyheat/field/transient/field_time_integrator.h>

#include <eddyheat/fem/solution_transfer.h>

#include <utility>

namespace eddyheat
{
namespace
{
std::vector<FrequencyComponent> integrated_tones(const Case &problem, const std::vector<FrequencyComponent> &tones)
{
  return problem.is_in_time_domain() ? std::vector{FrequencyComponent{0, 0}} : tones;
}

/// Each region's power, then each coil's squared current, then its squared voltage.
std::vector<double> figures_of(const FieldSolution &solution)
{
  std::vector<double> all = solution.powers;
  for (const CoilTotals &coil : solution.totals)
    all.push_back(std::pow(std::max(coil.current, coil.winding_current), 2));
  for (std::size_t c = 0; c < solution.totals.size(); ++c)
    all.push_back(std::max(std::pow(solution.totals[c].voltage, 2), std::norm(solution.ports[c].voltage)));
  return all;
}

void raise(std::vector<double> &peaks, const FieldSolution &solution)
{
  const std::vector<double> figures = figures_of(solution);
  peaks.resize(figures.size());
  std::transform(peaks.begin(), peaks.end(), figures.begin(), peaks.begin(),
                 [](double a, double b) { return std::max(a, b); });
}

/// The largest relative difference of a power, a current or a voltage's fundamental. Each is measured against no less
/// than a hundredth of its peak power, and a millionth of the largest of its kind.
double gap(const FieldSolution &a, const FieldSolution &b, std::vector<double> scales)
{
  const std::size_t n_regions = a.powers.size(), n_coils = a.totals.size();
  const std::vector<double> figures = figures_of(a);
  for (std::size_t i = 0; i < scales.size(); ++i)
    scales[i] = std::max(figures[i], scales[i] / 100);
  const auto scale = [&](std::size_t first, std::size_t n, std::size_t i)
  { return std::max(scales[first + i], 1e-6 * *std::max_element(&scales[first], &scales[first] + n)); };

  double most = 0;
  for (std::size_t region = 0; region < n_regions; ++region)
    most = std::max(most, relative(std::abs(a.powers[region] - b.powers[region]), scale(0, n_regions, region)));
  for (std::size_t c = 0; c < n_coils; ++c)
  {
    const double current = std::max(std::abs(a.ports[c].current - b.ports[c].current),
                                    std::abs(a.totals[c].current - b.totals[c].current));
    const double voltage = std::abs(a.ports[c].voltage - b.ports[c].voltage);
    const double apparent = std::sqrt(scale(n_regions, n_coils, c) * scale(n_regions + n_coils, n_coils, c)) / 2;
    most = std::max({most,
                     relative(std::abs(a.totals[c].power - b.totals[c].power),
                              std::max(std::abs(a.totals[c].power), apparent / 20)),
                     relative(current, std::sqrt(scale(n_regions, n_coils, c))),
                     relative(voltage, std::sqrt(scale(n_regions + n_coils, n_coils, c)))});
  }
  return most;
}

/// Whether the phasors miss so much of the field that the switch to the time domain causes a transient.
bool needs_run_up(const Case &problem)
{
  return problem.is_in_time_domain() && (problem.saturates() || has_waveform(problem));
}

/// The field itself, as the phasors give it after those many periods.
void make_momentary(FieldTimeState &time_state, const std::vector<FrequencyComponent> &tones)
{
  const FieldState phasors = time_state.state;
  const std::size_t n_coils = time_state.ports.size() / tones.size();
  const std::vector<CoilState> ports = std::exchange(time_state.ports, std::vector<CoilState>(n_coils));
  const ComplexVector no_field(phasors.potentials[0].size()), none(n_coils);
  FieldState &state = time_state.state = {{no_field}, {no_field}, none, {none, none}};
  for (std::size_t k = 0; k < tones.size(); ++k)
  {
    const Complex turn = std::polar(1.0, 2 * pi * tones[k].order * time_state.periods[tones[k].listed]);
    const auto add_real = [&](ComplexVector &sum, const ComplexVector &of, std::size_t first)
    {
      for (std::size_t i = 0; i < sum.size(); ++i)
        sum[i] += (turn * of[first + i]).real();
    };
    add_real(state.potentials[0], phasors.potentials[k], 0);
    add_real(state.rates[0], phasors.rates[k], 0);
    add_real(state.linkages, phasors.linkages, k * n_coils);
    add_real(state.charges.series, phasors.charges.series, k * n_coils);
    add_real(state.charges.parallel, phasors.charges.parallel, k * n_coils);
    for (std::size_t c = 0; c < n_coils; ++c)
      for (const auto quantity : coil_phasors)
        time_state.ports[c].*quantity += (turn * ports[k * n_coils + c].*quantity).real();
  }
}
} // namespace

/// The time domain starts one period early, so that its first results are means too, and its run-up one more.
FieldTimeIntegrator::Position FieldTimeIntegrator::first_position(const std::vector<FrequencyComponent> &tones,
                                                                  const FemFieldSolver *steady,
                                                                  const std::vector<CoilState> &ports,
                                                                  const TimeInterval &start) const
{
  const Excitation &excitation = start.excitation;
  const std::vector no_field(tones.size(), ComplexVector(spaces.solved().space().n_owned()));
  const ComplexVector none(ports.size());
  FieldTimeState time_state{0,
                            steady != nullptr ? steady->state() : FieldState{no_field, no_field, none, {none, none}},
                            FieldSolution(problem, spaces.points, system.tones().size()),
                            ports,
                            std::vector<double>(excitation.frequencies.size()),
                            {}};
  if (problem.is_in_time_domain())
  {
    time_state.time =
        (needs_run_up(problem) ? -2 : -1) * problem.electromagnetics->common_periods / excitation.frequencies[0];
    time_state.periods = scaled(time_state.time, excitation.frequencies);
    make_momentary(time_state, tones);
  }
  return {time_state, time_state, start.end_thermal, excitation, steady != nullptr};
}

FieldTimeIntegrator::FieldTimeIntegrator(Discretisation &spaces, const std::vector<FrequencyComponent> &tones,
                                         const FemFieldSolver *steady, const FieldSolution &strongest,
                                         const std::vector<CoilState> &ports, const TimeInterval &start)
    : spaces(spaces), problem(spaces.problem), system(spaces, integrated_tones(problem, tones)),
      accepted(first_position(tones, steady, ports, start)), latest(accepted)
{
  raise(accepted.peaks, strongest);
  if (steady != nullptr && !steady->is_linear() && !problem.is_in_time_domain())
  {
    CellPolynomials guess{spaces.solved().space().element().degree + 1,
                          std::vector<std::vector<double>>(spaces.points.mesh().n_cells())};
    steady->append_to(guess);
    system.take_from(guess);
  }
  FieldTimeState &time_state = accepted.fine;
  time_state.solution = load_state(time_state, start.end_thermal, start.excitation);
  if (problem.is_in_time_domain())
    remember(problem, time_state, time_state.solution.powers);
  LinearSolveCounts work;
  if (needs_run_up(problem) && steady != nullptr)
  {
    const double highest = *boost::max_element(start.excitation.frequencies);
    const TimeInterval run_up{start.start_thermal, start.end_thermal, time_state.time / 2, start.excitation,
                              start.accuracy};
    time_state = integrate_interval(system, problem, time_state, run_up,
                                    static_cast<int>(std::max(256.0, -16 * time_state.time * highest)), work);
  }
  accepted.coarse = time_state;
  latest = accepted;
  is_loaded = true;
  advance(start.end_thermal, 0, start.excitation, start.accuracy, work);
  accept();
}

FieldTimeIntegrator::FieldTimeIntegrator(Discretisation &spaces, const std::vector<FrequencyComponent> &tones,
                                         Position position, CellPolynomials &carried)
    : spaces(spaces), problem(spaces.problem), system(spaces, integrated_tones(problem, tones)),
      accepted(std::move(position)), latest(accepted)
{
  for (FieldTimeState *time_state : {&accepted.coarse, &accepted.fine})
  {
    for (std::size_t tone = system.tones().size(); tone-- > 0;)
      for (ComplexVector *function : {&time_state->state.rates[tone], &time_state->state.potentials[tone]})
        *function = take_function(spaces.solved().space(), spaces.points.mesh(), carried);
    time_state->solution.loss_density.assign(spaces.points.size(), 0);
  }
  system.take_from(carried);
  latest = accepted;
}

FieldTimeIntegrator::Position FieldTimeIntegrator::append_to(CellPolynomials &carried) const
{
  system.append_to(carried);
  for (const FieldTimeState *time_state : {&accepted.fine, &accepted.coarse})
    for (std::size_t tone = 0; tone < system.tones().size(); ++tone)
      for (const ComplexVector *function : {&time_state->state.potentials[tone], &time_state->state.rates[tone]})
        append_function(spaces.solved().space(), spaces.points.mesh(), *function, carried);
  return accepted;
}

FieldSolution FieldTimeIntegrator::load_state(const FieldTimeState &time_state, const ThermalState &thermal,
                                              const Excitation &excitation)
{
  // Any step would do. This one keeps the matrix of the time domain regular.
  const double inverse_step = problem.is_in_time_domain() ? excitation.frequencies[0] : 0;
  return system.adopt(
      {thermal, std::max(0.0, time_state.time), applied_excitation(problem, excitation, time_state, 0), inverse_step},
      time_state.state, time_state.ports);
}

int FieldTimeIntegrator::advance(const ThermalState &thermal, double time, const Excitation &excitation,
                                 double accuracy, LinearSolveCounts &work)
{
  if (time == accepted_time())
  {
    if (is_at(time))
      return 0;
    accepted.thermal = thermal;
    accepted.fine.solution.loss_density = load_state(accepted.fine, thermal, accepted.excitation).loss_density;
    latest = accepted;
    is_loaded = true;
    return 0;
  }

  is_loaded = false;
  latest = accepted;
  latest.thermal = thermal;
  latest.excitation = excitation;
  const TimeInterval time_interval{accepted.thermal, thermal, time, excitation, accuracy};
  Excitation midway = time > 0 ? excitation_at(problem, (accepted_time() + time) / 2) : excitation;
  midway.held_power = excitation.held_power;
  const bool is_driven = !excitation.is_off() || !midway.is_off();
  int n_steps = 0;
  if (is_driven || accepted.is_active)
  {
    n_steps = integrate_within_tolerance(time_interval, work);
    latest.is_active = true;
    raise(latest.peaks, latest.fine.solution);
    const std::vector<double> figures = figures_of(latest.fine.solution);
    if (!is_driven && std::equal(figures.begin(), figures.end(), latest.peaks.begin(),
                                 [](double figure, double peak) { return figure <= 1e-10 * peak; }))
      deactivate();
  }
  else
    latest.fine = latest.coarse = skip_interval(problem, accepted.fine, time_interval);
  latest.fine.solution.other_error = latest.error;
  latest.fine.solution.note_hold(excitation);
  is_loaded = true;
  return n_steps;
}

void FieldTimeIntegrator::deactivate()
{
  FieldTimeState &time_state = latest.fine;
  time_state.state.blend(0, 0, time_state.state);
  time_state.ports.assign(time_state.ports.size(), {});
  time_state.solution = FieldSolution(problem, spaces.points, system.tones().size());
  latest.coarse = time_state;
  latest.is_active = false;
  latest.error = 0;
}

int FieldTimeIntegrator::integrate_within_tolerance(const TimeInterval &time_interval, LinearSolveCounts &work)
{
  const double length = time_interval.end - accepted_time(), tolerance = strictness * share * problem.mesh.tolerance;
  const double periods = length * *boost::max_element(time_interval.excitation.frequencies);
  // Accumulated error cannot be undone, so each interval may use only a little of the remaining tolerance.
  const double allowed = std::max(tolerance / 2, accepted.error + (tolerance - accepted.error) / 20);
  const double most = std::min(1e8, std::max(1024.0, 8192 * periods));
  double wanted = std::max(1.0, std::min(accepted.n_steps / 2.0, length / accepted.step));
  if (problem.is_in_time_domain())
    wanted = std::max(16 * periods, length / accepted.step * (accepted.error < tolerance / 4 ? 0.8 : 1));

  int taken = 0;
  for (std::optional<FieldSolution> before;; before = latest.fine.solution)
  {
    const int n = latest.n_steps = static_cast<int>(std::ceil(std::min(wanted, most) - 1e-9));
    latest.step = length / std::min(wanted, most);
    latest.coarse = integrate_interval(system, problem, accepted.coarse, time_interval, n, work);
    latest.fine = integrate_interval(system, problem, accepted.fine, time_interval, 2 * n, work);
    taken += 3 * n;
    // At second order the finer solution's error is a third of the difference.
    latest.error = gap(latest.fine.solution, latest.coarse.solution, latest.peaks) / 2;
    if (latest.error <= allowed || n >= most ||
        (before && gap(latest.fine.solution, *before, latest.peaks) < std::max(tolerance, latest.error) / 20))
      return taken;
    wanted = n * std::clamp(1.3 * std::sqrt(latest.error / allowed), 1.5, 4.0);
  }
}
} // namespace eddyheat
