#include <eddyheat/field/spectrum.h>

namespace eddyheat
{
namespace
{
constexpr int first_order = 7, last_order = 255;

/// The tail is extrapolated, and its error estimate must bound it.
constexpr double caution = 1.5;

bool holds(const std::vector<FrequencyComponent> &tones, int order)
{
  return any_of(tones, [order](const FrequencyComponent &tone) { return tone.order == order; });
}

/// The harmonics of an octave.
struct Band
{
  double figure = 0, weight = 0, squared_orders = 0;

  double gain() const { return figure / weight; }
  double order() const { return std::sqrt(squared_orders / weight); }
};
} // namespace

Spectrum::Spectrum(const Case &problem) : problem(problem)
{
  for (const Coil &coil : problem.coils)
  {
    if (coil.waveform.is_sine())
      continue;
    weights.resize(Waveform::highest_order + 1);
    for (int order = 1; order <= Waveform::highest_order; ++order)
      // A loss grows at most with the square of the frequency.
      if (const double square = std::norm(coil.waveform.harmonic(order));
          order == 1 || square * order * order > 1e-3 * problem.mesh.tolerance)
        weights[order] += square;
  }
}

void Spectrum::append(std::vector<FrequencyComponent> &tones, int order) const
{
  if (weights[order] > 0 && !holds(tones, order) && (tones.size() < most_tones || !problem.saturates()))
    tones.push_back({0, order});
}

std::vector<FrequencyComponent> Spectrum::first_tones() const
{
  const Electromagnetics &settings = *problem.electromagnetics;
  std::vector<FrequencyComponent> tones;
  for (int listed = 0; listed < static_cast<int>(settings.frequencies.size()); ++listed)
    for (const int order : settings.harmonics)
      if (order == 1 || problem.saturates())
        tones.push_back({listed, order});
  for (int order = 2; is_endless() && order <= first_order; ++order)
    append(tones, order);
  return tones;
}

/// The order up to which all of the waveforms' harmonics are among the tones.
int Spectrum::highest_driven(const std::vector<FrequencyComponent> &tones) const
{
  int highest = 1;
  for (int order = 2; order <= last_order && (weights[order] == 0 || holds(tones, order)); ++order)
    highest = weights[order] > 0 ? order : highest;
  return highest;
}

/// The sum of a figure that is quadratic in the drive, given for each tone, over the harmonics above an order.
double Spectrum::rest_of(const std::vector<FrequencyComponent> &tones, const std::vector<double> &figures,
                         int beyond) const
{
  const int highest = highest_driven(tones);
  std::array<Band, 2> bands{};
  for (std::size_t k = 0; k < tones.size(); ++k)
    if (const int order = tones[k].order; order <= highest && 4 * order > highest && weights[order] > 0)
    {
      Band &band = bands[2 * order > highest ? 0 : 1];
      band = {band.figure + figures[k], band.weight + weights[order],
              band.squared_orders + weights[order] * order * order};
    }
  const auto &[top, below] = bands;
  if (!(top.figure > 0))
    return 0;
  const double exponent =
      below.figure > 0
          ? std::clamp(std::log(top.gain() / below.gain()) / std::log(top.order() / below.order()), -4.0, 2.0)
          : 2;
  double sum = 0;
  for (int order = beyond + 1; order <= Waveform::highest_order; ++order)
    if (weights[order] > 0)
      sum += weights[order] * std::pow(order / top.order(), exponent);
  return top.gain() * sum;
}

double Spectrum::power_error(const std::vector<FrequencyComponent> &tones, const FieldSolution &solution,
                             int beyond) const
{
  const std::size_t n_coils = solution.totals.size();
  const std::vector<double> scales = power_scales(solution.powers);
  std::vector<double> figures(tones.size());
  double error = 0;
  // Saturation moves loss from one harmonic to another, so only the sources tell what the drive's own bring in.
  for (std::size_t region = 0; region < scales.size() && !problem.saturates(); ++region)
  {
    for (std::size_t k = 0; k < tones.size(); ++k)
      figures[k] = solution.tone_powers[k][region];
    error = std::max(error, relative(rest_of(tones, figures, beyond), scales[region]));
  }
  for (std::size_t c = 0; c < n_coils; ++c)
  {
    for (std::size_t k = 0; k < tones.size(); ++k)
      figures[k] = std::abs(source_power(solution.ports[k * n_coils + c]));
    const CoilTotals &coil = solution.totals[c];
    error = std::max(error, relative(rest_of(tones, figures, beyond),
                                     std::max(std::abs(coil.power), 1e-3 * coil.current * coil.voltage)));
  }
  return caution * error;
}

std::vector<RmsFactors> Spectrum::add_rest(const std::vector<FrequencyComponent> &tones, FieldSolution &solution) const
{
  const std::size_t n_coils = solution.totals.size();
  std::vector<RmsFactors> factors(n_coils);
  if (!is_endless())
    return factors;
  const int highest = highest_driven(tones);
  solution.other_error += power_error(tones, solution, highest);
  for (std::size_t c = 0; c < n_coils; ++c)
  {
    const auto complete = [&](double &total, Complex CoilState::*quantity)
    {
      std::vector<double> squares;
      for (std::size_t k = 0; k < tones.size(); ++k)
        squares.push_back(std::norm(solution.ports[k * n_coils + c].*quantity));
      const double factor = std::sqrt(1 + relative(rest_of(tones, squares, highest), total * total));
      total *= factor;
      return factor;
    };
    CoilTotals &coil = solution.totals[c];
    factors[c] = {complete(coil.current, &CoilState::source_current),
                  complete(coil.voltage, &CoilState::source_voltage)};
    complete(coil.winding_current, &CoilState::current);
  }
  return factors;
}

bool Spectrum::extend(std::vector<FrequencyComponent> &tones, const FieldSolution &solution, double allowed_error,
                      double least_order) const
{
  if (!is_endless())
    return false;
  const int highest = highest_driven(tones);
  if (least_order <= highest && power_error(tones, solution, highest) <= allowed_error)
    return false;
  const int reach = problem.saturates() ? 3 * highest / 2 : 4 * highest;
  // The forecast is trusted only so far. It aims lower than it must, since the materials will change.
  const std::vector<FrequencyComponent> known = tones;
  for (int order = highest + 1; order <= last_order && (order <= reach || tones.size() == known.size()); ++order)
  {
    if (weights[order] == 0)
      continue;
    append(tones, order);
    if (order >= least_order && power_error(known, solution, order) <= 0.7 * allowed_error)
      break;
  }
  return tones.size() > known.size();
}
} // namespace eddyheat
