#include <eddyheat/materials/magnetic/harmonics_correction.h>

#include <cmath>

namespace eddyheat
{
namespace
{
/// A square curve needs 0.89 and 0.32 in a half space. A plate that the flux just fills asks for a deep, narrow dip of
/// the ratio, with which B would fall.
constexpr double least_ratio = 0.87, greatest_ratio = 1.3, greatest_lag = 0.7;

/// Whether the curve is straight up to there, within half a per cent. The harmonics' loss goes with the square of that.
bool is_straight(const PolygonalCurve &curve, double field_strength)
{
  const double initial = curve.at(0).slope;
  for (std::size_t i = 1; i < curve.field_strengths.size() && curve.field_strengths[i] <= field_strength; ++i)
    if (std::abs(curve.flux_densities[i] / (initial * curve.field_strengths[i]) - 1) > 0.005)
      return false;
  return true;
}
} // namespace

double HarmonicsCorrection::node(std::size_t index)
{
  return std::ldexp(weakest * (1 + std::ldexp(static_cast<double>(index % (1 << bits)), -bits)),
                    static_cast<int>(index >> bits));
}

/// With the harmonic mean of the chords as each slope, so that no cubic overshoots, and a lag stays positive.
void HarmonicsCorrection::interpolate(const std::vector<double> &values, int part)
{
  const auto at_node = [&](std::size_t k) -> ValueAndSlope
  {
    if (k == 0 || k == n_pieces)
      return {values[k], 0};
    const double left = (values[k] - values[k - 1]) / std::log(node(k) / node(k - 1)),
                 right = (values[k + 1] - values[k]) / std::log(node(k + 1) / node(k));
    return {values[k], left * right > 0 ? 2 * left * right / (left + right) / node(k) : 0};
  };
  ValueAndSlope left = at_node(0);
  for (std::size_t k = 0; k < n_pieces; ++k)
  {
    const ValueAndSlope right = at_node(k + 1);
    const Cubic cubic = cubic_between(left, right, node(k + 1) - node(k));
    for (std::size_t power = 0; power < cubic.size(); ++power)
      pieces[k][power][part] = cubic[power];
    left = right;
  }
  pieces.back()[0][part] = values.back();
}

HarmonicsCorrection::HarmonicsCorrection()
{
  pieces.fill({Pair{1, 0}});
}

// The flux under a surface field depends on the permeability in that field and in weaker ones, with a weight that falls
// about exponentially in ln H. Each round inverts that: a node's change is the one that would mend its own flux if all
// nodes changed alike, plus its derivative by ln H times the weight's mean reach.
HarmonicsCorrection::HarmonicsCorrection(const PolygonalCurve &curve, const std::function<double(double)> &fundamental,
                                         const CrossSection &section)
    : HarmonicsCorrection()
{
  constexpr int first_steps = 4, n_rounds = 7;
  constexpr double damping = 0.7;
  std::vector<double> ratios(n_pieces + 1, 1), lags(n_pieces + 1, 0);
  const auto permeability = [&](double field_strength)
  {
    field_strength = std::max(field_strength, weakest);
    const Value own = (*this)(Position(field_strength));
    return fundamental(field_strength) / field_strength * own.ratio.value *
           Complex(std::sqrt(1 - own.lag.value * own.lag.value), -own.lag.value);
  };

  std::size_t first = 1;
  while (first <= n_pieces && is_straight(curve, node(first)))
    ++first;
  std::vector<SkinProblem> problems;
  std::vector<Complex> wanted;
  for (std::size_t k = first; k <= n_pieces; ++k)
  {
    SkinProblem &problem = problems.emplace_back(curve, section, node(k));
    for (int step = 0; step < first_steps; ++step)
      problem.improve_phasor(permeability);
    wanted.push_back(problem.time_domain_flux());
  }

  for (int round = 0; round < n_rounds; ++round)
  {
    std::vector<Complex> misses(n_pieces + 1), sensitivities(n_pieces + 1, 1), changes(n_pieces + 1);
    for (std::size_t k = first; k <= n_pieces; ++k)
    {
      problems[k - first].improve_phasor(permeability);
      const SkinProblem::Flux flux = problems[k - first].improve_phasor(permeability);
      sensitivities[k] = flux.sensitivity;
      misses[k] = (wanted[k - first] - flux.value) / flux.sensitivity;
      changes[k] = damping * (misses[k] + flux.reach * (misses[k] - misses[k - 1]) / std::log(node(k) / node(k - 1)));
    }
    // B must rise with H, which at the knee of a square curve it would not. There the lag alone keeps the loss.
    for (std::size_t k = n_pieces; k > 0; --k)
    {
      const double ratio = ratios[k] * (1 + changes[k].real());
      const double most = k == n_pieces
                              ? greatest_ratio
                              : ratios[k + 1] * std::pow(fundamental(node(k + 1)) / fundamental(node(k)), 0.7);
      ratios[k] = std::clamp(std::min(ratio, most), least_ratio, greatest_ratio);
      const double for_loss = (1 - ratios[k] / ratio) * std::clamp(-std::tan(std::arg(sensitivities[k])), 0.0, 2.0);
      lags[k] = std::clamp(lags[k] - changes[k].imag() + for_loss, 0.0, greatest_lag);
    }
    interpolate(ratios, 0);
    interpolate(lags, 1);
  }
}
} // namespace eddyheat
