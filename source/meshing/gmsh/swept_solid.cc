#include <eddyheat/meshing/gmsh/swept_solid.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/constants.h>
#include <eddyheat/case/centre_line.h>
#include <eddyheat/meshing/gmsh/occ_model.h>

#include <gmsh.h>

namespace eddyheat::meshing
{
namespace
{
namespace occ = gmsh::model::occ;

/// A quarter of a section's outline, as the control points (across, up) of a line or of an exact arc.
using Quarter = std::vector<std::array<double, 2>>;

std::array<Quarter, 4> outline_of(const Sweep &sweep, double wall)
{
  const double a = sweep.width / 2 - wall, b = sweep.height / 2 - wall;
  if (sweep.height > 0)
    return {{{{a, -b}, {a, b}}, {{a, b}, {-a, b}}, {{-a, b}, {-a, -b}}, {{-a, -b}, {a, -b}}}};
  return {
      {{{a, 0}, {a, a}, {0, a}}, {{0, a}, {-a, a}, {-a, 0}}, {{-a, 0}, {-a, -a}, {0, -a}}, {{0, -a}, {a, -a}, {a, 0}}}};
}

/// The control points of one piece of a cubic spline through the ends of even samples, and to fourth order near the
/// others.
std::vector<Vec3> spline_through(const std::vector<Vec3> &samples, int from, int to)
{
  const int last = static_cast<int>(samples.size()) - 1;
  const auto even = [&](int i)
  {
    const int middle = std::clamp(i, 1, last - 1);
    return samples[i] - (1.0 / 6) * (samples[middle - 1] + samples[middle + 1] - 2 * samples[middle]);
  };
  const auto on_curve = [&](int i)
  { return i == 0 || i == last ? samples[i] : (1.0 / 6) * (even(i - 1) + 4 * even(i) + even(i + 1)); };
  std::vector<Vec3> controls{on_curve(from), (1.0 / 3) * (2 * even(from) + even(from + 1))};
  for (int i = from + 1; i < to; ++i)
    controls.push_back(even(i));
  controls.insert(controls.end(), {(1.0 / 3) * (2 * even(to) + even(to - 1)), on_curve(to)});
  return controls;
}

class SweptSolidBuilder
{
public:
  SweptSolidBuilder(const Shape &shape, double unit) : stations(centre_line(shape)), unit(unit) {}

  /// The stations at which faces end. OpenCASCADE integrates and searches badly on one that turns far.
  std::vector<int> joints() const
  {
    std::vector<double> turns{0};
    for (std::size_t i = 1; i < stations.size(); ++i)
      turns.push_back(turns.back() + length(stations[i].tangent - stations[i - 1].tangent));
    const int n = static_cast<int>(std::ceil(turns.back() / (pi / 2)));
    std::vector<int> result{0};
    for (int k = 1; k < n; ++k)
      result.push_back(static_cast<int>(boost::lower_bound(turns, turns.back() * k / n) - turns.begin()));
    result.push_back(static_cast<int>(stations.size()) - 1);
    return result;
  }

  /// Its parameters are about lengths, which Gmsh's surface meshers need.
  int side(const Quarter &quarter, int from, int to) const
  {
    std::vector<int> points;
    std::vector<double> weights;
    for (std::size_t k = 0; k < quarter.size(); ++k)
    {
      const auto samples = mapped(stations, [&](const CentreLineFrame &at) { return place(at, quarter[k]); });
      for (const Vec3 &control : spline_through(samples, from, to))
        points.push_back(add_point(control));
      weights.resize(points.size(), quarter.size() == 3 && k == 1 ? std::sqrt(0.5) : 1);
    }

    const int n = to - from + 1, order = static_cast<int>(quarter.size());
    std::vector<double> knots;
    for (int i = 0; i < n; ++i)
      knots.push_back(i * length(stations[from + 1].position - stations[from].position) / unit);
    std::vector<int> repeats(n, 1);
    repeats.front() = repeats.back() = 4;
    const double width = length(place(stations[0], quarter.front()) - place(stations[0], quarter.back()));
    const int surface =
        occ::addBSplineSurface(points, n + 2, -1, 3, order - 1, weights, knots, {0, width}, repeats, {order, order});
    remove(points);
    return surface;
  }

  int end(bool is_last, const std::vector<std::array<Quarter, 4>> &outlines) const
  {
    const CentreLineFrame &station = is_last ? stations.back() : stations.front();
    const int center = add_point(place(station, {0, 0}));
    std::vector<int> wires;
    for (const std::array<Quarter, 4> &outline : outlines)
    {
      std::vector<int> corners, curves;
      for (const Quarter &quarter : outline)
        corners.push_back(add_point(place(station, quarter.front())));
      for (int k = 0; k < 4; ++k)
        curves.push_back(outline[k].size() == 2 ? occ::addLine(corners[k], corners[(k + 1) % 4])
                                                : occ::addCircleArc(corners[k], center, corners[(k + 1) % 4]));
      wires.push_back(occ::addCurveLoop(curves));
    }
    remove({center});
    return occ::addPlaneSurface(wires);
  }

private:
  static void remove(const std::vector<int> &points)
  {
    occ::remove(mapped(points, [](int point) { return std::pair(0, point); }));
  }

  Vec3 place(const CentreLineFrame &station, const std::array<double, 2> &at) const
  {
    return 1 / unit * (station.position + at[0] * station.across + at[1] * station.up);
  }

  std::vector<CentreLineFrame> stations;
  double unit;
};
} // namespace

int draw_sweep(const Shape &shape, double unit)
{
  const SweptSolidBuilder sweeper(shape, unit);
  std::vector<std::array<Quarter, 4>> outlines{outline_of(shape.sweep, 0)};
  if (shape.wall > 0)
    outlines.push_back(outline_of(shape.sweep, shape.wall));

  const std::vector<int> joints = sweeper.joints();
  std::vector<int> faces{sweeper.end(false, outlines), sweeper.end(true, outlines)};
  for (const std::array<Quarter, 4> &outline : outlines)
    for (const Quarter &quarter : outline)
      for (std::size_t k = 1; k < joints.size(); ++k)
        faces.push_back(sweeper.side(quarter, joints[k - 1], joints[k]));
  return occ::addVolume({occ::addSurfaceLoop(faces, -1, true)});
}
} // namespace eddyheat::meshing
