#include <eddyheat/coupling/estimates.h>

#include <eddyheat/base/stopwatch.h>

namespace eddyheat
{
namespace
{
/// What no refinement changes. A power goes at most with the square of a region's volume.
double fixed_error(const AdaptiveMesh &mesh)
{
  return mesh.coarse().air_error + 2 * mesh.coarse().geometry_error;
}

/// The part of a function of the richer heat equation that the solved one cannot hold. The rest of an error was made
/// elsewhere or earlier.
RealVector surplus(const Model &model, const RealVector &function)
{
  const HeatModel &heat = *model.heat;
  CellPolynomials polynomials{heat.richer.space().element().degree,
                              std::vector<std::vector<double>>(model.mesh.n_cells())};
  NodalFunction(heat.richer.space(), function).append_to(polynomials);
  return difference(function, heat.embedding(from_polynomials(heat.solved.space(), polynomials, 0)));
}

std::vector<double> shares_in_transformation(const Model &model, const RealVector &temperature, const RealVector &error,
                                             double time)
{
  // A step in which next to nothing happens weighs no less than one that changes this share of the hot austenite.
  constexpr double least_activity = 2e-3;
  std::vector<double> shares(model.mesh.n_cells());
  if (!model.problem.transforms())
    return shares;
  const HeatModel &heat = *model.heat;
  const PointValues kelvin = heat.solved.felt(temperature), activity = heat.solved.phases.activity(kelvin, time),
                    austenite = heat.solved.phases.austenite(kelvin, time),
                    unheld = heat.richer.at_points(surplus(model, error), 0);
  double weight = 0;
  for (const int cell : model.points.cells())
    for (std::size_t p = model.points.first(cell), end = p + model.points.n_per_cell(); p < end; ++p)
    {
      shares[cell] += model.points.volume(p) * activity[p] * std::abs(unheld[p]);
      weight += model.points.volume(p) * (activity[p] + least_activity * austenite[p]);
    }
  return scaled(relative(safety_factor, ranks::sum(weight)), std::move(shares));
}
} // namespace

FieldEstimate::FieldEstimate(Model &model, double peak_power)
    : error(model.field->estimate_error()), medium(model.field->medium()), ports(model.field->solution().ports),
      power(whole_power(model.points, model.loss_density())),
      weight(100 * power < peak_power ? 100 * power / peak_power : 1)
{
  for (const std::vector<double> *errors : {&error.powers, &error.coils})
    for (const double one : *errors)
      refinable = std::max(refinable, safety_factor * weight * one);
  refinable = std::max(refinable, safety_factor * weight * error.inductances);
  stray = safety_factor * weight * error.stray;
  relative = refinable + fixed_error(model.mesh);
  if (model.heat)
    for (const int region : model.problem.heat->regions)
      heated_power = std::max(heated_power, safety_factor * weight * error.powers[region]);
}

double FieldEstimate::age(const Model &model) const
{
  const std::vector<CoilState> &now = model.field->solution().ports;
  Complex product = 0;
  double squares = 0, present_squares = 0;
  for (std::size_t c = 0; c < std::min(ports.size(), now.size()); ++c)
  {
    product += std::conj(ports[c].current) * now[c].current;
    squares += std::norm(ports[c].current);
    present_squares += std::norm(now[c].current);
  }
  const double turn =
      squares * present_squares > 0 ? std::sqrt(std::abs(1 - std::norm(product) / (squares * present_squares))) : 0;
  const double growth =
      weight < 1 ? std::max(0.0, whole_power(model.points, model.loss_density()) / power - 1) / 10 : 0;
  return medium.distance(model.field->medium(), model.loss_density()) + turn + growth;
}

void FieldEstimate::enrich(const Model &model, PointValues &loss_density) const
{
  add(loss_density, power > 0 ? whole_power(model.points, loss_density) / power : 0, error.loss_density);
}

TemperatureEstimate::TemperatureEstimate(const Model &model, const RealVector &solved, const RealVector &richer,
                                         double time, const Targets &targets)
    : readings(model.heat->thermometer.read(model.heat->solved, solved)),
      differences(difference(model.heat->thermometer.read(model.heat->richer, richer).all(), readings.all())),
      error(difference(richer, model.heat->embedding(solved))), fixed(fixed_error(model.mesh) * targets.rise),
      kelvin(safety_factor * largest(differences) + fixed),
      transformation_shares(shares_in_transformation(model, solved, error, time))
{
  in_transformation = total(transformation_shares);
}

double TemperatureEstimate::lasting(Model &model, double seconds) const
{
  HeatEquation &richer = model.heat->richer;
  return safety_factor * largest(model.heat->thermometer.effects(richer, richer.worn_down(error, seconds), readings));
}

std::vector<EstimatedReading> TemperatureEstimate::with_time_errors(const std::vector<double> &of_steps) const
{
  const std::vector<double> values = readings.all();
  std::vector<EstimatedReading> result;
  for (std::size_t i = 0; i < values.size(); ++i)
    result.push_back({values[i], differences[i] + of_steps[i],
                      std::hypot((safety_factor - 1) * differences[i], (time_safety_factor - 1) * of_steps[i]) + fixed,
                      safety_factor * std::abs(differences[i]) + fixed, time_safety_factor * std::abs(of_steps[i])});
  return result;
}

std::vector<double> indicators(Model &model, const Targets &targets, const std::optional<FieldEstimate> &field,
                               const std::optional<TemperatureEstimate> &temperature, double horizon)
{
  const Stopwatch stopwatch(Activity::estimate);
  std::vector<double> shares(model.mesh.n_cells());
  FieldGoal goal;
  if (temperature)
  {
    // The dual is the rise of the readings for each watt put in at a place. It weighs the heat equation's error, and
    // that of the loss density too.
    HeatModel &heat = *model.heat;
    const auto dual = [&](HeatEquation &equation) {
      return equation.solve_linearised(1 / horizon, heat.thermometer.functional(equation, temperature->readings), 1e-5);
    };
    const RealVector richer_dual = dual(heat.richer);
    const std::vector<double> of_dual =
        heat.richer.cell_norms(1 / horizon, difference(richer_dual, heat.embedding(dual(heat.solved))));
    const std::vector<double> of_solution = heat.richer.cell_norms(1 / horizon, surplus(model, temperature->error));
    for (std::size_t cell = 0; cell < shares.size(); ++cell)
      shares[cell] = (safety_factor * of_solution[cell] * of_dual[cell] + temperature->transformation_shares[cell]) /
                     targets.space;
    goal.loss_density = heat.richer.at_points(scaled(1 / targets.space, richer_dual), 0);
  }
  if (field)
  {
    goal.coils = 1 / targets.field;
    goal.stray = 1 / model.problem.mesh.stray_tolerance;
    for (int region = 0; region < static_cast<int>(model.problem.regions.size()); ++region)
      goal.powers.push_back(1 / (is_heated(model.problem, region) ? targets.heated_power() : targets.field));
    const std::vector<double> of_field = model.field->indicators(field->error, goal);
    shares.resize(of_field.size());
    add(shares, safety_factor * field->weight, of_field);
  }
  return shares;
}
} // namespace eddyheat
