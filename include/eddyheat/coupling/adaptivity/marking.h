#pragma once

#include <eddyheat/mesh/adaptive_mesh.h>

namespace eddyheat
{
/// Refines the fewest cells that hold `refined_share` of the indicators' sum (Dörfler 1996), and coarsens the most
/// whose sum stays below `coarsened_sum`. Cells whose indicators are nearly equal are treated alike, so that neither
/// round-off nor the number of ranks decides between mirror images. Collective.
std::vector<Mark> mark(const std::vector<double> &indicators, double refined_share, double coarsened_sum);

/// Tells a refinement that still gains from one that has stalled.
class StagnationCheck
{
public:
  /// Takes each cycle's error. False once the last `patience` cycles together have gained less than a fifth.
  bool continues(double error, std::size_t patience);

private:
  std::vector<double> best_so_far;
};
} // namespace eddyheat
