#include <eddyheat/bem/three_d/patch_integrals.h>

#include <eddyheat/base/constants.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

namespace eddyheat::bem
{
namespace
{
/// By this share of its width a patch in contact steps back into its body.
constexpr double inset = 2e-5;

/// No part gets smaller than this share of its patch, so that a point on the surface ends the halving.
constexpr double least_part = 1e-8;

/// In place of a Gauss rule of n points, with x = s to a power from either end.
Quadrature1D graded_rule(int n, int at_start, int at_end)
{
  if (at_start == 1 && at_end == 1)
    return gauss(n);
  const double span = at_start > 1 && at_end > 1 ? 0.5 : 1;
  Quadrature1D rule;
  for (const auto &[end, power] : {std::pair(0, at_start), {1, at_end}})
  {
    const Quadrature1D &plain = gauss(n * (power + 1) / 2 - (span < 1 ? 1 : 0));
    for (std::size_t q = 0; q < plain.points.size() && power > 1; ++q)
    {
      const double s = plain.points[q];
      rule.points.push_back(std::abs(end - span * std::pow(s, power)));
      rule.weights.push_back(span * plain.weights[q] * power * std::pow(s, power - 1));
    }
  }
  return rule;
}

float *copied(const std::vector<LaneBlock> &from, int first, int count, float *to)
{
  std::memcpy(to, &from[first], count * sizeof(float));
  return to + count;
}
} // namespace

PatchIntegrals::PatchIntegrals(int degree, double accuracy)
    : basis(degree), n_gauss(std::max(4, degree + 1)), n_lane_blocks(lane_blocks_for(basis.size())),
      least_ratio(clearance_for(accuracy, n_gauss))
{
  Window().write_nodes(n_gauss, whole);
}

TestPoints PatchIntegrals::test_points(const Patch &patch, std::vector<Node> nodes, const Vec3 &centre) const
{
  TestPoints result{std::move(nodes), {}, {}};
  basis.sample(patch, result.nodes, centre, result.points);
  for (std::size_t p = 0; p < result.nodes.size(); ++p)
  {
    Target &target = result.targets.emplace_back(Target{patch.at(result.nodes[p].u, result.nodes[p].v).position, {}});
    for (int d = 0; d < 2; ++d)
      for (int c = 0; c < 3; ++c)
        target.current[d][c] = result.points.groups[p / n_lanes].current[d][c][p % n_lanes];
  }
  return result;
}

SampledPatch PatchIntegrals::sampled(const Patch &patch, const PatchTopology &patch_topology) const
{
  const Ball ball(patch, {});
  SampledPatch result{patch, patch_topology, ball, test_points(patch, whole, ball.centre), std::nullopt};
  const std::array<int, 4> &powers = patch_topology.grading;
  if (powers == PatchTopology().grading)
    return result;
  const Quadrature1D along_u = graded_rule(n_gauss, powers[0], powers[1]),
                     along_v = graded_rule(n_gauss, powers[2], powers[3]);
  std::vector<Node> nodes;
  for (std::size_t j = 0; j < along_v.points.size(); ++j)
    for (std::size_t i = 0; i < along_u.points.size(); ++i)
      nodes.push_back({along_u.points[i], along_v.points[j], along_u.weights[i] * along_v.weights[j]});
  result.graded = test_points(patch, std::move(nodes), ball.centre);
  return result;
}

bool PatchIntegrals::is_far(const SampledPatch &test, const SampledPatch &source) const
{
  return length(test.ball.centre - source.ball.centre) >= test.ball.radius + least_ratio * source.ball.radius;
}

/// Places share the parts that they have in common.
void PatchIntegrals::for_each_part(const SampledPatch &source, const std::vector<Vec3> &places,
                                   const Visit &visit) const
{
  std::vector<int> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<Node> nodes;
  PatchPoints points;
  const auto descend = [&](const auto &self, const Window &window, Indices last) -> void
  {
    const bool is_whole = window.upper[0] - window.lower[0] + window.upper[1] - window.lower[1] == 2;
    const Ball ball = is_whole ? source.ball : Ball(source.patch, window);
    const double least = ball.radius < least_part * source.ball.radius ? 0 : std::pow(least_ratio * ball.radius, 2);
    const auto far = std::partition(
        order.begin(), last, [&](int i) { return dot(places[i] - ball.centre, places[i] - ball.centre) < least; });
    if (far != last && !is_whole)
    {
      window.write_nodes(n_gauss, nodes);
      basis.sample(source.patch, nodes, ball.centre, points);
    }
    if (far != last)
      visit(is_whole ? source.plain.points : points, far, last);
    for (int side = 0; side < 2 && far != order.begin(); ++side)
      self(self, window.half(ball.longer, side), far);
  };
  descend(descend, {}, order.end());
}

void PatchIntegrals::add_own_sums(const SampledPatch &patch, LaneBlock *sums) const
{
  PatchPoints points;
  const std::vector<Node> &nodes = patch.near().nodes;
  for (std::size_t p = 0; p < nodes.size(); ++p)
  {
    const Target &target = patch.near().targets[p];
    basis.sample(patch.patch, polar_nodes(patch.patch, nodes[p].u, nodes[p].v, n_gauss, 4 / least_ratio), target.place,
                 points);
    add_target_sums(points, target, n_lane_blocks, sums + p * 4 * n_lane_blocks);
  }
}

void PatchIntegrals::write_blocks(const std::vector<const SampledPatch *> &tests, const SampledPatch &source,
                                  float *out) const
{
  const int n = basis.size(), per_target = 4 * n_lane_blocks;
  std::vector<Target> near;
  std::vector<Vec3> places;
  for (const SampledPatch *test : tests)
    for (std::size_t p = 0; p < test->near().nodes.size() && test != &source && !is_far(*test, source); ++p)
    {
      Target &target = near.emplace_back(test->near().targets[p]);
      if (test->patch_topology.is_in_contact && test->patch_topology.sheet != source.patch_topology.sheet)
      {
        const Patch::Point at = test->patch.at(test->near().nodes[p].u, test->near().nodes[p].v);
        target.place =
            target.place - inset * std::min(length(at.along_u), length(at.along_v)) * normalised(at.normal());
      }
      places.push_back(target.place);
    }
  std::vector<LaneBlock> near_sums(near.size() * per_target), own, rows(2 * n_lane_blocks);
  for_each_part(source, places,
                [&](const PatchPoints &points, Indices first, Indices last)
                {
                  for (; first != last; ++first)
                    add_target_sums(points, near[*first], n_lane_blocks, &near_sums[*first * per_target]);
                });

  const LaneBlock *next_near = near_sums.data();
  for (const SampledPatch *test : tests)
  {
    const bool is_apart = is_far(*test, source);
    const TestPoints &at = is_apart ? test->plain : test->near();
    const int n_points = static_cast<int>(at.nodes.size());
    own.assign(n_points * per_target, LaneBlock{});
    const LaneBlock *sums = own.data();
    if (test == &source)
      add_own_sums(source, own.data());
    else if (is_apart)
      for (int p = 0; p < n_points; ++p)
        add_target_sums(source.plain.points, at.targets[p], n_lane_blocks, &own[p * per_target]);
    else
      sums = std::exchange(next_near, next_near + own.size());
    for (int i = 0; i < n; ++i)
    {
      test_target_sums(at.points, n_points, i, n_lane_blocks, sums, rows.data());
      out = copied(rows, n_lane_blocks, n, copied(rows, 0, n, out));
    }
  }
}

std::vector<float> PatchIntegrals::block(const SampledPatch &test, const SampledPatch &source) const
{
  std::vector<float> entries(2 * basis.size() * basis.size());
  write_blocks({&test}, source, entries.data());
  return entries;
}

/// Both kernels are symmetric, so the test function can stand as the source.
void PatchIntegrals::write_row(const SampledPatch &test, const std::vector<float> &factors,
                               const std::vector<const SampledPatch *> &sources, float *out) const
{
  const int n = basis.size();
  const std::vector<Vectors> densities = densities_of(test.plain.points, Density::current, factors);
  std::vector<Vectors> potentials(densities.size()), curls(densities.size());
  std::vector<LaneBlock> moments(2 * n_lane_blocks);
  for (const SampledPatch *source : sources)
    if (is_far(test, *source))
    {
      radiate(test.plain.points, densities.data(), source->plain.points, potentials.data(), curls.data());
      take_moments(source->plain.points, Density::current, potentials.data(), n_lane_blocks, moments.data());
      take_moments(source->plain.points, Density::turned, curls.data(), n_lane_blocks, &moments[n_lane_blocks]);
      out = copied(moments, n_lane_blocks, n, copied(moments, 0, n, out));
    }
    else
    {
      const std::vector<float> entries = block(test, *source);
      std::fill_n(out, 2 * n, 0.0F);
      for (int k = 0; k < 2 * n * n; ++k)
        out[k % (2 * n)] += factors[k / (2 * n)] * entries[k];
      out += 2 * n;
    }
}

void PatchIntegrals::write_column(const std::vector<const SampledPatch *> &tests, const SampledPatch &source,
                                  Density density, const std::vector<float> &factors, float *out) const
{
  const int n = basis.size();
  const std::vector<Vectors> densities = densities_of(source.plain.points, density, factors);
  std::vector<Vectors> potentials(densities.size()), curls(densities.size());
  std::vector<LaneBlock> moments(n_lane_blocks);
  for (const SampledPatch *test : tests)
    if (is_far(*test, source))
    {
      radiate(source.plain.points, densities.data(), test->plain.points, potentials.data(), curls.data());
      take_moments(test->plain.points, Density::current, (density == Density::current ? potentials : curls).data(),
                   n_lane_blocks, moments.data());
      out = copied(moments, 0, n, out);
    }
    else
    {
      const std::vector<float> entries = block(*test, source);
      for (int i = 0; i < n; ++i)
        *out++ = std::inner_product(factors.begin(), factors.end(),
                                    &entries[2 * n * i + (density == Density::current ? 0 : n)], 0.0F);
    }
}

/// Off the surface, -curl curl S m is -grad div S m: the field of dipoles.
void PatchIntegrals::add_fields(const SampledPatch &source, const Complex *k, const Complex *y,
                                const std::vector<Vec3> &places, std::vector<ComplexVec3> &fields) const
{
  const auto add_point = [&](const PatchPoints &points, std::size_t p, Indices first, Indices last)
  {
    const PatchPoints::Group &group = points.groups[p / n_lanes];
    ComplexVec3 current{}, dipole{};
    Vec3 place = points.centre;
    for (int d = 0; d < 2; ++d)
    {
      Complex of_k = 0, of_y = 0;
      for (int f = 0; f < basis.size(); ++f)
      {
        const double slope = points.slopes[(2 * p + d) * n_lane_blocks + f / n_lanes].lanes[f % n_lanes];
        of_k += slope * k[f];
        of_y += slope * y[f];
      }
      for (int c = 0; c < 3; ++c)
      {
        current[c] += of_k * static_cast<double>(group.current[d][c][p % n_lanes]);
        dipole[c] += of_y * static_cast<double>(group.turned[d][c][p % n_lanes]);
      }
    }
    for (int c = 0; c < 3; ++c)
      place[c] += group.place[c][p % n_lanes];
    for (; first != last; ++first)
    {
      const Vec3 r = places[*first] - place;
      const double square = dot(r, r), factor = 1 / (4 * pi * square * std::sqrt(square));
      const Complex along = 3 / square * (r[0] * dipole[0] + r[1] * dipole[1] + r[2] * dipole[2]);
      for (int c = 0, d = 1, e = 2; c < 3; ++c, d = (d + 1) % 3, e = (e + 1) % 3)
        fields[*first][c] += factor * (current[d] * r[e] - current[e] * r[d] + dipole[c] - along * r[c]);
    }
  };
  for_each_part(source, places,
                [&](const PatchPoints &points, Indices first, Indices last)
                {
                  for (std::size_t p = 0; p < whole.size(); ++p)
                    add_point(points, p, first, last);
                });
}
} // namespace eddyheat::bem
