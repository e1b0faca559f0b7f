#pragma once

#include <eddyheat/coupling/recorder.h>

namespace eddyheat
{
/// A scalar of Samples that a report draws.
struct ShownField
{
  const char *name, *unit;
  bool spans_decades; ///< and is never negative
  bool (*is_in)(const Samples &);
  double (*at)(const Samples &, std::size_t point); ///< in that unit
};

/// All of them, always in the same order.
const std::vector<ShownField> &shown_fields();
} // namespace eddyheat
