#include <eddyheat/field/field.h>

#include <eddyheat/base/format.h>

#include <numeric>
#include <utility>

namespace eddyheat
{
std::vector<double> power_scales(const std::vector<double> &powers)
{
  const double least = 1e-6 * std::accumulate(powers.begin(), powers.end(), 0.0);
  std::vector<double> scales = powers;
  for (double &scale : scales)
    scale = std::max(scale, least);
  return scales;
}

namespace
{
double apparent_power_of(const FieldSolution &solution)
{
  double sum = 0;
  for (const CoilState &coil : solution.coils)
    sum += std::abs(coil.current * coil.voltage) / 2;
  return sum;
}

double least_share_of(const FieldSolution &solution)
{
  const double apparent_power = apparent_power_of(solution);
  double least = 1;
  const std::vector<double> scales = power_scales(solution.powers);
  for (std::size_t region = 0; region < scales.size(); ++region)
    if (solution.powers[region] > 0)
      least = std::min(least, scales[region] / apparent_power);
  return least;
}
} // namespace

Field::Field(const Case &problem, const MaterialPoints &points)
    : problem(problem), points(points), tolerance(problem.mesh.tolerance), hertz(problem.electromagnetics->frequency),
      windings(problem, points), circuit(problem), equations(problem, points, windings),
      // A linear field follows a current that changes with time by its response, with no solve.
      state(equations.solved(), circuit.free_coils(has_linear_materials(problem))), present(no_field()),
      extended(equations.solved().space().n_extended())
{
  if (has_linear_materials(problem))
    // A product with the matrix costs about as much as an iteration in 2D, and a small part of one in 3D.
    recent.assign(1 + state.free.size(), RecentSolutions(problem.dimension == Dimension::three_d ? 8 : 2));
  else
    tangents.emplace(problem, points);
}

FieldSolution Field::no_field() const
{
  const std::vector<double> none(problem.regions.size());
  return {PointValues(points.size()), none, none, none, std::vector<CoilState>(problem.coils.size())};
}

double Field::drift(const PointValues &temperature, double time) const
{
  if (is_off())
    return 0;
  const Medium other(problem, points, windings, {temperature, time, hertz}, field_strengths());
  return std::max(present_roughness, materials->distance(other, present.loss_density));
}

bool Field::follow(const PointValues &temperature, double time, const Demand &demand, double allowed_drift,
                   double roughness)
{
  const bool is_new = !met || !(*met == demand);
  const bool only_scales = !tangents && !problem.electromagnetics->resonant_coil;
  const bool solves = !demand.is_off() && (is_off() || (is_new && !only_scales) || present_roughness > allowed_drift ||
                                           drift(temperature, time) > allowed_drift);
  if (!solves && !is_new)
    return false;

  met.reset(); // until it has worked
  if (demand.is_off())
  {
    present = no_field();
    if (demand.held_coil && demand.amplitudes[*demand.held_coil] != 0)
      present.coils[*demand.held_coil].limit = Limit::hold;
  }
  else if (!solves)
    present = losses_of(state, nullptr, obey(state, demand));
  else
  {
    last_work = {};
    present_roughness = tangents ? roughness : 0;
    solve({temperature, time, hertz}, demand);
    if (problem.electromagnetics->resonant_coil)
      tune(temperature, time, demand);
  }
  extended = state.level->space().extend(demand.is_off() ? ComplexVector(state.field.size()) : state.field);
  met = demand;
  return solves;
}

void Field::solve(const Circumstances &circumstances, const Demand &demand)
{
  materials.emplace(problem, points, windings, circumstances, field_strengths());
  if (tangents)
  {
    tangents->set_curves(circumstances);
    const Circuit::PerCoil given = circuit.given_currents(demand);
    for (int c = 0; c < static_cast<int>(given.size()); ++c)
      if (!std::binary_search(state.free.begin(), state.free.end(), c))
        state.currents[c] = given[c];
  }
  else
    equations.set_medium(*materials, present.loss_density);

  for (double accuracy = HUGE_VAL; accuracy > 2 * accuracy_needed();)
  {
    accuracy = accuracy_needed();
    present =
        losses_of(state, tangents ? &*tangents : nullptr, tangents ? solve_saturating(demand) : solve_linear(demand));
    least_share = least_share_of(present);
    const double real_power = std::accumulate(present.powers.begin(), present.powers.end(), 0.0);
    real_share = real_power > 0 ? real_power / apparent_power_of(present) : 1;
  }
}

std::vector<CoilState> Field::solve_linear(const Demand &demand)
{
  const auto field_of = [&](const Circuit::PerCoil &currents, RecentSolutions &earlier)
  {
    ComplexVector field = equations.solve(state.level->source(currents), accuracy_needed(), earlier);
    last_work = {last_work.solves + 1, equations.iterations()};
    return field;
  };
  const Circuit::PerCoil none(problem.coils.size());
  state.currents = circuit.given_currents(demand);
  for (std::size_t k = 0; k < state.free.size(); ++k)
  {
    Circuit::PerCoil ampere = none;
    ampere[state.free[k]] = 1;
    state.responses[k][0] = field_of(ampere, recent[k + 1]);
    state.responses[k][1] = scaled(unit_currents[1], state.responses[k][0]);
    state.currents[state.free[k]] = 0;
  }
  state.field = state.currents == none ? ComplexVector(state.field.size()) : field_of(state.currents, recent[0]);
  return obey(state, demand);
}

std::vector<CoilState> Field::solve_saturating(const Demand &demand)
{
  std::vector<CoilState> coils;
  // Without a field there is no magnetic loss, which may be all that bounds a current.
  double damping = largest(field_strengths()) == 0 ? 0.05 : 0;
  try
  {
    const LinearWork work = solve_nonlinear(
        equations, *materials, present.loss_density, *tangents, state,
        [&](Superposition &superposition) { coils = obey(superposition, demand, std::exchange(damping, 0)); },
        accuracy_needed());
    last_work = {last_work.solves + work.solves, last_work.iterations + work.iterations};
  }
  catch (const RunError &)
  {
    tangents->forget();
    state = Superposition(equations.solved(), state.free);
    throw;
  }
  tangents->write_chords(*materials);
  return coils;
}

/// The secant rule for the logarithm of the frequency. The detuning is that of the resonance which the present
/// inductance would have, over the frequency; its slope is -1 if the inductance does not change.
void Field::tune(const PointValues &temperature, double time, const Demand &demand)
{
  const int index = *problem.electromagnetics->resonant_coil;
  const Coil &coil = problem.coils[index];
  double last_detuning = 0, last_step = 0;
  for (int iteration = 0; iteration < 50; ++iteration)
  {
    const CoilState &now = present.coils[index];
    if (demand.delivered(index) == 0 || now.current == 0.0)
      return;
    const double omega = 2 * pi * hertz, inductance = (now.voltage / now.current).imag() / omega;
    if (inductance <= 0)
      break;
    const double detuning = -std::log(omega * std::sqrt(inductance * *coil.series_capacitance));
    if (std::abs(detuning) <= 0.1 * tolerance)
      return;
    if (iteration > 0)
      detuning_slope = std::clamp((detuning - last_detuning) / last_step, -100.0, -0.3);
    last_detuning = detuning;
    last_step = -detuning / detuning_slope;
    hertz *= std::exp(last_step);
    solve({temperature, time, hertz}, demand);
  }
  const std::string last = rounded(std::exchange(hertz, problem.electromagnetics->frequency), 6);
  throw RunError(describe(problem.electromagnetics->origin,
                          "no resonance of the coil '" + coil.name + "' was found; the search ended at " + last + " Hz",
                          "Start it from another Frequency"));
}

std::vector<CoilState> Field::obey(Superposition &superposition, const Demand &demand, double damping) const
{
  const std::vector<double> of_regions = points.integrals(materials->winding_loss, problem.regions.size());
  std::vector<double> resistances(problem.coils.size());
  for (std::size_t c = 0; c < resistances.size(); ++c)
    for (const CoilPart &part : problem.coils[c].parts)
      resistances[c] += of_regions[part.region];
  return superposition.obey(circuit, demand, resistances, materials->angular_frequency(), damping);
}

/// A relative error ε in the energy norm can change a power by 2ε over the root of its share in the apparent power.
double Field::accuracy_needed() const
{
  double weight = std::sqrt(least_share);
  // What Newton's method leaves is of first order in a coil's real power, which may be a small part of the apparent.
  if (tangents)
    weight = std::min(weight, std::max(5 * real_share, 1e-5));
  return std::max(1e-12, std::max(0.05 * tolerance, 5 * present_roughness) * weight);
}

FieldSolution Field::losses_of(const Superposition &superposition, const OperatingPoints *operating_points,
                               std::vector<CoilState> coils) const
{
  const Medium &medium = *materials;
  const Formulation &formulation = *superposition.level->formulation;
  const double omega = medium.angular_frequency();
  const std::size_t n_regions = problem.regions.size();
  FieldSolution result = no_field();
  result.coils = std::move(coils);
  if (operating_points != nullptr)
  {
    result.unmet_powers = points.integrals(operating_points->add_loss(omega, result.loss_density), n_regions);
    result.magnetic_powers = points.integrals(result.loss_density, n_regions);
  }

  const ComplexVector all = formulation.space().extend(superposition.field);
  std::vector<double> squares(points.n_per_cell());
  for (const int cell : points.cells())
  {
    if (medium.on(cell).conductivity != nullptr)
      formulation.squared_potential(cell, formulation.space().read(cell, all).data(), squares.data());
    const Windings::Part *part = windings.part(points.mesh().cell(cell).region);
    const double squared_current = part != nullptr ? std::norm(result.coils[part->coil].current) : 0;
    for (std::size_t q = 0, p = points.first(cell); q < squares.size(); ++q, ++p)
      result.loss_density[p] +=
          (medium.conductivity[p] * omega * omega * squares[q] + medium.winding_loss[p] * squared_current) / 2;
  }
  result.powers = points.integrals(result.loss_density, n_regions);
  if (!std::isfinite(std::accumulate(result.powers.begin(), result.powers.end(), 0.0)))
    throw RunError("the field is not finite. Look for extreme drives, sizes or properties.");
  return result;
}

double Field::hand_over(CellPolynomials &carried) const
{
  carried.values.resize(points.mesh().n_cells());
  if (tangents)
    tangents->append_to(carried);
  return hertz;
}

void Field::take_over(CellPolynomials &carried, double last_frequency)
{
  hertz = last_frequency;
  if (tangents)
    tangents->take_from(carried);
}
} // namespace eddyheat
