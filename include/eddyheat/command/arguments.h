#pragma once

#include <eddyheat/command/goal_seek/goal.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace eddyheat
{
/// What the command line asks for.
struct Arguments
{
  std::filesystem::path file, output;
  std::vector<std::string> settings;
  bool check = false, resume = false, quiet = false;
  double checkpoint_interval = 300; ///< s on the clock
  std::optional<double> memory_MB;
  std::vector<design::Sweep> sweeps;
  std::optional<design::Goal> goal;
  std::optional<int> jobs; ///< a study's runs at a time, on each rank
  std::string answer;      ///< to --help and the like, which need no case

  bool is_study() const { return !sweeps.empty() || goal; }
};

/// From the words after the program's name. Throws InputError.
Arguments parse_arguments(const std::vector<std::string> &given);
} // namespace eddyheat
