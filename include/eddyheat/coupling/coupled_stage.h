#pragma once

#include <eddyheat/coupling/study.h>

namespace eddyheat
{
/// Solves field, heat and thermostat together at one time, from a guess of the temperature, until the materials are
/// near those that the field was solved for: nearer if the result `is_checked` against the tolerances. The model's
/// field is then the one that heated the result. Throws RunError on all ranks if they do not settle, or if there is no
/// steady state.
HeatState solve_coupled(Study &study, const Stage &stage, RealVector guess, bool is_checked);
} // namespace eddyheat
