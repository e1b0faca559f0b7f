#include <eddyheat/output/report/absolute_paths.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/strings.h>

#include <regex>
#include <sstream>

namespace eddyheat
{
namespace fs = std::filesystem;

namespace
{
constexpr std::size_t longest_name = 255;

/// The slashes of a web address follow a colon.
bool may_start_path(const std::string &text, std::size_t at)
{
  return text[at] == '/' && (at == 0 || input::is_among(text[at - 1], " \t\n'\"`([<=,"));
}

/// Where the file's name starts in a path that starts at `first`, or `first` if that is no path.
std::size_t start_of_name(const std::string &text, std::size_t first)
{
  // A folder's name may have spaces and punctuation, so only the file system can tell where it ends.
  std::error_code ignored;
  std::size_t last_slash = first;
  for (std::size_t next = text.find('/', first + 1);
       next != std::string::npos && fs::is_directory(text.substr(first, next - first), ignored);
       next = text.find('/', next + 1))
    last_slash = next;
  const bool has_folder = text.find_first_not_of('/', first) < last_slash;

  // A mistyped path, or one from before the case was moved, is known by its form.
  static const std::regex unknown_folders(R"((/[^/\s'"]+)*/(?=[^/\s'"]+\.[A-Za-z]))");
  const std::string rest = text.substr(last_slash, 4 * longest_name);
  if (std::smatch match; std::regex_search(rest, match, unknown_folders, std::regex_constants::match_continuous))
    return last_slash + match.length();
  const std::string word = rest.substr(0, rest.find_first_of(" \t\n'\":,)"));
  return has_folder || (word.size() > 1 && fs::exists(word, ignored)) ? last_slash + 1 : first;
}
} // namespace

std::string without_absolute_paths(const std::string &text)
{
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at)
  {
    if (may_start_path(text, at))
      at = start_of_name(text, at);
    shown += text.substr(at, 1);
  }
  return shown;
}

std::vector<std::string> without_absolute_paths(const std::vector<std::string> &texts)
{
  return mapped(texts, [](const std::string &text) { return without_absolute_paths(text); });
}

std::string resolved_without_absolute_paths(const Input &input)
{
  std::error_code ignored;
  const fs::path folder =
      input.files.empty() ? "" : fs::absolute(input.files[0], ignored).lexically_normal().parent_path();
  std::istringstream lines(input.resolved);
  std::string shown;
  for (std::string line; std::getline(lines, line); shown += line + (lines.eof() ? "" : "\n"))
    if (const std::size_t equals = line.find("= /");
        equals != std::string::npos && input::normalise_spaces(line.substr(0, equals)) == "set File")
    {
      const fs::path file = line.substr(equals + 2), relative = file.lexically_relative(folder);
      line.replace(equals + 2, std::string::npos,
                   relative.empty() || *relative.begin() == ".." ? file.filename() : relative);
    }
  return shown;
}
} // namespace eddyheat
