// The members of ExposedFace, which say where on it a surface applies at some time.
#include <eddyheat/heat/boundary/exposed_faces.h>

#include <algorithm>

namespace eddyheat
{
bool ExposedFace::holds(const Property &where, const Vec3 &unit, double time, Dimension dimension) const
{
  const auto holds_at = [&](const Vec3 &position) {
    return where({room_temperature, time, 0, to_space(dimension, position)}) != 0;
  };
  if (surface_deviation == 0)
    return holds_at(shape.positions(grid_of_one(unit))[0]);
  const Frame frame = shape.frames(grid_of_one(unit))[0];
  const Vec3 gradient = frame.gradients()[face / 2], across = surface_deviation / length(gradient) * gradient;
  return holds_at(frame.position) || holds_at(frame.position + across) || holds_at(frame.position - across);
}

bool ExposedFace::may_be_under(const Surface &surface, double shift, double time, Dimension dimension) const
{
  if ((time <= surface.period.lower && surface.period.lower > 0) || time > surface.period.upper)
    return false;
  if (!surface.z)
    return true;
  Interval heights{HUGE_VAL, -HUGE_VAL};
  for (const Vec3 &node : shape.nodes)
    heights = {std::min(heights.lower, to_space(dimension, node)[2]),
               std::max(heights.upper, to_space(dimension, node)[2])};
  const double room = (heights.upper - heights.lower) / 4;
  return heights.upper + room >= surface.z->lower + shift && heights.lower - room <= surface.z->upper + shift;
}

bool ExposedFace::is_under(const Surface &surface, double shift, const Vec3 &unit, double time,
                           Dimension dimension) const
{
  if (!may_be_under(surface, shift, time, dimension))
    return false;
  if (surface.z)
  {
    // A face that lies in an end of the range belongs to it.
    const double z = to_space(dimension, shape.positions(grid_of_one(unit))[0])[2] - shift,
                 slack = 1e-9 * (surface.z->upper - surface.z->lower);
    if (z < surface.z->lower - slack || z > surface.z->upper + slack)
      return false;
  }
  return !surface.where || holds(*surface.where, unit, time, dimension);
}

Vec3 ExposedFace::unit(double u, double v) const
{
  const double side = face % 2;
  return face / 2 == 0 ? Vec3{side, u, v} : face / 2 == 1 ? Vec3{u, side, v} : Vec3{u, v, side};
}
} // namespace eddyheat
