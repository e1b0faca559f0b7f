#include <eddyheat/coupling/mesh_change.h>

#include <eddyheat/field/surfaces.h>

namespace eddyheat
{
namespace
{
/// p4est can go no deeper in 3D, and in 2D round-off would take over.
constexpr int deepest_level = 18;
} // namespace

MeshChange::MeshChange(const Model &model, std::vector<Mark> marks)
    : cells(marks.begin(), marks.begin() + model.mesh.n_cells())
{
  const AdaptiveMesh &mesh = model.mesh;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    if (mesh.cell(cell).level == (cells[cell] == Mark::refine ? deepest_level : 0))
      cells[cell] = Mark::keep;
  const auto share = [&](Mark which)
  {
    return ranks::sum(static_cast<double>(std::count(cells.begin(), cells.end(), which))) /
           static_cast<double>(mesh.n_global_cells());
  };
  const double refined = share(Mark::refine);
  const long unknowns =
      model.surfaces != nullptr && model.heat ? model.heat->solved.space().layout().n_global() : model.n_unknowns();
  refines = refined > 0;
  thins_out = share(Mark::coarsen) >= 0.15;
  is_too_large = static_cast<double>(unknowns) * (1 + refined * ((1 << mesh.dim()) - 1)) >
                 static_cast<double>(model.problem.mesh.maximum_unknowns);
  if (model.surfaces == nullptr)
    return;

  const std::vector<Tile> &present = model.surfaces->mesh().tiles;
  marks.erase(marks.begin(), marks.begin() + mesh.n_cells());
  tiles = model.surfaces->proposal(marks);
  refines = refines || (ranks::any(std::count(marks.begin(), marks.end(), Mark::refine) > 0) && tiles != present);
  thins_out = thins_out || tiles.size() < present.size();
  is_too_large =
      is_too_large || model.surfaces->n_unknowns() * tiles.size() > model.surfaces->most_unknowns() * present.size();
}

MeshChange MeshChange::uniform(const Model &model)
{
  std::vector<Mark> marks(model.mesh.n_cells(), Mark::refine);
  if (model.surfaces != nullptr)
  {
    for (int cell = 0; cell < model.mesh.n_cells(); ++cell)
      marks[cell] = is_heated(model.problem, model.mesh.cell(cell).region) ? Mark::refine : Mark::keep;
    marks.insert(marks.end(), ranks::mine() == 0 ? 2 * model.surfaces->mesh().tiles.size() : 0, Mark::refine);
  }
  return {model, std::move(marks)};
}
} // namespace eddyheat
