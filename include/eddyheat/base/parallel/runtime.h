#pragma once

#include <functional>
#include <memory>
#include <string>

namespace eddyheat
{
/// Starts MPI, p4est and the solver packages with one thread on each rank, and stops them again. A program has one.
///
/// While it lives, an exception that nothing catches prints one line and ends all ranks with status 1. Leave those
/// that may strike a single rank uncaught: unwinding would run destructors that wait for the other ranks.
class Runtime
{
public:
  Runtime();
  ~Runtime();

private:
  struct Libraries;
  std::unique_ptr<Libraries> libraries;
};

/// Scoped hook: on an uncaught exception or abort_all_ranks(), the rank passes its message to `save`, which must not
/// communicate and may be called from any thread.
class AbortHandler
{
public:
  explicit AbortHandler(std::function<void(const std::string &)> save);
  ~AbortHandler();
  AbortHandler(const AbortHandler &) = delete;
  AbortHandler &operator=(const AbortHandler &) = delete;
};

/// Prints the error, and ends all ranks with that status, whatever they are doing. Any thread may call it.
[[noreturn]] void abort_all_ranks(const std::string &message, int status);

/// Returns freed heap memory to the system. Large vectors could not reuse its small blocks.
void release_free_memory();
} // namespace eddyheat
