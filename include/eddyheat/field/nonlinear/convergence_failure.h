#pragma once

#include <eddyheat/case/case.h>

namespace eddyheat
{
/// That a nonlinear iteration did not converge, with the regions of nonlinear materials that have a surface impedance,
/// or those that have none.
RunError convergence_failure(const Case &problem, bool of_impedances, const std::string &cause,
                             const std::string &remedy);
} // namespace eddyheat
