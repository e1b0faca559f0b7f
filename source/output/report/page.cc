#include <eddyheat/output/report/page.h>

#include <eddyheat/output/report/embedded.h>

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

/// JSON has a '<' only within strings, where it may be spelled otherwise. Without it nothing ends the element.
std::string safe_in_script(const std::string &json)
{
  std::string safe;
  safe.reserve(json.size());
  std::size_t done = 0;
  for (std::size_t at = json.find('<'); at != std::string::npos; done = at + 1, at = json.find('<', done))
    safe.append(json, done, at - done).append("\\u003c");
  return safe.append(json, done);
}
} // namespace

std::string Page::html() const
{
  std::string text = head;
  text.append("<title>").append(escaped(title)).append("</title>\n<style>\n").append(embedded("page.css"));
  text.append("</style>\n</head>\n<body>\n").append(body);
  text.append("\n<script type=\"application/json\" id=\"data\">").append(safe_in_script(json)).append("</script>\n");
  text.append("<script>\n").append(embedded("chart-licence.js")).append(embedded("chart.min.js")).append("</script>\n");
  text.append("<script>\n").append(embedded("charts.js"));
  for (const std::string &name : scripts)
    text.append(embedded(name));
  return text.append("</script>\n</body>\n</html>\n");
}

std::string escaped(const std::string &text)
{
  std::string safe;
  for (const char c : text)
    switch (c)
    {
    case '&':
      safe += "&amp;";
      break;
    case '<':
      safe += "&lt;";
      break;
    case '>':
      safe += "&gt;";
      break;
    case '"':
      safe += "&quot;";
      break;
    case '\'':
      safe += "&#39;";
      break;
    default:
      safe += c;
    }
  return safe;
}
} // namespace eddyheat
