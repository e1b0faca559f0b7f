#include <eddyheat/base/errors.h>

#include <boost/algorithm/string/predicate.hpp>

namespace eddyheat
{
std::string describe(const Origin &origin, const std::string &cause, const std::string &remedy)
{
  std::string text;
  if (!origin.file.empty())
    text += origin.file + (origin.line > 0 ? ":" + std::to_string(origin.line) : "") + ": ";
  if (!origin.entry.empty())
    text += origin.entry + ": ";
  text += cause + (boost::ends_with(cause, ".") ? "" : ".");
  return remedy.empty() ? text : text + " " + remedy + ".";
}
} // namespace eddyheat
