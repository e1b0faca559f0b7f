#pragma once

#include <eddyheat/output/pictures/cut.h>

/// Vertex welding and vertex clustering, to make a cut smaller.
namespace eddyheat
{
/// A quantisation grid over a cut, fine enough for a skin of micrometres on a part of metres.
struct PlaceGrid
{
  explicit PlaceGrid(const Cut &cut);

  int index(const std::array<double, 2> &point, int d) const
  {
    return static_cast<int>((point[d] - origin[d]) / step[d] + 0.4); // NOLINT: not 0.5, on which round numbers fall
  }

  static constexpr int bits = 22;
  std::array<double, 2> origin{}, step{};
};

/// Makes one point of those in a region that share a place, with their mean values, and drops what has no extent then.
Cut welded(const Cut &cut);

/// Welds the points to the crossings of about so many lines in each direction, which are densest in the regions.
Cut coarsened(Cut cut, int lines);
} // namespace eddyheat
