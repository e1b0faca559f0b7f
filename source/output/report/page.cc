#include <eddyheat/output/report/page.h>

#include <eddyheat/output/report/embedded.h>

#include <boost/algorithm/string/replace.hpp>

namespace eddyheat
{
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
} // namespace eddyheat
