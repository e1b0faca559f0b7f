#pragma once

#include <eddyheat/bem/three_d/patch_basis.h>

/// SIMD quadrature sums with the Laplace kernel G = 1 / (4π |x - y|). None of them treats near singularities.
namespace eddyheat::bem
{
/// A point of a testing patch, with its PatchPoints::Group::current.
struct Target
{
  Vec3 place;
  std::array<std::array<float, 3>, 2> current;
};

/// For a target's two vectors T, adds the sums of T·G K and then of T·(grad G × (n × K)), for each of the source's
/// functions: four rows of `n_lane_blocks`.
void add_target_sums(const PatchPoints &source, const Target &target, int n_lane_blocks, LaneBlock *rows);

/// Tests such rows of all the points of a patch with one of its functions, which leaves two rows.
void test_target_sums(const PatchPoints &points, int n_points, int function, int n_lane_blocks, const LaneBlock *rows,
                      LaneBlock *out);

/// A vector at each of eight points.
struct Vectors
{
  Lanes components[3];
};

/// Which of the two vectors of PatchPoints::Group a function stands for.
enum class Density
{
  current,
  turned
};

/// At each point, that of the sum of the functions with these factors.
std::vector<Vectors> densities_of(const PatchPoints &points, Density density, const std::vector<float> &factors);

/// The sum of G times the densities, and its curl, at the points of another patch.
void radiate(const PatchPoints &from, const Vectors *densities, const PatchPoints &to, Vectors *potentials,
             Vectors *curls);

/// The sum of a field times each function's density.
void take_moments(const PatchPoints &points, Density density, const Vectors *field, int n_lane_blocks, LaneBlock *out);
} // namespace eddyheat::bem
