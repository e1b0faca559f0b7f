#pragma once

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

  std::string json() const;
};
} // namespace eddyheat
