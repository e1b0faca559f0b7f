#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/output/report/page_data.h>

namespace eddyheat
{
/// What a report's scripts must know of the case: its axes, regions, coils, probes and tolerances.
PageData case_data(const Case &problem);
} // namespace eddyheat
