#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat::input
{
/// Throws InputError if sections that are each sound do not make one problem with one solution and distinct results.
void check_consistency(const Case &problem);
} // namespace eddyheat::input
