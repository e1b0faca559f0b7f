#include <eddyheat/base/bisection.h>
#include <eddyheat/heat/boundary/surface_conditions.h>

#include <numeric>

namespace eddyheat
{
namespace
{
/// The heat that leaves a unit of area, and its derivative by the temperature.
std::pair<double, double> flux_and_slope(const Surface &surface, Conditions at, double ambient, double floor)
{
  const auto flux = [&](double temperature)
  {
    at.temperature = std::max(temperature, floor);
    const double radiating = std::max(temperature, 0.0);
    return surface.convection(at) * (temperature - ambient) +
           surface.emissivity(at) * stefan_boltzmann * (std::pow(radiating, 4) - std::pow(ambient, 4));
  };
  const double temperature = at.temperature, step = 0.01;
  const double value = flux(temperature), slope = (flux(temperature + step) - value) / step;
  // Where the flux falls with the temperature, as in film boiling, a positive slope keeps the matrix definite.
  return {value, std::max(slope, 0.1 * surface.convection(at))};
}

bool surfaces_change(const Case &problem)
{
  const auto is_timed = [](const Property &property) { return property.depends_on(Variable::time); };
  const auto changes = [&](const Surface &surface)
  {
    return any_of(surface.properties(), is_timed) || surface.period.lower > 0 || std::isfinite(surface.period.upper) ||
           (surface.z && !problem.motions.empty());
  };
  return any_of(problem.surfaces, changes);
}
} // namespace

SurfaceConditions::SurfaceConditions(const Case &problem, const MaterialPoints &points, const FunctionSpace &space)
    : problem(problem), mesh(points.mesh()), space(space), n_gauss(space.element().degree + 2),
      faces(exposed_faces(problem, points.mesh())), fixed_faces(points.mesh().n_cells())
{
  for (int face = 0; face < 2 * space.element().dim; ++face)
    face_unknowns[face] = space.element().on_face(face);
}

/// Against the face, which may move too.
double SurfaceConditions::shift_of(const ExposedFace &face, int surface) const
{
  return shifts[problem.surfaces[surface].motion + 1] - shifts[problem.regions[mesh.cell(face.cell).region].motion + 1];
}

int SurfaceConditions::surface_at(const ExposedFace &face, const Vec3 &unit) const
{
  for (const int s : face.surfaces)
    if (face.is_under(problem.surfaces[s], shift_of(face, s), unit, *now, problem.dimension))
      return s;
  return -1;
}

/// 0, 1 and the places between them where one surface or dual cell gives way to another.
std::vector<double> SurfaceConditions::breaks_along(const ExposedFace &face,
                                                    const std::function<Vec3(double)> &unit) const
{
  std::vector<double> breaks = even_points(problem.lumps(space.element().degree) ? 2 : 1);
  const auto topmost =
      boost::find_if(face.surfaces, [&](int s)
                     { return face.may_be_under(problem.surfaces[s], shift_of(face, s), *now, problem.dimension); });
  if (topmost == face.surfaces.end() || !(problem.surfaces[*topmost].where || problem.surfaces[*topmost].z))
    return breaks;
  const int samples = where_samples(space.element().dim),
            halvings = static_cast<int>(std::ceil(std::log2(1e7 / samples)));
  int before = surface_at(face, unit(0));
  for (int i = 1; i <= samples; ++i)
  {
    const int after = surface_at(face, unit(1.0 * i / samples));
    const auto has_changed = [&](double x) { return surface_at(face, unit(x)) != before; };
    if (after != before)
      breaks.push_back(bisect(has_changed, (i - 1.0) / samples, 1.0 * i / samples, halvings).first);
    before = after;
  }
  boost::sort(breaks);
  return breaks;
}

/// A fixed temperature on part of a face may cover few of its nodes, or none. So it is also imposed by a penalty
/// conductance that grows with the degree and with refinement, and the error estimate sees what that leaves.
double SurfaceConditions::contact(const ExposedFace &face, const Frame &frame, const Conditions &at) const
{
  const Material &material = problem.regions[mesh.cell(face.cell).region].material;
  return 10 * std::pow(space.element().degree, 2) *
         (*material.thermal_conductivity)(at)*length(frame.gradients()[face.face / 2]);
}

/// Gauss rules between the breaks, so that the edge of a `Where` need not be that of a cell.
void SurfaceConditions::place_points(int index)
{
  const ExposedFace &face = faces[index];
  const int dim = space.element().dim;
  const bool lumped = problem.lumps(space.element().degree);
  Quadrature1D outer{{0}, {1}};
  if (dim == 3)
  {
    std::vector<double> breaks;
    for (const double u : even_points(where_samples(dim)))
      boost::push_back(breaks, breaks_along(face, [&](double x) { return face.unit(u, x); }));
    boost::sort(breaks);
    breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
    outer = piecewise_gauss(n_gauss, breaks);
  }
  for (std::size_t j = 0; j < outer.points.size(); ++j)
  {
    const double v = outer.points[j];
    const Quadrature1D inner = piecewise_gauss(n_gauss, breaks_along(face, [&](double x) { return face.unit(x, v); }));
    Grid line = grid_of_one(face.unit(0, v));
    line[face.face / 2 == 0 ? 1 : 0] = inner.points;
    const std::vector<Frame> frames = face.shape.frames(line);
    const ShapeTable along_u = space.element().line_values(inner.points, lumped);
    const std::vector<double> along_v =
        dim == 3 ? space.element().line_values({v}, lumped).entries : std::vector<double>{1};
    for (int i = 0; i < along_u.n_points; ++i)
    {
      const int s = surface_at(face, face.unit(inner.points[i], v));
      if (s < 0 || (problem.surfaces[s].temperature && !problem.surfaces[s].where && !problem.surfaces[s].z))
        continue;
      const Frame &frame = frames[i];
      const Vec3 place = to_space(problem.dimension, frame.position);
      const double area = inner.weights[i] * outer.weights[j] * frame.determinant() *
                          length(frame.gradients()[face.face / 2]) * mesh.depth(frame.position);
      const Surface &surface = problem.surfaces[s];
      const double ambient =
          surface.temperature.value_or(surface.ambient_temperature)({room_temperature, *now, 0, place});
      Point point{index, s, place, area, ambient, {}};
      if (surface.temperature)
        point.contact = contact(face, frame, {ambient, *now, frequency_of(problem), place});
      for (const double factor : along_v)
        for (int k = 0; k < along_u.n_functions; ++k)
          point.basis.push_back(factor * along_u(i, k));
      lowest = std::min(lowest, point.ambient);
      highest = std::max(highest, point.ambient);
      points.push_back(std::move(point));
    }
  }
}

/// Where two fixed temperatures meet at a node, the later surface has it.
void SurfaceConditions::find_fixed()
{
  const Grid nodes = grid(space.element().dim, space.element().nodes());
  RealVector values(space.n_owned());
  boost::fill(fixed_faces, std::array<bool, 6>{});
  for (int s = 0; s < static_cast<int>(problem.surfaces.size()); ++s)
  {
    const std::optional<Property> &temperature = problem.surfaces[s].temperature;
    if (!temperature)
      continue;
    RealVector sums(space.n_extended()), counts(space.n_extended());
    const auto visit = [&](const ExposedFace &face)
    {
      const std::vector<Vec3> positions = face.shape.positions(nodes);
      for (const int i : face_unknowns[face.face])
        if (surface_at(face, point_of(nodes, i)) == s)
        {
          const Vec3 place = to_space(problem.dimension, positions[i]);
          sums[space.position(face.cell, i)] += (*temperature)({room_temperature, *now, 0, place});
          counts[space.position(face.cell, i)] += 1;
          fixed_faces[face.cell][face.face] = true;
        }
    };
    ranks::collectively([&] { boost::for_each(faces, visit); });
    sums = space.average(std::move(sums));
    counts = space.average(std::move(counts));
    for (std::size_t i = 0; i < values.size(); ++i)
      if (counts[i] > 0)
        values[i] = sums[i] / counts[i];
  }
  fixed_values.clear();
  for (int i = 0; i < space.n_owned(); ++i)
    if (values[i] > 0)
    {
      fixed_values.emplace_back(i, values[i]);
      lowest = std::min(lowest, values[i]);
      highest = std::max(highest, values[i]);
    }
}

void SurfaceConditions::set_time(double time)
{
  const bool is_up_to_date = now && (*now == time || !surfaces_change(problem));
  now = time;
  if (is_up_to_date)
    return;
  try
  {
    shifts.clear();
    for (int motion = no_motion; motion < static_cast<int>(problem.motions.size()); ++motion)
      shifts.push_back(problem.shift(motion, time));
    points.clear();
    lowest = HUGE_VAL;
    highest = 0;
    ranks::collectively(
        [&]
        {
          for (int face = 0; face < static_cast<int>(faces.size()); ++face)
            place_points(face);
        });
    find_fixed();
    lowest = ranks::min(lowest);
    highest = ranks::max(highest);
  }
  catch (const RunError &)
  {
    now.reset();
    throw;
  }
}

double SurfaceConditions::value_at(const Point &point, const RealVector &extended) const
{
  const ExposedFace &face = faces[point.face];
  double value = 0;
  for (std::size_t k = 0; k < point.basis.size(); ++k)
    value += point.basis[k] * extended[space.position(face.cell, face_unknowns[face.face][k])];
  return value;
}

void SurfaceConditions::spread(const Point &point, double value, RealVector &extended) const
{
  const ExposedFace &face = faces[point.face];
  for (std::size_t k = 0; k < point.basis.size(); ++k)
    extended[space.position(face.cell, face_unknowns[face.face][k])] += point.basis[k] * value;
}

std::pair<double, double> SurfaceConditions::subtract_flux(const RealVector &extended_temperature, double floor,
                                                           RealVector &extended_rate)
{
  double lost = 0, gross = 0;
  for (Point &point : points)
  {
    const Conditions at{value_at(point, extended_temperature), *now, frequency_of(problem), point.place};
    const auto [flux, slope] = point.contact > 0
                                   ? std::pair(point.contact * (at.temperature - point.ambient), point.contact)
                                   : flux_and_slope(problem.surfaces[point.surface], at, point.ambient, floor);
    spread(point, -flux * point.area, extended_rate);
    point.slope = slope * point.area;
    lost += flux * point.area;
    gross += std::abs(flux) * point.area;
  }
  return {lost, gross};
}

void SurfaceConditions::add_derivative(const RealVector &extended_in, RealVector &extended_out) const
{
  for (const Point &point : points)
    spread(point, point.slope * value_at(point, extended_in), extended_out);
}

void SurfaceConditions::for_each_lumped(const std::function<void(int, int, double)> &visit) const
{
  for (const Point &point : points)
  {
    const ExposedFace &face = faces[point.face];
    const double squares = std::inner_product(point.basis.begin(), point.basis.end(), point.basis.begin(), 0.0);
    for (std::size_t k = 0; k < point.basis.size(); ++k)
      visit(face.cell, face_unknowns[face.face][k], point.slope * point.basis[k] * point.basis[k] / squares);
  }
}
} // namespace eddyheat
