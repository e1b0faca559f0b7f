#pragma once

#include <eddyheat/coupling/study.h>

namespace eddyheat
{
/// Solves the field at the initial temperature, refining until it meets its targets or can get no nearer.
/// Returns that temperature on the final mesh; it is empty without heat.
RealVector settle_field(Study &study, Recorder &recorder);

/// A whole run of a case without heat.
void run_field_alone(Study &study, Recorder &recorder);

/// A whole run of a steady state, with or without a field.
void run_steady_state(Study &study, Recorder &recorder);
} // namespace eddyheat
