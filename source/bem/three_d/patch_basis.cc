#include <eddyheat/bem/three_d/patch_basis.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/linalg/vectorised.h>

#include <boost/math/special_functions/legendre.hpp>

#include <cstring>

namespace eddyheat::bem
{
namespace
{
/// Places need double precision until they are measured from a nearby centre.
EDDYHEAT_VECTORISED void sample_shape(const Patch &patch, const Node *nodes, const Vec3 &centre,
                                      PatchPoints::Group &group)
{
  using Four = double __attribute__((vector_size(32)));
  using Rounded = float __attribute__((vector_size(16)));
  Lanes tangents[2][3], weight;
  for (int half = 0; half < 2; ++half, nodes += 4)
  {
    const auto put = [half](const Four &values, Lanes &lanes)
    {
      const Rounded rounded = __builtin_convertvector(values, Rounded);
      std::memcpy(reinterpret_cast<char *>(&lanes) + half * sizeof(rounded), &rounded, sizeof(rounded));
    };
    const Four u = Four{nodes[0].u, nodes[1].u, nodes[2].u, nodes[3].u} - 0.5,
               v = Four{nodes[0].v, nodes[1].v, nodes[2].v, nodes[3].v} - 0.5;
    put(Four{nodes[0].weight, nodes[1].weight, nodes[2].weight, nodes[3].weight}, weight);
    for (int c = 0; c < 3; ++c)
    {
      Four value{}, along_u{}, along_v{};
      for (int j = Patch::most_degree; j >= 0; --j)
      {
        Four row{}, slope{};
        for (int i = Patch::most_degree; i >= 0; --i)
        {
          slope = slope * u + row;
          row = row * u + patch.powers[j][i][c];
        }
        along_v = along_v * v + value;
        along_u = along_u * v + slope;
        value = value * v + row;
      }
      put(value - centre[c], group.place[c]);
      put(along_u, tangents[0][c]);
      put(along_v, tangents[1][c]);
    }
  }
  Lanes normal[3], scale;
  cross_lanes(tangents[0], tangents[1], normal);
  take_inverse_root(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2], scale);
  for (int c = 0; c < 3; ++c)
  {
    normal[c] *= scale;
    group.current[0][c] = weight * tangents[1][c];
    group.current[1][c] = -weight * tangents[0][c];
  }
  for (int d = 0; d < 2; ++d)
    cross_lanes(normal, group.current[d], group.turned[d]);
}

EDDYHEAT_VECTORISED void sample_slopes(const LaneBlock *factors, int degree, int n_lane_blocks, const Node *nodes,
                                       LaneBlock *slopes)
{
  for (int p = 0; p < n_lanes; ++p)
    for (int e = 0; e < n_lane_blocks; ++e)
    {
      const std::array<float, 2> x{static_cast<float>(nodes[p].u - 0.5), static_cast<float>(nodes[p].v - 0.5)};
      Lanes value[2] = {}, slope[2] = {};
      for (int power = degree; power >= 0; --power)
        for (int d = 0; d < 2; ++d)
        {
          slope[d] = slope[d] * x[d] + value[d];
          value[d] = value[d] * x[d] + factors[(2 * e + d) * (degree + 1) + power].lanes;
        }
      slopes[2 * p * n_lane_blocks + e].lanes = slope[0] * value[1];
      slopes[(2 * p + 1) * n_lane_blocks + e].lanes = value[0] * slope[1];
    }
}
} // namespace

PatchBasis::PatchBasis(int degree) : highest(degree), factors(lane_blocks_for(size()) * 2 * (degree + 1))
{
  const std::vector<double> centred = mapped(lobatto_points(degree), [](double x) { return x - 0.5; });
  for (int k = 0; k <= degree; ++k)
  {
    powers.push_back(mapped(centred, [k](double x) { return boost::math::legendre_p(k, 2 * x); }));
    to_powers(centred, powers.back().data());
  }
  for (int f = 0; f < size(); ++f)
    for (int d = 0; d < 2; ++d)
      for (int power = 0; power <= order(f, d); ++power)
        factors[(f / n_lanes * 2 + d) * (degree + 1) + power].lanes[f % n_lanes] =
            static_cast<float>(powers[order(f, d)][power]);
}

std::array<double, 2> PatchBasis::polynomial(int of_order, double x) const
{
  double value = 0, slope = 0;
  for (int power = of_order; power >= 0; --power)
  {
    slope = slope * (x - 0.5) + value;
    value = value * (x - 0.5) + powers[of_order][power];
  }
  return {value, slope};
}

std::vector<std::array<double, 2>> PatchBasis::slopes(double u, double v) const
{
  std::vector<std::array<double, 2>> all(size());
  for (int f = 0; f < size(); ++f)
  {
    const std::array<double, 2> of_u = polynomial(order(f, 0), u), of_v = polynomial(order(f, 1), v);
    all[f] = {of_u[1] * of_v[0], of_u[0] * of_v[1]};
  }
  return all;
}

std::vector<Vec3> PatchBasis::currents(const Patch &patch, double u, double v) const
{
  const Patch::Point point = patch.at(u, v);
  const double scale = 1 / length(point.normal());
  return mapped(slopes(u, v),
                [&](const auto &slope) { return scale * (slope[0] * point.along_v - slope[1] * point.along_u); });
}

ShapeTable PatchBasis::shares_in_lattice(int lattice_degree) const
{
  const int n = lattice_degree + 1;
  const Quadrature1D &rule = gauss(highest + 1);
  const ShapeTable lagrange = lagrange_values(lobatto_points(lattice_degree), rule.points);
  const auto share = [&](int of_order, int node)
  {
    double sum = 0;
    for (int q = 0; q <= highest && of_order < n; ++q)
      sum += rule.weights[q] * polynomial(of_order, rule.points[q])[0] * lagrange(q, node);
    return (2 * of_order + 1) * sum;
  };
  ShapeTable table{size(), n * n, {}};
  for (int f = 0; f < size(); ++f)
    for (int node = 0; node < n * n; ++node)
      table.entries.push_back(share(order(f, 0), node % n) * share(order(f, 1), node / n));
  return table;
}

void PatchBasis::sample(const Patch &patch, const std::vector<Node> &nodes, const Vec3 &centre,
                        PatchPoints &points) const
{
  const int n_lane_blocks = lane_blocks_for(size());
  points.centre = centre;
  points.groups.resize(lane_blocks_for(static_cast<int>(nodes.size())));
  points.slopes.resize(points.groups.size() * n_lanes * 2 * n_lane_blocks);
  for (std::size_t g = 0; g < points.groups.size(); ++g)
  {
    std::array<Node, n_lanes> own{};
    for (std::size_t k = 0, p = g * n_lanes; k < n_lanes; ++k, ++p)
      own[k] = p < nodes.size() ? nodes[p] : Node{nodes[0].u, nodes[0].v, 0};
    sample_shape(patch, own.data(), centre, points.groups[g]);
    sample_slopes(factors.data(), highest, n_lane_blocks, own.data(), &points.slopes[g * n_lanes * 2 * n_lane_blocks]);
  }
}
} // namespace eddyheat::bem
