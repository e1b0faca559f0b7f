#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/geometry/failures.h>

#include <nlohmann/json.hpp>

#include <functional>

namespace eddyheat::meshing
{
/// Gmsh and OpenCASCADE can crash or loop on a damaged file. So `read` runs in a child process, with a limit on its
/// time, inside a GmshSession. It may throw InputError and MeshingFailure.
///
/// The first rank does that, and all get its answer or throw InputError. Collective.
nlohmann::json read_isolated(const GeometryFile &file, double seconds, const std::function<nlohmann::json()> &read);

/// Within such a `read`, does what throwing the error does. It is for handlers, which cannot throw.
[[noreturn]] void stop_reading(const InputError &error);

/// A limit that no sound file of this size comes near.
double seconds_to_read(const GeometryFile &file);
} // namespace eddyheat::meshing
