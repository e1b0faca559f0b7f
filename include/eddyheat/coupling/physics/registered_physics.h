#pragma once

#include <functional>
#include <memory>
#include <vector>

namespace eddyheat
{
class AdaptiveDiscretisation;
class FieldPhysics;
class HeatPhysics;
class Physics;

/// What a physics that follows field and heat may read.
struct PhysicsContext
{
  const AdaptiveDiscretisation &discretisation;
  const FieldPhysics &field;
  const HeatPhysics &heat;
};

/// Returns null for a case that does not ask for its physics. Throws InputError for one that lacks what it needs.
using PhysicsFactory = std::function<std::unique_ptr<Physics>(const PhysicsContext &)>;

/// All that the program has besides field and heat, in the order in which they are solved.
std::vector<PhysicsFactory> registered_physics();
} // namespace eddyheat
