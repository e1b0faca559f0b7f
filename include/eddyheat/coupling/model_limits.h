#pragma once

#include <eddyheat/coupling/model.h>
#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
/// Warns where the field's model leaves out more than the tolerance: a displacement current, radiation, or the
/// shielding by thick strands. Collective.
void warn_of_model_limits(const Model &model, Recorder &recorder);
} // namespace eddyheat
