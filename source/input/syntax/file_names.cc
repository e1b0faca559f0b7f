#include <eddyheat/input/syntax/file_names.h>

#include <algorithm>

namespace eddyheat::input
{
std::filesystem::path file_in(const std::filesystem::path &folder, const std::string &name)
{
  std::string meant =
      name.size() > 2 && name.front() == '"' && name.back() == '"' ? name.substr(1, name.size() - 2) : name;
  std::replace(meant.begin(), meant.end(), '\\', '/');
  std::error_code ignored;
  const bool is_as_written =
      std::filesystem::exists(folder / name, ignored) || !std::filesystem::exists(folder / meant, ignored);
  return folder / (is_as_written ? name : meant);
}
} // namespace eddyheat::input
