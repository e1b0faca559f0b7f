#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eddyheat::design
{
/// A child process's exit status and output.
struct ProcessResult
{
  int status = 0; ///< its exit status, or minus the signal that killed it
  std::string out, errors;
};

/// This program run as a single-rank child process. It is killed with this object, and with this process.
class ChildProcess
{
public:
  /// Call it from the main thread. If the process cannot be made, it has ended at once with status 1.
  ChildProcess(const std::vector<std::string> &arguments, int threads);
  ~ChildProcess();
  ChildProcess(const ChildProcess &) = delete;
  ChildProcess &operator=(const ChildProcess &) = delete;

  void signal(int number) const;

  /// Does not wait. Once it has given something, it must not be called again.
  std::optional<ProcessResult> ending();

private:
  int out, errors; ///< files in memory
  int process = 0; ///< 0 if there is none, or none any more
  int fault = 0;   ///< the errno of a failed start
};

/// Whether this process is a ChildProcess.
bool is_child();

/// For the start of main(): if this process is a ChildProcess, the kernel is to kill it when its parent dies.
void die_with_parent();
} // namespace eddyheat::design
