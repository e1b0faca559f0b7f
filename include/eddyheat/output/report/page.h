#pragma once

#include <eddyheat/input/read_case.h>

#include <string>
#include <string_view>
#include <vector>

namespace eddyheat
{
/// A self-contained HTML page, which its own policy bars from any network. It holds page/page.css, Chart.js, and
/// page/charts.js with `lineChart` and the formats of numbers.
struct Page
{
  std::string title;                     ///< plain text
  std::string body;                      ///< HTML, in which each text of the user's is `escaped`
  std::string json = "null";             ///< what the scripts see as `data`
  std::vector<std::string> scripts = {}; ///< names of files in source/output/page, which run in this order

  std::string html() const;
};

/// Text that stays text in an element or in a quoted attribute.
std::string escaped(const std::string &text);

// A page is made to be mailed, so it does not tell where the files lie.

/// A message or an entry's value with only the file's name in place of each absolute path. Other slashes, as in units,
/// formulas and the names of entries, stay.
std::string without_absolute_paths(const std::string &text);
std::vector<std::string> without_absolute_paths(const std::vector<std::string> &texts);

/// The resolved input, with each geometry file named from the case's folder if it lies within that, else by its name.
std::string resolved_without_absolute_paths(const Input &input);

/// The text of a file in source/output/page, or of "chart.min.js". cmake/embed.cmake writes the definition.
std::string_view embedded(std::string_view name);
} // namespace eddyheat
