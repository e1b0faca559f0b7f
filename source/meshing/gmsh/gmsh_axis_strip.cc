#include <eddyheat/meshing/gmsh/gmsh_axis_strip.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/import/gmsh_session.h>

#include <gmsh.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// The strip's width over the least radius of any corner. On a sphere it spans 30 degrees.
constexpr double strip_share = 0.5;

Vec3 position_of(const OccModel::Entity &point, double unit)
{
  std::vector<double> p;
  gmsh::model::getValue(0, point.second, {}, p);
  return unit * Vec3{p[0], p[1], 0};
}

Box ends_of(const OccModel::Entity &curve, double unit)
{
  gmsh::vectorpair points;
  gmsh::model::getBoundary({curve}, points, false, false);
  return box_round(points, [unit](const OccModel::Entity &point) { return position_of(point, unit); });
}

/// The least size wanted along the axis between two heights.
double size_along(const ElementSizes &sizes, double r, double lower, double upper)
{
  return min_over(even_points(8), [&](double share) { return sizes({r, lower + share * (upper - lower), 0}); });
}

void make_column(int face, double width, double unit, const ElementSizes &sizes)
{
  gmsh::vectorpair curves;
  gmsh::model::getBoundary({{2, face}}, curves, false, false);
  const Box box = box_round(curves, [unit](const OccModel::Entity &curve) { return ends_of(curve, unit); });
  if (curves.size() != 4 || box.upper[0] > 1.001 * width)
    return;
  const int n = static_cast<int>(std::ceil(box.size()[1] / size_along(sizes, width, box.lower[1], box.upper[1])));
  for (const OccModel::Entity &curve : curves)
    gmsh::model::mesh::setTransfiniteCurve(curve.second, ends_of(curve, unit).size()[0] > width / 2 ? 2 : n + 1);
  gmsh::model::mesh::setTransfiniteSurface(face);
  gmsh::model::mesh::setRecombine(2, face);
}
} // namespace

OccModel::Cut cut_with_axis_strip(const OccModel &model, const Drawing &drawing, const Box &core,
                                  const ElementSizes &sizes)
{
  const double unit = model.length_unit();
  model.cut(drawing.draw(model));
  gmsh::vectorpair points;
  gmsh::model::getEntities(points, 0);
  double width = size_along(sizes, 0, core.lower[1], core.upper[1]);
  for (const OccModel::Entity &point : points)
    if (const double r = position_of(point, unit)[0]; r > 1e-6 * unit)
      width = std::min(width, strip_share * r);

  GmshSession::clear();
  std::vector<OccModel::Entity> entities = drawing.draw(model);
  entities.push_back(model.line({width, core.lower[1], 0}, {width, core.upper[1], 0}));
  OccModel::Cut cut = model.cut(entities);
  for (const OccModel::Piece &piece : cut.pieces)
    make_column(piece.tag, width, unit, sizes);
  return cut;
}
} // namespace eddyheat::meshing
