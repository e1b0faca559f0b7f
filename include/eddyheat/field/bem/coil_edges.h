#pragma once

#include <eddyheat/field/bem/surface_mesh.h>

namespace eddyheat
{
/// Corrects the surface impedance Z at the convex edges of an unheated solid coil's face. Other faces have none.
///
/// A coil's current crowds into its edges, where the skins of two faces overlap. Along a right-angled edge with an even
/// H, the exact E at the distance s is Z H (1 + exp(-k s)), with k = σ Z. Along a slight bend by α, the term's integral
/// is that of a curved surface if it has the factor α / 4. Other angles lie on the parabola through those two. Where a
/// concentrator touches the edge, one of the two faces has next to no current, and there is no such term.
class CoilEdges
{
public:
  CoilEdges(const SurfaceSetting &setting, const SurfaceFace &face);

  /// The ends of the parts of a range of u or v, on each of which a Gauss rule can follow that term.
  std::vector<double> breaks(int direction, double from, double to) const;

  /// The factor on Z at a point of the face, for the wavenumber k.
  Complex factor(double u, double v, Complex wavenumber) const;

private:
  struct Edge
  {
    int across;    ///< the face's coordinate that is constant along it
    double at;     ///< its value
    double width;  ///< of the face, m
    double weight; ///< with the squared share of the current that runs along it
  };

  std::vector<Edge> edges;
  double skin_depth = 0; ///< the least, m
};
} // namespace eddyheat
