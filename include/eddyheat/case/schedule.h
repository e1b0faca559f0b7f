#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat::input
{
/// The times within the run at which to check a function of time in advance: a table's rows, and a grid that is fine
/// enough for all but a very short pulse of a formula.
std::vector<double> sample_times(const Property &schedule, const TimeSettings &time);

/// NaN where it is not finite or not physical: the run says so if it gets there.
double sample(const Property &schedule, double time);

/// Whether a coil's source delivers something at some time of the run.
bool is_driven(const Coil &coil, const TimeSettings &time);

/// The drives, frequencies and held temperatures.
std::vector<Property> generator_schedules(const Case &problem);

/// The lowest and the highest of the listed frequencies over the run.
Interval frequency_span(const Case &problem);

/// Whether the field has one frequency that never changes.
bool has_one_frequency(const Electromagnetics &settings);
} // namespace eddyheat::input
