#include <eddyheat/bem/three_d/volume_current.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/constants.h>
#include <eddyheat/linalg/vectorised.h>

#include <algorithm>
#include <numeric>

namespace eddyheat::bem
{
namespace
{
/// A brick whose radius is this multiple of the softening resolves the softened kernel.
constexpr double finest_brick = 1.5;

struct CurrentElements
{
  Lanes place[3], element[3];
};

/// The polynomial in s = (r / softening)² meets 1 / r with its slope, and has the same integral over the ball.
EDDYHEAT_VECTORISED void sum_elements(const CurrentElements *groups, int count, const Vec3 &target, float softening,
                                      VolumeCurrent::Values &values)
{
  const float reach = 1 / softening;
  Lanes potential[3] = {}, field[3] = {};
  for (const CurrentElements *group = groups; group != groups + count; ++group)
  {
    Lanes r[3], inverse, crossed[3];
    for (int c = 0; c < 3; ++c)
      r[c] = (static_cast<float>(target[c]) - group->place[c]) * reach;
    const Lanes s = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
    take_inverse_root(s, inverse);
    const Lanes kernel = s < 1 ? 2.8125F + s * (1.3125F * s - 3.125F) : inverse,
                slope = s < 1 ? 6.25F - 5.25F * s : inverse * inverse * inverse;
    cross_lanes(group->element, r, crossed);
    for (int c = 0; c < 3; ++c)
    {
      potential[c] += kernel * group->element[c];
      field[c] += slope * crossed[c];
    }
  }
  for (int c = 0; c < 3; ++c)
  {
    values.potential[c] += sum_of(potential[c]) * reach / (4 * pi);
    values.field[c] += sum_of(field[c]) * reach * reach / (4 * pi);
  }
}

EDDYHEAT_VECTORISED void interpolate_lines(const ShapeTable &table, int stride, const LaneBlock *from, LaneBlock *to)
{
  const int n = table.n_points;
  for (int layer = 0; layer < n * n * n; layer += n * stride)
    for (int first = layer; first < layer + stride; ++first)
      for (int i = 0; i < n; ++i)
      {
        Lanes sum{};
        for (int k = 0; k < n; ++k)
          sum += static_cast<float>(table(i, k)) * from[first + k * stride].lanes;
        to[first + i * stride].lanes = sum;
      }
}

ShapeTable half_table(int n, int side)
{
  return lagrange_values(gauss(n).points, mapped(gauss(n).points, [side](double x) { return (x + side) / 2; }));
}
} // namespace

Vec3 VolumeCurrent::Brick::offset(const Index3 &at) const
{
  const Lanes &lanes = points[flat(at, cube(3, n))].lanes;
  return {lanes[0], lanes[1], lanes[2]};
}

double VolumeCurrent::Brick::radius() const
{
  double most = 0;
  for (int corner = 0; corner < 8; ++corner)
    most =
        std::max(most, length(offset({(corner & 1) * (n - 1), (corner >> 1 & 1) * (n - 1), (corner >> 2) * (n - 1)})));
  return most / (1 - 2 * gauss(n).points[0]);
}

int VolumeCurrent::Brick::longest() const
{
  Vec3 lengths{};
  for (int d = 0; d < 3; ++d)
    for (const int end : {0, n - 1})
    {
      Index3 at = cube(3, n / 2);
      at[d] = end;
      lengths[d] += length(offset(at));
    }
  return static_cast<int>(boost::max_element(lengths) - lengths.begin());
}

VolumeCurrent::Brick VolumeCurrent::Brick::half(int direction, int side) const
{
  static const std::array<ShapeTable, 2> tables{half_table(n, 0), half_table(n, 1)};
  Brick result;
  interpolate_lines(tables[side], std::array{1, n, n * n}[direction], points.data(), result.points.data());
  const Lanes middle = result.points[n_points / 2].lanes * Lanes{1, 1, 1};
  result.centre = centre + Vec3{middle[0], middle[1], middle[2]};
  for (LaneBlock &point : result.points)
    point.lanes = (point.lanes - middle) * Lanes{1, 1, 1, 0.5, 0.5, 0.5};
  return result;
}

void VolumeCurrent::add_cell(const std::vector<Vec3> &places, const std::vector<Vec3> &densities)
{
  Brick &brick = cells.emplace_back(Brick{places[n_points / 2], {}});
  for (int p = 0; p < n_points; ++p)
    for (int c = 0; c < 3; ++c)
    {
      brick.points[p].lanes[c] = static_cast<float>(places[p][c] - brick.centre[c]);
      brick.points[p].lanes[3 + c] = static_cast<float>(densities[p][c]);
    }
}

void VolumeCurrent::add_sums(const Brick &brick, double softening, const std::vector<Vec3> &targets, const int *first,
                             const int *last, std::vector<Values> &values)
{
  static const std::vector<double> weights = product_weights(3, gauss(n));
  std::array<CurrentElements, (n_points + n_lanes - 1) / n_lanes> groups{};
  for (int p = 0; p < n_points; ++p)
    for (int c = 0; c < 3; ++c)
    {
      groups[p / n_lanes].place[c][p % n_lanes] = brick.points[p].lanes[c];
      groups[p / n_lanes].element[c][p % n_lanes] = static_cast<float>(weights[p]) * brick.points[p].lanes[3 + c];
    }
  for (; first != last; ++first)
    sum_elements(groups.data(), static_cast<int>(groups.size()), targets[*first] - brick.centre,
                 static_cast<float>(softening), values[*first]);
}

std::vector<VolumeCurrent::Values> VolumeCurrent::at(const std::vector<Vec3> &targets, double softening) const
{
  std::vector<Values> values(targets.size());
  std::vector<int> order(targets.size());
  std::iota(order.begin(), order.end(), 0);
  const auto descend = [&](const auto &self, const Brick &brick, int *last) -> void
  {
    const double radius = brick.radius(), least = radius <= finest_brick * softening ? 0 : clearance * radius;
    int *const far =
        std::partition(order.data(), last, [&](int i) { return length(targets[i] - brick.centre) < least; });
    if (far != last)
      add_sums(brick, softening, targets, far, last, values);
    for (int side = 0; side < 2 && far != order.data(); ++side)
      self(self, brick.half(brick.longest(), side), far);
  };
  for (const Brick &cell : cells)
    descend(descend, cell, order.data() + order.size());
  return values;
}
} // namespace eddyheat::bem
