#include <eddyheat/output/report/page.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/syntax/strings.h>

#include <boost/algorithm/string/replace.hpp>

#include <regex>
#include <sstream>

namespace eddyheat
{
namespace fs = std::filesystem;

namespace
{
constexpr const char *head = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; )html"
                             R"html(style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="eddyheat )html" EDDYHEAT_VERSION R"html(">
<link rel="icon" href="data:,">
)html";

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

std::string Page::html() const
{
  std::string text = head;
  text.append("<title>").append(escaped(title)).append("</title>\n<style>\n").append(embedded("page.css"));
  text.append("</style>\n</head>\n<body>\n").append(body);
  // JSON has a '<' only within strings, where it may be spelled otherwise. Without it nothing ends the element.
  text.append("\n<script type=\"application/json\" id=\"data\">").append(boost::replace_all_copy(json, "<", "\\u003c"));
  text.append("</script>\n");
  text.append("<script>\n").append(embedded("chart-licence.js")).append(embedded("chart.min.js")).append("</script>\n");
  text.append("<script>\n").append(embedded("charts.js"));
  for (const std::string &name : scripts)
    text.append(embedded(name));
  return text.append("</script>\n</body>\n</html>\n");
}

std::string escaped(const std::string &text)
{
  std::string safe = text;
  for (const auto &[sign, entity] :
       {std::pair("&", "&amp;"), {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}})
    boost::replace_all(safe, sign, entity);
  return safe;
}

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
