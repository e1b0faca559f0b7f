#include <eddyheat/output/studies/study_table.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/units.h>
#include <eddyheat/output/report/page.h>
#include <eddyheat/output/report/page_data.h>
#include <eddyheat/output/tables.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace eddyheat::design
{
namespace
{
using boost::ends_with;
using boost::algorithm::join;

/// Not a number where the row has no such result.
std::vector<double> results_of(const Outcome &row, const std::vector<std::string> &names)
{
  std::vector<double> values;
  for (std::size_t k = 0; k < names.size(); ++k)
    values.push_back(k < row.results.size() && row.results[k].first == names[k]
                         ? row.results[k].second
                         : figure(row.results, names[k]).value_or(NAN));
  return values;
}

/// Files of one name in several folders are numbered, so that their values stay apart.
std::vector<std::string> texts_for_page(const StudyTable::Entry &entry)
{
  if (entry.name == "Title")
    return entry.texts;
  std::vector<std::string> shown = without_absolute_paths(entry.texts);
  std::map<std::string, std::vector<std::string>> originals;
  for (std::size_t k = 0; k < shown.size(); ++k)
  {
    std::vector<std::string> &alike = originals[shown[k]];
    const std::size_t position = index_in(alike, entry.texts[k]);
    if (position == alike.size())
      alike.push_back(entry.texts[k]);
    if (position > 0)
      shown[k] += " (" + std::to_string(position + 1) + ")";
  }
  return shown;
}
} // namespace

std::optional<double> figure(const Figures &figures, const std::string &name)
{
  for (const auto &[known, value] : figures)
    if (known == name)
      return value;
  return std::nullopt;
}

std::string unit_in_name(const std::string &name)
{
  const std::string mark = ends_with(name, "_rms") ? "_rms" : "", rest = name.substr(0, name.size() - mark.size());
  const std::size_t last = rest.find_last_of("._");
  if (last == std::string::npos || rest[last] == '.')
    return "";
  const std::string unit = rest.substr(last + 1);
  return unit == "HV" || unit == "HRC" || unit == "MB" || parse_unit(unit) ? unit + mark : "";
}

std::string name_of(Status status)
{
  constexpr std::array names{"waiting", "running", "done", "found", "refused", "failed", "interrupted"};
  return names.at(static_cast<std::size_t>(status));
}

std::string with_unit(const std::string &name, const std::string &unit)
{
  return unit.empty() ? name : name + " [" + unit + "]";
}

std::vector<std::string> StudyTable::result_names() const
{
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const Outcome &row : rows)
    for (const auto &result : row.results)
      if (seen.insert(result.first).second)
        names.push_back(result.first);
  return names;
}

std::vector<std::string> StudyTable::chief_results() const
{
  const auto differs = [this](const std::string &name)
  {
    std::vector<double> values;
    for (const Outcome &row : rows)
      if (const std::optional<double> value = figure(row.results, name))
        values.push_back(*value);
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    return values.size() == 1 ? *most != 0 : *most - *least > 1e-6 * std::abs(*most);
  };
  const std::vector<std::string> names = result_names();
  std::vector<std::string> chief = leading;
  for (const char *end : {".temperature_max_C", ".power_W", ".coupling_factor", ".case_depth_median_m",
                          ".voltage_V_rms", ".inductance_H", ".temperature_mean_C", ".temperature_C"})
    if (const auto name =
            boost::find_if(names, [&](const std::string &one) { return ends_with(one, end) && differs(one); });
        name != names.end() && chief.size() < 4 && !contains(chief, *name))
      chief.push_back(*name);
  return chief;
}

std::string StudyTable::csv() const
{
  const std::vector<std::string> names = result_names();
  std::vector<std::string> cells;
  for (const Entry &entry : entries)
    cells.push_back(csv_text(with_unit(entry.name, entry.unit)));
  cells.insert(cells.end(), {"status", "message", "warnings", "folder"});
  boost::push_back(cells, mapped(names, csv_text));
  std::string text = join(cells, ",") + "\n";
  for (std::size_t k = 0; k < rows.size(); ++k)
  {
    const Outcome &row = rows[k];
    cells.clear();
    for (const Entry &entry : entries)
      cells.push_back(entry.numbers.empty() ? csv_text(entry.texts[k]) : exact(entry.numbers[k]));
    for (const std::string &words : {name_of(row.status), row.message, join(row.warnings, " "), row.folder})
      cells.push_back(csv_text(words));
    boost::push_back(cells, mapped(results_of(row, names), exact));
    text += join(cells, ",") + "\n";
  }
  return text;
}

std::string StudyTable::html() const
{
  const std::vector<std::string> names = result_names();
  PageData root{{"chief", chief_results()},
                {"entries", PageData::array()},
                {"results", PageData::array()},
                {"rows", PageData::array()}};
  if (goal)
    root["goal"] = {{"result", goal->result}, {"value", goal->value}};
  for (const Entry &entry : entries)
    root["entries"].push_back(
        {{"name", entry.name}, {"unit", entry.unit}, {"texts", texts_for_page(entry)}, {"numbers", entry.numbers}});
  for (const std::string &name : names)
    root["results"].push_back({{"name", name}, {"unit", unit_in_name(name)}});
  for (const Outcome &row : rows)
    root["rows"].push_back({{"status", name_of(row.status)},
                            {"message", without_absolute_paths(row.message)},
                            {"warnings", without_absolute_paths(row.warnings)},
                            {"folder", row.folder},
                            {"has_report", row.has_report},
                            {"results", results_of(row, names)}});
  return Page{title,
              "<h1>" + escaped(title) + "</h1><p>" + escaped(without_absolute_paths(conclusion)) + "</p>",
              text_of(root),
              {"study.js"}}
      .html();
}
} // namespace eddyheat::design
