#pragma once

#include <eddyheat/coupling/study.h>

namespace eddyheat
{
/// Solves the field at the initial temperature and the strongest drive, refining until it meets its targets or can get
/// no nearer.
void settle_field(Study &study, Recorder &recorder);

/// A whole run of a steady field without heat.
void run_field_alone(Study &study, Recorder &recorder);

/// A whole run of a steady state, with or without a field.
void run_steady_state(Study &study, Recorder &recorder);
} // namespace eddyheat
