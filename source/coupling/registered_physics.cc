#include <eddyheat/coupling/registered_physics.h>

#include <eddyheat/coupling/phase_physics.h>

namespace eddyheat
{
std::vector<PhysicsFactory> registered_physics()
{
  return {
      PhasePhysics::create,
  };
}
} // namespace eddyheat
