#pragma once

#include <eddyheat/coupling/discrete_problem.h>

namespace eddyheat
{
/// Takes an iterate on the way up to a steady state, and the change that its loss calls for. Throws RunError, saying
/// that there is no steady state, if a region is still rising beyond what any solid bears, or if its own magnetic loss
/// is taking it through its Curie point or past the cap on that loss. `change` is zero once it has settled. Collective.
void refuse_runaway(const DiscreteProblem &discrete, const RealVector &temperature, const RealVector &change);
} // namespace eddyheat
