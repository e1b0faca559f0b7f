#include <eddyheat/geometry/lattice_cut.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/bisection.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
constexpr int most_halvings = 3;

/// The lines of a lattice along one direction.
struct Lines
{
  int subdivisions, direction;

  int count() const { return (subdivisions + 1) * (subdivisions + 1); }

  /// The number of a line's k-th point.
  int point(int line, int k) const
  {
    Index3 at{};
    at[direction] = k;
    at[(direction + 1) % 3] = line % (subdivisions + 1);
    at[(direction + 2) % 3] = line / (subdivisions + 1);
    return flat(at, cube(3, subdivisions + 1));
  }

  /// At a parameter that runs from 0 to 1 along the line.
  CellPart::Point at(const CellPart &part, int line, double t) const
  {
    const int k = std::min(static_cast<int>(t * subdivisions), subdivisions - 1);
    const double share = t * subdivisions - k;
    const CellPart::Point &a = part.points[point(line, k)], &b = part.points[point(line, k + 1)];
    return {a.unit + share * (b.unit - a.unit), a.position + share * (b.position - a.position)};
  }

  /// What lies before, and what lies after, a parameter on each line.
  std::array<CellPart, 2> split(const CellPart &part, const std::vector<double> &parameters) const
  {
    std::array<CellPart, 2> sides{part, part};
    for (int line = 0; line < count(); ++line)
      for (int k = 0; k <= subdivisions; ++k)
      {
        const double share = 1.0 * k / subdivisions, t = parameters[line];
        sides[0].points[point(line, k)] = at(part, line, share * t);
        sides[1].points[point(line, k)] = at(part, line, t + share * (1 - t));
      }
    return sides;
  }
};

/// How a level set varies along those lines.
struct Variation
{
  Variation(const Lines &lines, const std::vector<double> &values, double zero)
  {
    for (int line = 0; line < lines.count(); ++line)
    {
      const auto value = [&](int k) { return values[lines.point(line, k)]; };
      const double first = value(0), last = value(lines.subdivisions);
      mean_rise += (last - first) / lines.count();
      crosses_all = crosses_all && std::min(first, last) <= zero && std::max(first, last) >= -zero;
      for (int k = 0; k < lines.subdivisions; ++k)
        largest_step = std::max(largest_step, std::abs(value(k + 1) - value(k)));
      for (int k = 1; k < lines.subdivisions; ++k)
        sagitta = std::max(sagitta, std::abs(value(k - 1) - 2 * value(k) + value(k + 1)) / 8);
    }
  }

  double mean_rise = 0, largest_step = 0;
  double sagitta = 0; ///< by which linear interpolation misses it
  bool crosses_all = true;
};

/// The surface is taken as a height function along one direction of the lattice. Parts are halved until it is one.
class Cutter
{
public:
  Cutter(const LevelSet &surface, double tolerance) : surface(surface), tolerance(tolerance) {}

  void cut(const CellPart &part, int halvings)
  {
    const int n = part.subdivisions;
    const double zero = 1e-3 * tolerance;
    const auto values = mapped(part.points, [&](const CellPart::Point &point) { return surface(point.position); });
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    const std::array<Variation, 3> along{{{{n, 0}, values, zero}, {{n, 1}, values, zero}, {{n, 2}, values, zero}}};
    const auto steepness = [&](int d) { return std::pair(along[d].crosses_all, std::abs(along[d].mean_rise)); };
    int best = 0;
    double sagitta = 0, largest_step = 0;
    for (int d = 0; d < 3; ++d)
    {
      best = steepness(d) > steepness(best) ? d : best;
      sagitta = std::max(sagitta, along[d].sagitta);
      largest_step = std::max(largest_step, along[d].largest_step);
    }

    // Where the surface leaves the part between two lines, the new face cuts across that corner.
    const double across = std::max(along[(best + 1) % 3].largest_step, along[(best + 2) % 3].largest_step);
    const bool is_cut = *low<-zero && * high> zero, is_near = *low<sagitta && * high> - sagitta;
    const bool is_rough =
        (is_near && sagitta > tolerance) || (is_cut && !along[best].crosses_all && across > 4 * tolerance);
    if (is_rough && halvings < most_halvings)
    {
      std::vector<CellPart> smaller{part};
      for (int d = 0; d < 3; ++d)
        if (along[d].largest_step > largest_step / 3)
          smaller = halves(smaller, {n, d});
      for (const CellPart &one : smaller)
        cut(one, halvings + 1);
    }
    else if (is_cut)
      split(part, {n, best}, along[best].mean_rise > 0);
    else
      (*high > zero ? positive : negative).push_back(part);
  }

  std::vector<CellPart> negative, positive;

private:
  static std::vector<CellPart> halves(const std::vector<CellPart> &parts, const Lines &lines)
  {
    std::vector<CellPart> all;
    for (const CellPart &part : parts)
      for (CellPart &half : lines.split(part, std::vector(lines.count(), 0.5)))
        all.push_back(std::move(half));
    return all;
  }

  /// By bisection, which on a line that misses the surface ends at the nearer end.
  void split(const CellPart &part, const Lines &lines, bool rises)
  {
    std::vector<double> crossings;
    for (int line = 0; line < lines.count(); ++line)
    {
      const auto is_beyond = [&](double t) { return (surface(lines.at(part, line, t).position) > 0) == rises; };
      const auto [before, after] = bisect(is_beyond, 0, 1, 24);
      crossings.push_back((before + after) / 2);
    }
    std::array<CellPart, 2> sides = lines.split(part, crossings);
    negative.push_back(std::move(sides[rises ? 0 : 1]));
    positive.push_back(std::move(sides[rises ? 1 : 0]));
  }

  const LevelSet &surface;
  double tolerance;
};
} // namespace

std::vector<CellPart> cut_off(std::vector<CellPart> &parts, const LevelSet &surface, double tolerance)
{
  Cutter cutter(surface, tolerance);
  for (const CellPart &part : parts)
    cutter.cut(part, 0);
  parts = std::move(cutter.positive);
  return std::move(cutter.negative);
}
} // namespace eddyheat::meshing
