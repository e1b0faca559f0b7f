#include <eddyheat/meshing/structured/transition_row.h>

#include <eddyheat/base/algorithms.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The least sine of any angle of a cell.
constexpr double least_sine = 0.3;

/// What a pattern with such an angle counts for, in cells of the far side.
constexpr double skew_cost = 0.5;

using Quadrilateral = std::array<Vec3, 4>;

/// The cells on 1, 3 or 4 intervals of the near side, with their inner points at that level.
std::vector<Quadrilateral> pattern(const double *x, int n, double level)
{
  const auto near = [&](int i) { return Vec3{x[i], 0, 0}; };
  const auto far = [&](int i) { return Vec3{x[i], 1, 0}; };
  const auto inner = [&](int i) { return i == 0 || i == n ? far(i) : Vec3{x[i], level, 0}; };
  std::vector<Quadrilateral> cells;
  for (int i = 0; i < n; ++i)
    cells.push_back({near(i), near(i + 1), inner(i), inner(i + 1)});
  if (n == 3)
    cells.push_back({inner(1), inner(2), far(0), far(3)});
  if (n == 4)
    cells.insert(cells.end(), {{inner(1), inner(2), far(0), far(2)}, {inner(2), inner(3), far(2), far(4)}});
  return cells;
}

/// How a row goes on from one point of the near side.
struct Step
{
  int intervals = 1;
  double level = 0;
  double cost = 1;
};

/// All slanted edges run from an outermost inner point to a far corner, so they alone decide the angles.
Step best_pattern(const double *x, int n, double height)
{
  Step best{n, 0, HUGE_VAL};
  const double first = x[1] - x[0], last = x[n] - x[n - 1];
  for (const double level : {0.5, 0.35, 0.65, 0.2, 0.8})
  {
    const double rise = (1 - level) * height;
    const double sine =
        std::min(std::min(first, rise) / std::hypot(first, rise), std::min(last, rise) / std::hypot(last, rise));
    const double cost = n - 2 + skew_cost * least_sine / sine;
    if (sine >= least_sine && cost < best.cost)
      best = {n, level, cost};
  }
  return best;
}
} // namespace

TransitionRow transition_row(const std::vector<double> &near, double height,
                             const std::function<bool(double, double)> &may_join)
{
  // The cheapest way from each point to the end.
  const int n = static_cast<int>(near.size()) - 1;
  std::vector<Step> steps(n);
  std::vector<double> costs(n + 1);
  for (int i = n - 1; i >= 0; --i)
  {
    const double *x = &near[i];
    const auto consider = [&](const Step &step)
    {
      if (step.cost + costs[i + step.intervals] < steps[i].cost + costs[i + steps[i].intervals])
        steps[i] = step;
    };
    if (i + 3 <= n && may_join(x[0], x[3]))
      consider(best_pattern(x, 3, height));
    if (i + 4 <= n && may_join(x[0], x[2]) && may_join(x[2], x[4]))
      consider(best_pattern(x, 4, height));
    costs[i] = steps[i].cost + costs[i + steps[i].intervals];
  }

  TransitionRow row{{near[0]}, {}};
  for (int i = 0; i < n; i += steps[i].intervals)
  {
    boost::push_back(row.cells, pattern(&near[i], steps[i].intervals, steps[i].level));
    if (steps[i].intervals == 4)
      row.far.push_back(near[i + 2]);
    row.far.push_back(near[i + steps[i].intervals]);
  }
  return row;
}
} // namespace eddyheat::meshing
