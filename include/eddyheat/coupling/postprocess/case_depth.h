#pragma once

#include <eddyheat/coupling/recorder.h>
#include <eddyheat/heat/phases/phase_record.h>
#include <eddyheat/mesh/box_tree.h>

namespace eddyheat
{
/// Measures the case depth as a laboratory does: along lines from the surface straight inwards, down to the first point
/// that is softer than the limit. They are spread over all exposed steel, and one starts at each probe on it.
class CaseDepth
{
public:
  CaseDepth(const Case &problem, const CoarseMesh &mesh);

  /// Collective.
  void measure(const PhaseRecord &record);

  /// In the order of the regions, and then of z.
  std::vector<Traverse> along_surfaces() const;

  /// Nothing for a probe that lies on no such surface.
  std::optional<double> at_probe(std::size_t probe) const;

  /// Over the part of the region's surface that is hard; zero if none is.
  double median(int region) const;

private:
  struct Station
  {
    double depth;
    int coarse;
    Vec3 unit;
  };

  /// Its stations are found only as far as the hardness gets.
  struct Ray
  {
    Traverse traverse;
    std::vector<Station> stations;
    double area = 0; ///< of the surface that it stands for
    bool is_complete = false, ends_soft = false;
  };

  Ray ray_from(int coarse, int face, const Vec3 &unit) const;
  void spread_rays(const std::vector<std::pair<int, int>> &faces);
  bool reaches(Ray &ray, std::size_t station) const;

  const Case &problem;
  const CoarseMesh &mesh;
  meshing::BoxTree tree;
  std::vector<double> least_steps; ///< between two stations in each region, m
  std::vector<Ray> rays;           ///< those of the probes come last
  std::size_t n_spread = 0;
  std::vector<int> of_probes;
};
} // namespace eddyheat
