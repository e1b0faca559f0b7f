#pragma once

#include <eddyheat/base/pose.h>
#include <eddyheat/materials/property.h>

namespace eddyheat
{
/// The prescribed rigid motion of some regions: a translation along z, or a spin about that axis. For a spin, all
/// distances are angles in rad.
class Motion
{
public:
  enum class Given
  {
    velocity,
    position,
    spin
  };

  /// Throws InputError if the schedule fails before the `end`, or if a position jumps.
  Motion(Origin origin, Given given, Property schedule, double end);

  bool spins() const { return given == Given::spin; }
  Pose pose_after(double way) const { return spins() ? Pose{way, 0} : Pose{0, way}; }

  /// In m.
  double shift(double time) const;

  /// The least and the most of that over the run.
  std::array<double, 2> range() const { return extremes; }

  /// Times from 0 to the end, between which it is all but linear.
  const std::vector<double> &times() const { return knots; }

  /// The first time after `start` at which it has gone that many metres to and fro; infinite if it never does.
  double time_to_cover(double start, double distance) const;

  bool is_same_as(const Motion &other) const
  {
    return spins() == other.spins() && knots == other.knots && shifts == other.shifts;
  }

  Origin origin;
  Property schedule;
  double length = 0; ///< along z, of the shortest turn or winding that it moves, m; known once the case is meshed

private:
  double shift_from(std::size_t knot, double time) const;
  std::size_t knot_before(double time) const;

  Given given;
  std::vector<double> knots, shifts, covered;
  std::array<double, 2> extremes{};
};
} // namespace eddyheat
