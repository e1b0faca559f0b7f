#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat
{
/// A place on the centre line of a helix or tube, with unit vectors along it and along the section's width and height.
struct CentreLineFrame
{
  Vec3 position, tangent, across, up;
};

/// Stations at even distances from the first end to the last, placed in space, and near enough to each other for a
/// cubic spline to follow the bends.
std::vector<CentreLineFrame> centre_line(const Shape &shape);

/// The line in spans that are smooth, turn by `most_angle` at most and are no longer than `most_length`. Each has its
/// stations at these shares of its length.
std::vector<std::vector<CentreLineFrame>> centre_line_spans(const Shape &shape, double most_angle, double most_length,
                                                            const std::vector<double> &shares);

/// The radius of the bend at each inner corner of a tube, which may not fit between its neighbours.
struct Bend
{
  double angle, radius;

  /// From the corner to either end of the bend.
  double setback() const { return angle > 0 ? radius * std::tan(angle / 2) : 0; }
};
/// One for each corner; those at the ends have no angle.
std::vector<Bend> bends_of(const Sweep &sweep);

/// How far the section at a station reaches from the centre line in a direction of unit length.
double reach_of(const Sweep &sweep, const CentreLineFrame &station, const Vec3 &direction);

/// A vector turned by an angle round a unit axis.
Vec3 turned(const Vec3 &vector, const Vec3 &axis, double angle);
} // namespace eddyheat
