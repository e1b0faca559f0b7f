#pragma once

#include <filesystem>
#include <memory>
#include <optional>

/// The memory of the machine that a rank runs on.
namespace eddyheat::memory
{
/// What can still be had without swapping: the least of what the machine has available and what each of this process's
/// control groups, as of a container or a batch job, has left. Infinite where Linux's files under `root` do not tell.
double free_MB(const std::filesystem::path &root = "/");

/// Memory watchdog: ends the program in good order before the kernel would kill it. A thread on each machine adds up
/// what the ranks there hold. If that passes the budget, or other programs leave nothing, it calls abort_all_ranks().
///
/// A limit on the address space would not do: the libraries reserve far more than they use, and some of them hang or
/// abort when an allocation fails.
class Budget
{
public:
  /// For each machine. Without a size: what the ranks hold now, and nine tenths of what is free. Collective.
  explicit Budget(std::optional<double> size_MB);
  ~Budget();

  /// Throws InputError unless so much, spread evenly over the ranks, fits each machine's budget. Until then, to
  /// pass the budget is a refusal too, with status 2. Collective.
  void admit(double expected_MB);

private:
  struct Watch;
  std::unique_ptr<Watch> watch;
};
} // namespace eddyheat::memory
