#pragma once

#include <eddyheat/coupling/discrete_problem.h>
#include <eddyheat/coupling/recorder.h>

/// Formulas of place that vary too abruptly for the mesh. Both degrees would miss the same detail, so their difference
/// cannot show it; a much finer quadrature rule does. Both functions are collective.
namespace eddyheat
{
/// Each own cell's share in the mean magnitude of the error with which its region interpolates the initial temperature,
/// in K.
std::vector<double> interpolation_errors(const DiscreteProblem &discrete);

/// Warns of each region with a property that the Gauss points do not represent to within the mesh's tolerance.
void warn_of_rough_properties(const DiscreteProblem &discrete, Recorder &recorder);
} // namespace eddyheat
