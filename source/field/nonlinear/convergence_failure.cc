#include <eddyheat/field/nonlinear/convergence_failure.h>

namespace eddyheat
{
RunError convergence_failure(const Case &problem, bool of_impedances, const std::string &cause,
                             const std::string &remedy)
{
  std::string names;
  for (const Region &region : problem.regions)
    if (!region.material.magnetism.is_linear() && region.has_impedance == of_impedances)
      names += (names.empty() ? " in '" : ", '") + region.name + "'";
  return RunError(describe(problem.electromagnetics->origin, cause + names, remedy));
}
} // namespace eddyheat
