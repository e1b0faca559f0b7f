#pragma once

#include <eddyheat/coupling/study.h>

/// Formulas of place that vary too abruptly for the mesh. Both degrees would miss the same detail, so their difference
/// cannot show it; a much finer quadrature rule does. Both functions are collective.
namespace eddyheat
{
/// Refines until interpolating the initial temperature leaves each region's mean well within the tolerance.
void resolve_initial_temperature(Study &study, Recorder &recorder);

/// Warns of each region with a property that the Gauss points do not represent to within the mesh's tolerance.
void warn_of_rough_properties(const Model &model, Recorder &recorder);
} // namespace eddyheat
