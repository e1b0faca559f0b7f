#include <eddyheat/field/windings.h>

#include <eddyheat/base/ranks.h>

namespace eddyheat
{
namespace
{
std::vector<double> sections_of(int region, int copies, const MaterialPoints &points)
{
  const AdaptiveMesh &mesh = points.mesh();
  std::vector<double> areas(copies);
  for (const int cell : points.cells())
    if (mesh.cell(cell).region == region)
      for (std::size_t p = points.first(cell); p < points.first(cell) + points.n_per_cell(); ++p)
        areas[mesh.cell(cell).copy] += points.volume(p) / depth(mesh.dimension(), points.place(p));
  ranks::sum(areas);
  return areas;
}
} // namespace

Windings::Windings(const Case &problem, const MaterialPoints &points) : parts(problem.regions.size())
{
  int solid_turns = 0;
  for (std::size_t c = 0; c < problem.coils.size(); ++c)
    for (const CoilPart &member : problem.coils[c].parts)
    {
      const int copies = problem.regions[member.region].shape.copies;
      Part part;
      part.coil = static_cast<int>(c);
      part.solid = problem.coils[c].type == CoilType::solid;
      part.turns = member.direction * problem.coils[c].turns;
      part.first_turn = solid_turns;
      solid_turns += part.solid ? copies : 0;
      if (problem.dimension == Dimension::three_d)
        part.path.emplace(problem, member.region);
      else
        part.sections = sections_of(member.region, copies, points);
      parts[member.region] = std::move(part);
    }
}

int Windings::solid_turn(const Cell &cell) const
{
  const Part *own = part(cell.region);
  return own != nullptr && own->solid ? own->first_turn + cell.copy : -1;
}

Vec3 Windings::current_density(int region, const Cell &cell, const Vec3 &place) const
{
  const Part *own = part(region);
  if (own == nullptr || own->solid)
    return {};
  if (own->path)
    return cell.region == region || cell.region == air_region ? own->turns * own->path->current_density(place) : Vec3{};
  return {0, 0, cell.region == region ? own->turns / own->sections[cell.copy] : 0};
}
} // namespace eddyheat
