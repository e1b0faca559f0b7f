#pragma once

#include <eddyheat/coupling/adaptivity/mesh_change.h>
#include <eddyheat/coupling/physics/physics.h>
#include <eddyheat/meshing/start_mesh.h>

namespace eddyheat
{
/// The adaptive mesh, the discrete problem on it, and the physics, which it takes along when the mesh changes. All
/// functions are collective.
class AdaptiveDiscretisation
{
public:
  /// Meshes the case, or takes the mesh of a checkpoint. Throws InputError for what only the mesh can show.
  AdaptiveDiscretisation(const Case &given, Archive *checkpoint);
  ~AdaptiveDiscretisation();

  /// With its shapes measured. It never changes, while that of discrete() has the skins as they are at present.
  const Case &problem() const { return measured; }
  const AdaptiveMesh &mesh() const { return shared_mesh; }

  /// A change of the mesh makes a new one.
  DiscreteProblem &discrete() { return *current; }
  const DiscreteProblem &discrete() const { return *current; }

  /// Sets it up, and puts it after those that there are. It must outlive all changes of the mesh.
  void add(Physics &one);
  const std::vector<Physics *> &physics() const { return all_physics; }

  void adapt(const MeshChange &change);

  /// Gives up the surface impedance of these regions.
  void resolve_skins(const std::vector<int> &regions);

  /// The block of a checkpoint that keep_skins() begins.
  static constexpr const char *settings_block = "study";
  void keep_skins(ByteArchive &ar);
  void save_mesh(Archive &archive);

private:
  AdaptiveDiscretisation(MeshedCase start, Archive *checkpoint);
  void make_discrete_problem();
  void keep_tiles(Archive &archive);
  void rebuild(const std::function<void(SolutionTransfer &)> &change);

  const Case measured;
  std::vector<char> has_impedance;                 ///< of each region
  std::unique_ptr<const Case> with_resolved_skins; ///< once those differ from the start's
  AdaptiveMesh shared_mesh;
  std::unique_ptr<BemDiscretisation> surfaces; ///< if the case has_bem_field()
  std::unique_ptr<DiscreteProblem> current;
  std::vector<Physics *> all_physics;
};
} // namespace eddyheat
