#pragma once

#include <eddyheat/coupling/discrete_problem.h>
#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
/// The most of a figure of a region's material at the start, over the middles of its cells. Collective.
double most_in(const DiscreteProblem &discrete, int region, double frequency,
               const std::function<double(const Material &, const Conditions &)> &figure);

/// Warns where the field's model leaves out more than the tolerance: a displacement current, radiation, or the
/// shielding by thick strands. Collective.
void warn_of_model_limits(const DiscreteProblem &discrete, Recorder &recorder);
} // namespace eddyheat
