#include <eddyheat/meshing/separate_meshes.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/geometry/motion/collision_surface.h>
#include <eddyheat/meshing/group_mesh.h>
#include <eddyheat/meshing/structured/swept_cells.h>

#include <deque>

namespace eddyheat::meshing
{
namespace
{
struct Meshed
{
  Group group;
  std::optional<MeshWithVolumes> draft = std::nullopt;
};

bool built_in_shapes_overlap(const Case &problem, const Group &a, const Group &b)
{
  const auto is_solid = [](const Body &body) { return body.free == nullptr && !body.is_cavity; };
  const auto solids_of = [&](int region) { return filtered(bodies_of(problem, region), is_solid); };
  for (const int first : a.regions)
    for (const int second : b.regions)
      if (overlap(solids_of(first), solids_of(second)))
        return true;
  return false;
}

/// Those that move alike and that it `joins`, given their indices, become one without a mesh.
void join(std::vector<Meshed> &all, const std::function<bool(std::size_t, std::size_t)> &joins)
{
  std::vector<std::size_t> first(all.size());
  for (std::size_t b = 0; b < all.size(); ++b)
  {
    first[b] = b;
    for (std::size_t a = 0; a < b; ++a)
      if (first[a] != first[b] && all[a].group.motion == all[b].group.motion && joins(a, b))
        boost::replace(first, +std::max(first[a], first[b]), +std::min(first[a], first[b]));
  }
  for (std::size_t b = all.size(); b-- > 0;)
    if (first[b] != b)
    {
      Meshed &into = all[first[b]];
      boost::push_back(into.group.regions, all[b].group.regions);
      into.draft.reset();
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(b));
    }
}

void mesh_the_rest(const Case &problem, const Sizing &sizing, std::vector<Meshed> &all)
{
  for (auto &[group, draft] : all)
    if (!draft)
      draft = group.regions.size() == 1 && can_sweep_cells(problem, group.regions[0])
                  ? swept_cells(problem, sizing, group.regions[0])
                  : group_mesh(problem, sizing, group);
}

/// Where the shapes cannot tell whether they meet, their cells do.
void join_those_that_meet(const Case &problem, std::vector<Meshed> &all)
{
  const double precision = collision_precision(problem);
  std::deque<CollisionSurface> hulls;
  for (const Meshed &one : all)
    hulls.emplace_back(
        one.draft->mesh, [&](int region) { return one.group.has(region); }, precision);
  join(all, [&](std::size_t a, std::size_t b)
       { return hulls[a].entry_into(hulls[b], {}) || hulls[b].entry_into(hulls[a], {}); });
}
} // namespace

MeshWithVolumes separate_meshes(const Case &problem, const Sizing &sizing)
{
  std::vector<Meshed> all;
  for (int motion = no_motion; motion < static_cast<int>(problem.motions.size()); ++motion)
    if (const Group group = group_with(problem, motion); problem.has_bem_field())
      for (const int region : group.regions)
        all.push_back({{{region}, motion}});
    else if (!group.regions.empty())
      all.push_back({group});
  if (problem.has_bem_field())
  {
    join(all,
         [&](std::size_t a, std::size_t b) { return built_in_shapes_overlap(problem, all[a].group, all[b].group); });
    mesh_the_rest(problem, sizing, all);
    join_those_that_meet(problem, all);
  }
  mesh_the_rest(problem, sizing, all);

  MeshWithVolumes whole;
  whole.mesh.dimension = problem.dimension;
  for (Meshed &one : all)
  {
    const auto first = static_cast<int>(whole.mesh.vertices.size());
    for (CoarseCell &cell : one.draft->mesh.cells)
    {
      for (int corner = 0; corner < 1 << cell.shape.dim; ++corner)
        cell.vertices[corner] += first;
      add_cell(whole.mesh, std::move(cell));
    }
    for (const auto &[label, volume] : one.draft->exact)
      whole.exact[label] += volume;
  }
  return whole;
}
} // namespace eddyheat::meshing
