#pragma once

#include <eddyheat/case/case.h>
#include <eddyheat/coupling/recorder.h>
#include <eddyheat/output/report/page_data.h>

/// A page's data on lines and on the case depth. Of too many points, evenly spread ones are kept.
namespace eddyheat
{
PageData line_profile(const Case &problem, int index, const Samples &samples);
PageData case_profile(const std::vector<Traverse> &traverses);
} // namespace eddyheat
