#pragma once

#include <eddyheat/base/stopwatch.h>
#include <eddyheat/coupling/recorder.h>

#include <string>
#include <vector>

namespace eddyheat
{
/// What summary.json holds.
struct Summary
{
  std::string title;
  std::string status = "running"; ///< then "done" or "failed"
  std::string message;            ///< why it failed
  std::optional<double> time;     ///< s, of the results
  Results results;
  std::vector<std::string> warnings;

  struct Cost
  {
    int ranks, threads;
    double imbalance;                                  ///< as in the last Cycle
    std::array<double, activity_names.size()> seconds; ///< of the first rank
  };
  std::optional<Cost> cost; ///< once it is done

  std::string json() const;
};
} // namespace eddyheat
