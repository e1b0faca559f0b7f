#pragma once

#include <string>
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
} // namespace eddyheat
