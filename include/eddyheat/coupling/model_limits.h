#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
/// Warns where the field's model leaves out more than the tolerance: a displacement current, radiation, or the
/// shielding by thick strands. Collective.
void warn_of_model_limits(const Model &model, Recorder &recorder);

/// Those of the mesh, and one for each source of geometry whose size suggests a wrong unit: a file, or if `of_shapes`
/// also the built-in shapes.
std::vector<std::string> geometry_warnings(const Model &model, bool of_shapes);
} // namespace eddyheat
