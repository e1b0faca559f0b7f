#pragma once

#include <eddyheat/command/studies/variant.h>

namespace eddyheat::design
{
/// A row for each variant. With a goal, the value that was found leads its results.
StudyTable table_of_variants(const Arguments &arguments, const std::vector<Variant> &variants);

/// A row for each trial of each variant's seek.
StudyTable table_of_trials(const Arguments &arguments, const std::vector<Variant> &variants);
} // namespace eddyheat::design
