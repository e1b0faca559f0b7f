#pragma once

#include <eddyheat/bem/three_d/patch_kernels.h>

#include <functional>
#include <optional>

namespace eddyheat::bem
{
/// A patch's connectivity, and the grading of its quadrature.
struct PatchTopology
{
  int sheet = 0;              ///< the connected surface
  bool is_in_contact = false; ///< with another sheet, which is then seen from just within this one's body

  /// Towards a sharp edge the field has a logarithm. For the sides u = 0, u = 1, v = 0 and v = 1, this is the power of
  /// the map that gathers the points of the outer integral there.
  std::array<int, 4> grading{1, 1, 1, 1};
};

/// The quadrature points of the outer (test) integral.
struct TestPoints
{
  std::vector<Node> nodes;
  PatchPoints points;
  std::vector<Target> targets;
};

struct SampledPatch
{
  Patch patch;
  PatchTopology patch_topology;
  Ball ball;
  TestPoints plain;                 ///< the Gauss points
  std::optional<TestPoints> graded; ///< if it lies at an edge

  /// Against sources that are not far.
  const TestPoints &near() const { return graded ? *graded : plain; }
};

/// Galerkin integrals of two patches, with the single layer S: V(K', K) = <K', S K>, C(K', K) = <K', curl S (n × K)>.
///
/// The outer integral has the same points for all neighbours, so that the errors at smooth seams cancel for a
/// continuous ψ. The inner one halves the patch until each part is far enough from a point for a Gauss rule.
class PatchIntegrals
{
public:
  /// `accuracy` is about the relative error of an inner integral.
  PatchIntegrals(int degree, double accuracy);

  const PatchBasis basis;

  const std::vector<Node> &nodes() const { return whole; }

  SampledPatch sampled(const Patch &patch, const PatchTopology &patch_topology) const;

  /// For each of the `tests` a row for each function, with V and then C. The source may be one of them.
  void write_blocks(const std::vector<const SampledPatch *> &tests, const SampledPatch &source, float *out) const;

  /// Of each of several such blocks, the sum of the rows with these factors; or that of the columns of V or of C.
  void write_row(const SampledPatch &test, const std::vector<float> &factors,
                 const std::vector<const SampledPatch *> &sources, float *out) const;
  void write_column(const std::vector<const SampledPatch *> &tests, const SampledPatch &source, Density density,
                    const std::vector<float> &factors, float *out) const;

  /// Adds the curl of S K - curl S (n × Y) at places off the patch, for K and Y with these factors of its functions.
  void add_fields(const SampledPatch &source, const Complex *k, const Complex *y, const std::vector<Vec3> &places,
                  std::vector<ComplexVec3> &fields) const;

private:
  using Indices = std::vector<int>::iterator;
  using Visit = std::function<void(const PatchPoints &, Indices first, Indices last)>;

  TestPoints test_points(const Patch &patch, std::vector<Node> nodes, const Vec3 &centre) const;
  bool is_far(const SampledPatch &test, const SampledPatch &source) const;
  void for_each_part(const SampledPatch &source, const std::vector<Vec3> &places, const Visit &visit) const;
  void add_own_sums(const SampledPatch &patch, LaneBlock *sums) const;
  std::vector<float> block(const SampledPatch &test, const SampledPatch &source) const;

  int n_gauss, n_lane_blocks;
  double least_ratio;
  std::vector<Node> whole;
};
} // namespace eddyheat::bem
