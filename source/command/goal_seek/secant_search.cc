#include <eddyheat/command/goal_seek/secant_search.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/command/studies/notation.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace eddyheat::design
{
namespace
{
/// A run far from the start may take very long, so an open search goes out by steps, and no further than its reach.
constexpr double largest_step = 5, reach = 1000;
constexpr double infinity = std::numeric_limits<double>::infinity();

bool same_sign(double a, double b)
{
  return (a > 0 && b > 0) || (a < 0 && b < 0);
}

double middle(double a, double b)
{
  return same_sign(a, b) ? a * std::sqrt(b / a) : a / 2 + b / 2;
}

bool is_between(double x, double a, double b)
{
  return x > std::min(a, b) && x < std::max(a, b);
}
} // namespace

void SecantSearch::add(const Trial &trial)
{
  made.push_back(trial);
  decide();
  const std::size_t failed = made.size() - successes().size();
  if (state == Verdict::searching && (failed >= most_failures || made.size() >= most_trials))
    state = failed >= most_failures ? Verdict::failing : Verdict::exhausted;
  // A hit is followed by one more trial only for the slope, and stands whatever comes of that.
  if (const std::optional<std::size_t> best = nearest();
      best && made.size() > 1 && miss(made[*best]) <= made[*best].tolerance)
    state = Verdict::found;
}

void SecantSearch::decide()
{
  const std::vector<Trial> good = successes();
  if (settings.end && made.size() == 1)
    wanted = *settings.end;
  else if (good.empty())
    without_success();
  else if (good.size() == 1)
    from_one(good[0]);
  else if (const std::optional<std::pair<Trial, Trial>> ends = bracket())
    within(ends->first, ends->second);
  else
    beyond(good);
}

void SecantSearch::without_success()
{
  const double start = settings.start;
  if (made.size() >= 5)
    state = Verdict::failing;
  else if (settings.end)
  {
    const double centre = middle(start, *settings.end);
    propose(made.size() == 2 ? centre : middle(centre, made.size() == 3 ? start : *settings.end), Verdict::failing);
  }
  else
  {
    const double size = made.size() < 3 ? 2 : 4, factor = made.size() % 2 == 1 ? 1 / size : size;
    propose(start == 0 ? factor : start * factor, Verdict::failing);
  }
}

void SecantSearch::from_one(const Trial &only)
{
  if (settings.end)
  {
    // All others have failed. The widest gap beside this one is the best hope.
    const std::vector<double> below = failures(only.x, -infinity), above = failures(only.x, infinity);
    const double low = below.empty() ? only.x : below[0], high = above.empty() ? only.x : above[0];
    return propose(middle(only.x, only.x - low > high - only.x ? low : high), Verdict::failing);
  }
  const double ratio = (settings.goal - settings.baseline) / (*only.y - settings.baseline);
  if (settings.exponent != 0 && is_power_law({only}) && miss(only) > only.tolerance)
    return step_out(only, only.x * std::pow(ratio, 1 / settings.exponent));
  const double step = std::max(only.x == 0 ? 1 : 0.2 * std::abs(only.x), settings.whole ? 1.0 : 0.0);
  const bool upwards = failures(only.x, infinity).size() <= failures(only.x, -infinity).size();
  step_out(only, only.x + (upwards ? step : -step));
}

void SecantSearch::within(const Trial &low, const Trial &high)
{
  const std::vector<double> failed = failures(low.x, high.x);
  if (failed.empty() && is_jump(low, high))
  {
    state = Verdict::jumped_over;
    return;
  }
  std::vector<Trial> points = successes();
  boost::stable_sort(points, by([this](const Trial &trial) { return miss(trial); }));
  points.resize(std::min<std::size_t>(points.size(), 3));
  double x = interpolate(points, is_power_law(points));
  if (!is_between(x, low.x, high.x))
    x = interpolate({low, high}, is_power_law({low, high}));

  if (!failed.empty() && (!made.back().y || !(is_between(x, low.x, failed[0]) || is_between(x, failed.back(), high.x))))
    return propose(failed[0] - low.x > high.x - failed.back() ? middle(low.x, failed[0])
                                                              : middle(failed.back(), high.x),
                   Verdict::failing);

  double earlier = infinity;
  for (std::size_t k = 0; k + 2 < made.size(); ++k)
    earlier = std::min(earlier, miss(made[k]));
  const bool is_slow = std::min(miss(low), miss(high)) > earlier / 2 && made.size() > 3;
  if (is_slow || !is_between(x, low.x, high.x))
    x = middle(low.x, high.x);
  if (settings.whole && high.x - low.x >= 2)
    x = std::clamp(x, low.x + 1, high.x - 1);
  propose(x, failed.empty() ? Verdict::jumped_over : Verdict::failing);
}

void SecantSearch::beyond(const std::vector<Trial> &good)
{
  const auto nearer = by([this](const Trial &trial) { return miss(trial); });
  const auto [best, worst] = std::minmax_element(good.begin(), good.end(), nearer);
  const bool is_flat = miss(*worst) - miss(*best) <= 0.1 * best->tolerance;
  if (!is_flat && best != good.begin() && best != good.end() - 1)
    return at_turn(best[-1], *best, best[1]);

  const Trial &low = good.front(), &high = good.back();
  if (settings.end)
  {
    // Beside an end that failed there is still room, and between two that did not there may be an extremum.
    for (const Trial *edge : {&low, &high})
      if (const std::vector<double> failed = failures(edge->x, edge == &low ? -infinity : infinity);
          !failed.empty() && (is_flat || edge == &*best))
      {
        const std::vector<Trial> pair{*edge, edge == &low ? edge[1] : edge[-1]};
        const double x = interpolate(pair, is_power_law(pair));
        return step_out(*edge, is_between(x, edge->x, failed.back()) ? x : failed.back());
      }
    if (good.size() == 2)
      return propose(middle(low.x, high.x), Verdict::not_bracketed);
    state = Verdict::not_bracketed;
    return;
  }
  if (is_flat)
    return widen(Verdict::flat);

  const std::vector<Trial> pair{*best, best == good.begin() ? best[1] : best[-1]};
  const double straight = interpolate(pair, false), span = high.x - low.x;
  double x = is_power_law(pair) ? interpolate(pair, true) : straight;
  const bool near_zero = std::abs(x) < std::abs(best->x) / largest_step || !same_sign(x, best->x);
  if (best->x == 0 || (settings.any_sign && near_zero && !same_sign(straight, best->x)))
  {
    const double most = std::max(largest_step * span, 2 * std::abs(best->x));
    x = std::clamp(straight, settings.any_sign ? best->x - most : 0, best->x + most);
  }
  else
    x = best->x * std::clamp(x / best->x, 1 / largest_step, largest_step);
  if (!std::isfinite(x) || std::abs(x) > reach * scale() || (x != 0 && near_zero && std::abs(x) < scale() / reach))
    state = Verdict::out_of_reach;
  else
    step_out(*best, settings.whole && std::abs(x - best->x) < 1 ? best->x + (best == good.begin() ? -1 : 1) : x);
}

/// The top of the parabola through the three, or a point in the wider half if that promises nothing new.
void SecantSearch::at_turn(const Trial &low, const Trial &best, const Trial &high)
{
  const double left = best.x - low.x, right = high.x - best.x;
  const double fall = (miss(low) - miss(best)) / left, rise = (miss(high) - miss(best)) / right;
  const double shift = (fall * right - rise * left) / (2 * (fall + rise));
  // Near its top a peak is round, so it stays below the lines through the three. On a resonance's flanks it does not.
  const bool is_near_top = std::max(fall * left, rise * right) < 0.2 * std::abs(*best.y - settings.baseline);
  const bool hopeless = is_near_top && miss(best) - std::max(fall * right, rise * left) > best.tolerance;
  const Verdict otherwise = settings.end ? Verdict::not_bracketed : Verdict::out_of_reach;
  if (++turns > 12 || (hopeless && turns > 2))
    widen(otherwise);
  else if (is_near_top && std::abs(shift) > 0.05 * std::max(left, right) && made.back().y)
    propose(best.x + shift, otherwise);
  else
    propose(middle(best.x, left > right ? low.x : high.x), otherwise);
}

/// Where nothing shows the way, an open search looks further out, on each side in turn.
void SecantSearch::widen(Verdict otherwise)
{
  if (settings.end || ++widenings > 4)
  {
    state = otherwise;
    return;
  }
  const std::vector<Trial> good = successes();
  const Trial &low = good.front(), &high = good.back();
  const bool upwards = widenings % 2 == 1 || (low.x == 0 && !settings.any_sign);
  const Trial &edge = upwards ? high : low;
  if (same_sign(low.x, high.x))
    step_out(edge, upwards == (edge.x > 0) ? 3 * edge.x : edge.x / 3);
  else
    step_out(edge, (upwards ? 3 : -3) * std::max(-low.x, high.x));
}

/// One failure on the way may be chance, so a later step may pass it. Two are a wall.
void SecantSearch::step_out(const Trial &from, double x)
{
  if (from.x != 0 && same_sign(x, from.x))
    x = from.x * std::clamp(x / from.x, 1 / largest_step, largest_step);
  const std::vector<double> failed = failures(from.x, x > from.x ? infinity : -infinity);
  if (!failed.empty() && !is_between(x, from.x, from.x + 0.99 * (failed[0] - from.x)))
  {
    if (failed.size() > 1 || !made.back().y || settings.end)
      x = middle(from.x, failed[0]);
    else if (std::abs(x - failed[0]) < 0.05 * std::abs(failed[0] - from.x))
      x = failed[0] + 0.05 * (failed[0] - from.x);
  }
  const bool at_wall = failed.size() > 1 && std::abs(failed[0] - from.x) < 0.01 * std::abs(from.x);
  if (at_wall && miss(from) > 0.1 * std::abs(*from.y - settings.baseline))
    state = Verdict::failing;
  else
    propose(x, failed.empty() ? Verdict::out_of_reach : Verdict::failing);
}

void SecantSearch::propose(double x, Verdict otherwise)
{
  const double gap = min_over(made, [x](const Trial &trial) { return std::abs(x - trial.x); });
  wanted = settings.whole ? std::round(x) : shortest_near(x, std::min(1e-3 * gap, 2e-6 * std::abs(x)));
  if (!std::isfinite(wanted) || any_of(made, [this](const Trial &trial) { return trial.x == wanted; }))
    state = otherwise;
}

std::optional<std::size_t> SecantSearch::nearest() const
{
  const auto rank = [this](const Trial &trial) { return std::pair(miss(trial) > trial.tolerance, miss(trial)); };
  const auto best = boost::min_element(made, by(rank));
  return best != made.end() && best->y ? std::optional<std::size_t>(best - made.begin()) : std::nullopt;
}

std::optional<std::pair<SecantSearch::Trial, SecantSearch::Trial>> SecantSearch::bracket() const
{
  const std::vector<Trial> good = successes();
  std::optional<std::pair<Trial, Trial>> ends;
  for (std::size_t k = 1; k < good.size(); ++k)
    if ((*good[k - 1].y < settings.goal) != (*good[k].y < settings.goal) &&
        (!ends || good[k].x - good[k - 1].x < ends->second.x - ends->first.x))
      ends = {good[k - 1], good[k]};
  return ends;
}

std::optional<double> SecantSearch::slope(double noise) const
{
  const Trial &best = made.at(nearest().value());
  const auto rank = [&](const Trial &trial)
  {
    const double change = std::abs(*trial.y - *best.y);
    return change > 10 * noise ? std::pair(0, std::abs(trial.x - best.x)) : std::pair(1, -change);
  };
  const std::vector<Trial> good = successes();
  const Trial &other = *boost::min_element(good, by(rank));
  if (std::abs(*other.y - *best.y) <= 2 * noise)
    return std::nullopt;
  if (!is_power_law({best, other}))
    return (*other.y - *best.y) / (other.x - best.x);
  const double rise = *best.y - settings.baseline;
  return std::log((*other.y - settings.baseline) / rise) / std::log(other.x / best.x) * rise / best.x;
}

double SecantSearch::miss(const Trial &trial) const
{
  return trial.y ? std::abs(*trial.y - settings.goal) : infinity;
}

bool SecantSearch::is_power_law(const std::vector<Trial> &points) const
{
  const auto is_alike = [&](const Trial &trial)
  {
    return same_sign(trial.x, points[0].x) &&
           same_sign(*trial.y - settings.baseline, settings.goal - settings.baseline);
  };
  return all_of(points, is_alike);
}

/// Lagrange's polynomial for x as a function of y, at the goal. It is not finite if two y are the same.
double SecantSearch::interpolate(const std::vector<Trial> &points, bool in_logarithms) const
{
  const auto off = [&](const Trial &trial)
  {
    return in_logarithms ? std::log((*trial.y - settings.baseline) / (settings.goal - settings.baseline))
                         : *trial.y - settings.goal;
  };
  double sum = 0;
  for (const Trial &point : points)
  {
    double term = in_logarithms ? std::log(point.x / points[0].x) : point.x - points[0].x;
    for (const Trial &other : points)
      if (&other != &point && term != 0)
        term *= off(other) / (off(other) - off(point));
    sum += term;
  }
  return in_logarithms ? points[0].x * std::exp(sum) : points[0].x + sum;
}

/// The bracket is narrow, and y changes across it by more than half of what it does over many times that width.
bool SecantSearch::is_jump(const Trial &low, const Trial &high) const
{
  const double width = high.x - low.x;
  if (width > 2e-4 * std::max({std::abs(low.x), std::abs(high.x), scale() / reach}))
    return false;
  const std::vector<Trial> good = successes();
  auto first = boost::find_if(good, [&](const Trial &trial) { return trial.x == low.x; });
  auto last = first + 1;
  while (last->x - first->x < 8 * width && (first != good.begin() || last + 1 != good.end()))
    if (last + 1 == good.end() || (first != good.begin() && low.x - first[-1].x < last[1].x - high.x))
      --first;
    else
      ++last;
  return last->x - first->x >= 8 * width && std::abs(*high.y - *low.y) > std::abs(*last->y - *first->y) / 2;
}

/// In the order of x.
std::vector<SecantSearch::Trial> SecantSearch::successes() const
{
  std::vector<Trial> good = filtered(made, [](const Trial &trial) { return trial.y; });
  boost::sort(good, by(&Trial::x));
  return good;
}

/// Those between a and b, in the order from a.
std::vector<double> SecantSearch::failures(double a, double b) const
{
  std::vector<double> failed;
  for (const Trial &trial : made)
    if (!trial.y && is_between(trial.x, a, b))
      failed.push_back(trial.x);
  boost::sort(failed, [a](double p, double q) { return std::abs(p - a) < std::abs(q - a); });
  return failed;
}

double SecantSearch::scale() const
{
  const double size = std::max(std::abs(settings.start), std::abs(settings.end.value_or(0)));
  return size > 0 ? size : 1;
}
} // namespace eddyheat::design
