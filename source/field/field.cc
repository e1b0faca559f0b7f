#include <eddyheat/field/field.h>

#include <numeric>

namespace eddyheat
{
namespace
{
/// A power is measured against itself, but against no less than a millionth of the sum of all.
std::vector<double> power_scales(const std::vector<double> &powers)
{
  const double least = 1e-6 * std::accumulate(powers.begin(), powers.end(), 0.0);
  std::vector<double> scales = powers;
  for (double &scale : scales)
    scale = std::max(scale, least);
  return scales;
}

/// A coil that hardly couples to the others has next to no voltage or current, so it is measured against no less than
/// a thousandth of the largest.
double coil_scale(const std::vector<CoilState> &coils, std::size_t coil, Complex CoilState::*quantity)
{
  double scale = std::abs(coils[coil].*quantity);
  for (const CoilState &other : coils)
    scale = std::max(scale, 1e-3 * std::abs(other.*quantity));
  return scale;
}

template <class Number>
Number relative(Number value, double scale)
{
  return scale > 0 ? value / scale : Number();
}
} // namespace

Field::Field(const Case &problem, const MaterialPoints &points)
    : problem(problem), points(points), tolerance(problem.mesh.tolerance), windings(problem, points), circuit(problem),
      equations(problem, points, windings),
      // A product with the matrix costs about as much as an iteration in 2D, and a small part of one in 3D.
      recent(circuit.patterns().size(), RecentSolutions(problem.dimension == Dimension::three_d ? 8 : 2))
{
}

double Field::drift(const PointValues &temperature, double time) const
{
  return medium().distance(Medium(problem, points, windings, temperature, time), present.loss_density);
}

bool Field::follow(const PointValues &temperature, double time, double allowed_drift)
{
  Medium medium(problem, points, windings, temperature, time);
  if (equations.has_medium() && equations.medium().distance(medium, present.loss_density) <= allowed_drift)
    return false;
  equations.set_medium(std::move(medium), present.loss_density);
  for (double accuracy = HUGE_VAL; accuracy > 2 * accuracy_needed();)
  {
    accuracy = accuracy_needed();
    of_patterns.clear();
    for (std::size_t k = 0; k < recent.size(); ++k)
      of_patterns.push_back(equations.solve(equations.solved().source(circuit.patterns()[k]), accuracy, recent[k]));
    present = combine(equations.solved(), of_patterns);
  }
  extended = equations.solved().space().extend(present.unknowns);
  return true;
}

/// A relative error ε in the energy norm can change a power by 2ε over the root of its share in the apparent power.
double Field::accuracy_needed() const
{
  double apparent_power = 0, least_share = present.coils.empty() ? 0.03 : 1;
  for (const CoilState &coil : present.coils)
    apparent_power += std::abs(coil.current * coil.voltage) / 2;
  const std::vector<double> scales = power_scales(present.powers);
  for (std::size_t region = 0; region < scales.size(); ++region)
    if (present.powers[region] > 0)
      least_share = std::min(least_share, scales[region] / apparent_power);
  return std::max(1e-12, 0.05 * tolerance * std::sqrt(least_share));
}

FieldSolution Field::combine(const FieldEquations::Level &level, const std::vector<ComplexVector> &solutions) const
{
  const Medium &medium = equations.medium();
  const double omega = medium.angular_frequency();
  const std::vector<double> resistances = points.integrals(medium.winding_loss, problem.regions.size());
  std::vector<Circuit::PerCoil> voltages;
  for (std::size_t k = 0; k < solutions.size(); ++k)
  {
    Circuit::PerCoil &voltage = voltages.emplace_back();
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
    {
      voltage.push_back(Complex(0, omega) * bilinear(level.sources[c], solutions[k]));
      for (const CoilPart &part : problem.coils[c].parts)
        voltage[c] += resistances[part.region] * circuit.patterns()[k][c];
    }
  }
  const Circuit::Solution mixture = circuit.solve(voltages);

  FieldSolution result{ComplexVector(level.space().n_owned()), PointValues(points.size()), {}, mixture.coils};
  for (std::size_t k = 0; k < solutions.size(); ++k)
    add(result.unknowns, mixture.shares[k], solutions[k]);
  const ComplexVector all = level.space().extend(result.unknowns);
  for (const int cell : points.cells())
  {
    const std::size_t first = points.first(cell);
    if (medium.on(cell).conductivity != nullptr)
      level.formulation->squared_potential(cell, level.space().read(cell, all).data(), &result.loss_density[first]);
    const Windings::Part *part = windings.part(points.mesh().cell(cell).region);
    const double squared_current = part != nullptr ? std::norm(result.coils[part->coil].current) : 0;
    for (std::size_t p = first; p < first + points.n_per_cell(); ++p)
      result.loss_density[p] =
          (medium.conductivity[p] * omega * omega * result.loss_density[p] + medium.winding_loss[p] * squared_current) /
          2;
  }
  result.powers = points.integrals(result.loss_density, problem.regions.size());
  if (!std::isfinite(std::accumulate(result.powers.begin(), result.powers.end(), 0.0)))
    throw RunError("the field is not finite. Look for extreme drives, sizes or properties.");
  return result;
}

FieldError Field::estimate_error()
{
  std::vector<ComplexVector> richer_solutions;
  for (std::size_t k = 0; k < of_patterns.size(); ++k)
  {
    richer_solutions.push_back(
        equations.error(of_patterns[k], equations.richer().source(circuit.patterns()[k]), 3 * accuracy_needed()));
    add(richer_solutions.back(), 1.0, equations.embedding()(of_patterns[k]));
  }
  const FieldSolution richer = combine(equations.richer(), richer_solutions);
  richer_solutions.clear();

  FieldError error;
  error.loss_density = difference(richer.loss_density, present.loss_density);
  error.cell_norms = equations.cell_norms(difference(richer.unknowns, equations.embedding()(present.unknowns)));
  const std::vector<double> scales = power_scales(richer.powers);
  for (std::size_t region = 0; region < scales.size(); ++region)
    error.powers.push_back(relative(std::abs(richer.powers[region] - present.powers[region]), scales[region]));
  for (std::size_t c = 0; c < present.coils.size(); ++c)
  {
    const auto change = [&](Complex CoilState::*quantity)
    { return relative(richer.coils[c].*quantity - present.coils[c].*quantity, coil_scale(richer.coils, c, quantity)); };
    // The sum bounds the impedance's relative error too.
    error.coils.push_back(std::abs(change(&CoilState::voltage)) + std::abs(change(&CoilState::current)));
  }
  return error;
}

std::vector<double> Field::indicators(const FieldError &error, const FieldGoal &goal)
{
  // The dual's source is the goal's derivative. That of the loss ½σω²|A|² is σω² conj(A), that of a voltage jω times
  // the coil's source; a voltage is taken in the phase of the reactive power, which adds to the loss's dual.
  const Medium &medium = equations.medium();
  const double omega = medium.angular_frequency();
  const std::vector<double> scales = power_scales(present.powers);
  ComplexVector conjugated = equations.embedding()(present.unknowns);
  for (Complex &entry : conjugated)
    entry = std::conj(entry);
  const FieldEquations::Level &richer = equations.richer();
  std::vector<double> weighted(points.n_per_cell());
  const auto weighted_mass = [&](int cell, const Complex *in, Complex *out)
  {
    if (medium.on(cell).conductivity == nullptr)
      return;
    const int region = points.mesh().cell(cell).region;
    for (std::size_t q = 0, p = points.first(cell); q < weighted.size(); ++q, ++p)
      weighted[q] = medium.conductivity[p] * (relative(goal.powers[region], scales[region]) +
                                              (goal.loss_density.empty() ? 0 : std::abs(goal.loss_density[p])));
    richer.formulation->apply(cell, {nullptr, weighted.data(), omega * omega}, in, out);
  };
  ComplexVector source = richer.space().apply(conjugated, weighted_mass);
  for (std::size_t c = 0; c < present.coils.size(); ++c)
    add(source,
        relative(std::polar(goal.coils * omega, -std::arg(present.coils[c].current)),
                 coil_scale(present.coils, c, &CoilState::voltage)),
        richer.sources[c]);

  RecentSolutions none(0);
  const ComplexVector dual = equations.solve(equations.embedding().transposed(source), 3e-3, none);
  std::vector<double> products = equations.cell_norms(equations.error(dual, source, std::nullopt));
  for (std::size_t cell = 0; cell < products.size(); ++cell)
    products[cell] *= error.cell_norms[cell];
  return products;
}

std::vector<FieldSample> Field::sample(int cell, const Grid &unit_points, const std::vector<double> &temperature,
                                       double time) const
{
  const FieldEquations::Level &level = equations.solved();
  const std::vector<FieldValue> values =
      level.formulation->sample(cell, level.space().read(cell, extended).data(), unit_points);
  const CellShape shape = points.mesh().shape(cell);
  const std::vector<Vec3> positions = shape.positions(unit_points);
  const Vec3 middle = shape.positions(grid(shape.dim, {0.5}))[0];
  const Cell &own = points.mesh().cell(cell);
  const bool eddy_currents = medium().on(cell).conductivity != nullptr;
  const bool conducts = own.region != air_region && problem.regions[own.region].material.conducts();

  std::vector<FieldSample> samples(values.size());
  for (std::size_t q = 0; q < values.size(); ++q)
  {
    const Conditions at{temperature[q], time, problem.electromagnetics->frequency,
                        to_space(problem.dimension, positions[q])};
    FieldSample &sample = samples[q];
    sample.flux_density = values[q].flux_density;
    double conductivity = conducts ? problem.regions[own.region].material.conductivity(at) : 0;
    if (eddy_currents)
    {
      for (int d = 0; d < 3; ++d)
        sample.current_density[d] = Complex(0, -medium().angular_frequency() * conductivity) * values[q].potential[d];
      sample.skin_depth = conductivity > 0 ? problem.regions[own.region].material.skin_depth(at) : 0;
    }
    else if (conducts)
      conductivity *= problem.coils[windings.part(own.region)->coil].fill_factor;
    // A winding's current jumps on the faces of the cells that follow it, so a little within decides.
    const Vec3 within = to_space(problem.dimension, 0.999 * positions[q] + 0.001 * middle);
    for (std::size_t c = 0; c < problem.coils.size(); ++c)
      for (const CoilPart &part : problem.coils[c].parts)
      {
        Vec3 density = windings.current_density(part.region, own, at.place);
        if (density == Vec3{} || own.region != part.region)
          density = windings.current_density(part.region, own, within);
        for (int d = 0; d < 3; ++d)
          sample.current_density[d] += density[d] * present.coils[c].current;
      }
    sample.loss_density = relative(squared_magnitude(sample.current_density) / 2, conductivity);
  }
  return samples;
}
} // namespace eddyheat
