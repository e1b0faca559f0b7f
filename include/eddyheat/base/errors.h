#pragma once

#include <stdexcept>
#include <string>

namespace eddyheat
{
namespace exit_status
{
constexpr int done = 0, run_failed = 1, input_refused = 2;
}

/// The source location of an input value.
struct Origin
{
  std::string file;  ///< as the user would name it, or "--set"
  int line = 0;      ///< 0 where there is none
  std::string entry; ///< "Coil inductor/Current", or a section alone
};

/// "file:line: entry: cause. remedy", without the parts that are empty. The cause may be a whole message.
std::string describe(const Origin &origin, const std::string &cause, const std::string &remedy);

/// Input that is refused before any solve: exit status 2. Every rank throws it.
class InputError : public std::runtime_error
{
public:
  InputError(const Origin &origin, const std::string &cause, const std::string &remedy)
      : std::runtime_error(describe(origin, cause, remedy))
  {
  }
};

/// A run that cannot go on, or that missed its tolerance: exit status 1. Code that may throw it on some ranks only
/// runs inside collectively().
class RunError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};
} // namespace eddyheat
