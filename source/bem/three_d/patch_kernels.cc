#include <eddyheat/bem/three_d/patch_kernels.h>

#include <eddyheat/base/constants.h>
#include <eddyheat/linalg/vectorised.h>

#include <algorithm>
#include <cstring>

namespace eddyheat::bem
{
namespace
{
/// From x - y: G, and its gradient by x.
inline void green(const Lanes *distance, Lanes &value, Lanes *gradient)
{
  Lanes inverse;
  take_inverse_root(distance[0] * distance[0] + distance[1] * distance[1] + distance[2] * distance[2], inverse);
  value = static_cast<float>(0.25 / pi) * inverse;
  for (int c = 0; c < 3; ++c)
    gradient[c] = -(distance[c] * inverse) * (value * inverse);
}

inline const Lanes *vector_of(const PatchPoints::Group &group, Density density, int direction)
{
  return density == Density::current ? group.current[direction] : group.turned[direction];
}

inline void store_dot(const Lanes *a, const Lanes *b, float *out)
{
  const Lanes product = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  std::memcpy(out, &product, sizeof(product));
}
} // namespace

EDDYHEAT_VECTORISED void add_target_sums(const PatchPoints &source, const Target &target, int n_lane_blocks,
                                         LaneBlock *rows)
{
  const Vec3 place = target.place - source.centre;
  const LaneBlock *slopes = source.slopes.data();
  for (const PatchPoints::Group &group : source.groups)
  {
    Lanes distance[3], value, gradient[3];
    for (int c = 0; c < 3; ++c)
      distance[c] = static_cast<float>(place[c]) - group.place[c];
    green(distance, value, gradient);
    float kernels[2][4][n_lanes];
    for (int a = 0; a < 2; ++a)
    {
      Lanes test[3], crossed[3];
      cross_lanes(target.current[a].data(), gradient, crossed);
      for (int c = 0; c < 3; ++c)
        test[c] = target.current[a][c] * value;
      for (int d = 0; d < 2; ++d)
      {
        store_dot(test, group.current[d], kernels[d][2 * a]);
        store_dot(crossed, group.turned[d], kernels[d][2 * a + 1]);
      }
    }
    for (int e = 0; e < n_lane_blocks; ++e)
    {
      Lanes sums[2][4] = {};
      for (int p = 0; p < n_lanes; ++p)
        for (int d = 0; d < 2; ++d)
          for (int row = 0; row < 4; ++row)
            sums[d][row] += kernels[d][row][p] * slopes[(2 * p + d) * n_lane_blocks + e].lanes;
      for (int row = 0; row < 4; ++row)
        rows[row * n_lane_blocks + e].lanes += sums[0][row] + sums[1][row];
    }
    slopes += 2 * n_lanes * n_lane_blocks;
  }
}

EDDYHEAT_VECTORISED void test_target_sums(const PatchPoints &points, int n_points, int function, int n_lane_blocks,
                                          const LaneBlock *rows, LaneBlock *out)
{
  const LaneBlock *const slopes = &points.slopes[function / n_lanes];
  for (int e = 0; e < n_lane_blocks; ++e)
  {
    Lanes sums[4] = {};
    for (int p = 0; p < n_points; ++p)
      for (int row = 0; row < 4; ++row)
        sums[row] += slopes[(2 * p + row / 2) * n_lane_blocks].lanes[function % n_lanes] *
                     rows[(4 * p + row) * n_lane_blocks + e].lanes;
    out[e].lanes = sums[0] + sums[2];
    out[n_lane_blocks + e].lanes = sums[1] + sums[3];
  }
}

std::vector<Vectors> densities_of(const PatchPoints &points, Density density, const std::vector<float> &factors)
{
  std::vector<LaneBlock> padded(lane_blocks_for(static_cast<int>(factors.size())));
  std::memcpy(padded.data(), factors.data(), factors.size() * sizeof(float));
  std::vector<Vectors> all(points.groups.size());
  for (std::size_t p = 0; p < n_lanes * all.size(); ++p)
    for (int d = 0; d < 2; ++d)
    {
      float slope = 0;
      for (std::size_t e = 0; e < padded.size(); ++e)
        slope += sum_of(padded[e].lanes * points.slopes[(2 * p + d) * padded.size() + e].lanes);
      for (int c = 0; c < 3; ++c)
        all[p / n_lanes].components[c][p % n_lanes] +=
            slope * vector_of(points.groups[p / n_lanes], density, d)[c][p % n_lanes];
    }
  return all;
}

EDDYHEAT_VECTORISED void radiate(const PatchPoints &from, const Vectors *densities, const PatchPoints &to,
                                 Vectors *potentials, Vectors *curls)
{
  const Vec3 offset = to.centre - from.centre;
  for (std::size_t g = 0; g < to.groups.size(); ++g)
  {
    Lanes place[3], potential[3] = {}, curl[3] = {};
    for (int c = 0; c < 3; ++c)
      place[c] = to.groups[g].place[c] + static_cast<float>(offset[c]);
    for (std::size_t p = 0; p < n_lanes * from.groups.size(); ++p)
    {
      float density[3];
      Lanes distance[3], value, gradient[3], crossed[3];
      for (int c = 0; c < 3; ++c)
      {
        distance[c] = place[c] - from.groups[p / n_lanes].place[c][p % n_lanes];
        density[c] = densities[p / n_lanes].components[c][p % n_lanes];
      }
      green(distance, value, gradient);
      cross_lanes(density, gradient, crossed);
      for (int c = 0; c < 3; ++c)
      {
        potential[c] += value * density[c];
        curl[c] -= crossed[c];
      }
    }
    for (int c = 0; c < 3; ++c)
    {
      potentials[g].components[c] = potential[c];
      curls[g].components[c] = curl[c];
    }
  }
}

EDDYHEAT_VECTORISED void take_moments(const PatchPoints &points, Density density, const Vectors *field,
                                      int n_lane_blocks, LaneBlock *out)
{
  std::fill_n(out, n_lane_blocks, LaneBlock{});
  for (std::size_t g = 0; g < points.groups.size(); ++g)
  {
    float products[2][n_lanes];
    for (int d = 0; d < 2; ++d)
      store_dot(field[g].components, vector_of(points.groups[g], density, d), products[d]);
    for (int e = 0; e < n_lane_blocks; ++e)
    {
      Lanes sums[2] = {};
      for (int k = 0; k < 2 * n_lanes; ++k)
        sums[k % 2] += products[k % 2][k / 2] * points.slopes[(2 * n_lanes * g + k) * n_lane_blocks + e].lanes;
      out[e].lanes += sums[0] + sums[1];
    }
  }
}
} // namespace eddyheat::bem
