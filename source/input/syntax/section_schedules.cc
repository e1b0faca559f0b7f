// The members of Section that read what a generator is set to: values of time, which may be rms or peak.
#include <eddyheat/input/syntax/section.h>

#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/tables/table_text.h>

#include <boost/algorithm/string/join.hpp>

#include <set>

namespace eddyheat::input
{
namespace
{
/// A formula or a file's name, without the unit and the mark that may follow it.
struct Suffixed
{
  std::string text, unit, mark;
};

Suffixed take_suffix(const std::string &text)
{
  const auto [unmarked, mark] = take_mark(text);
  const std::size_t space = unmarked.rfind(' ');
  if (space != std::string::npos)
    for (const char *kind : {"A", "V", "W", "Hz", "m", "m/s", "rad/s"})
      if (is_unit_of(unmarked.substr(space + 1), kind))
        return {unmarked.substr(0, space), unmarked.substr(space + 1), mark};
  return {unmarked, "", mark};
}

/// How the values of one entry turn into SI and peak.
struct Scaling
{
  Quantity quantity;
  Range range;
  bool alternating;
  Unit length_unit = {};

  double to_peak(const std::string &mark, const std::string &text, const Origin &origin) const
  {
    if (alternating && mark.empty())
      throw InputError(origin, quote(text) + " does not say whether it is rms or peak",
                       "End it with 'rms' or 'peak', as in '100 " + std::string(quantity.unit) + " rms'");
    if (!alternating && !mark.empty())
      throw InputError(origin, quote(mark) + " does not belong to " + quantity.noun, "Remove that word");
    return mark == "rms" ? std::sqrt(2.0) : 1;
  }

  double value(const std::string &text, const Origin &origin) const
  {
    const auto [number, mark] = take_mark(text);
    const double si = to_si(number, quantity, range, origin, length_unit);
    return si == 0 && mark.empty() ? 0 : si * to_peak(mark, text, origin);
  }
};

std::string unit_in(const std::string &value)
{
  const std::optional<Measure> measure = parse_measure(take_mark(value).text);
  return measure ? measure->unit : "";
}

/// Gives a file's rows what follows its name.
void add_suffix(std::vector<Row> &rows, const Suffixed &file, const Origin &origin)
{
  for (Row &row : rows)
  {
    const auto [number, mark] = take_mark(row.value);
    const std::string unit = unit_in(row.value);
    for (const auto &[own, added] : {std::pair{unit, file.unit}, {mark, file.mark}})
      if (!own.empty() && !added.empty() && own != added)
        throw InputError(origin, "it says " + quote(added) + ", but the file's header says " + quote(own),
                         "Say it in one place");
    row.value =
        normalise_spaces(number + " " + (unit.empty() ? file.unit : "") + " " + (mark.empty() ? file.mark : mark));
  }
}

/// If the rows that say rms or peak agree, that holds for the others too.
void share_mark(std::vector<Row> &rows)
{
  std::set<std::string> marks;
  for (const Row &row : rows)
    marks.insert(take_mark(row.value).mark);
  marks.erase("");
  if (marks.size() == 1)
    for (Row &row : rows)
      row.value = take_mark(row.value).text + " " + *marks.begin();
}

/// Two rows at one time make a jump: the later one moves to the next time that can be told from it.
LinearTable table_of_time(const std::vector<Row> &rows, const Scaling &scaling)
{
  LinearTable table{Variable::time, {}, {}};
  double last = 0;
  bool jumped = false;
  for (const Row &row : rows)
  {
    const double time = to_si(row.argument, quantities::time, ranges::any, row.origin);

    // The same time in two units may differ in the last digit.
    const bool first = table.arguments.empty(), jumps = !first && std::abs(time - last) <= 1e-14 * std::abs(last);
    if (jumps ? jumped : !first && time < last)
      throw InputError(row.origin, "the times do not rise at the row " + quote(row.argument + ": " + row.value),
                       "Sort the rows, and give each time once, or twice for a jump");
    table.arguments.push_back(!jumps ? time : last == 0 ? 1e-300 : std::nextafter(last, HUGE_VAL));
    table.values.push_back(scaling.value(row.value, row.origin));
    last = time;
    jumped = jumps;
  }
  return table;
}
} // namespace

double Section::peak(const Entry &entry, const Range &range)
{
  return Scaling{entry.quantity, range, true}.value(text(entry), origin(entry));
}

Property Section::schedule_of(const Entry &entry, std::string &item, const Range &range, bool alternating)
{
  const Scaling scaling{entry.quantity, range, alternating, context->length_unit};
  const auto [word, rest] = first_word(item);
  const std::string form = lower_case(word);
  const Suffixed suffixed = take_suffix(rest);
  if (form == "formula")
  {
    // As written first, so that a fault in it is shown in the user's words.
    formula(entry, suffixed.text, ranges::any, {Variable::time});
    const double unit =
        suffixed.unit.empty() ? 1 : to_si("1 " + suffixed.unit, entry.quantity, ranges::any, origin(entry));
    const double factor = unit * scaling.to_peak(suffixed.mark, item, origin(entry));
    return formula(entry, suffixed.text, range, {Variable::time}, factor);
  }
  if (form != "table" && form != "file")
  {
    if (!parse_measure(item))
      refuse(entry, quote(item) + " is not a finite number",
             "Give a number, or begin with 'formula', 'table' or 'file'");
    return scaling.value(item, origin(entry));
  }

  std::vector<Row> rows = form == "file" ? file_rows(entry, suffixed.text) : inline_rows(rest, origin(entry));
  if (form == "file")
    add_suffix(rows, suffixed, origin(entry));
  if (form == "file" && entry.quantity.scale == Quantity::Scale::length && unit_in(rows[0].value).empty())
    refuse(entry, "the file does not say whether its lengths are in metres or in the Length unit",
           "End the column's heading with its unit, as in 'Position [mm]'");
  share_mark(rows);
  Property result(table_of_time(rows, scaling), range, origin(entry));
  item = "table " + inline_text(rows);
  refuse_time_if_steady(entry, result);
  return result;
}

Property Section::schedule(const Entry &entry, const Range &range, bool alternating)
{
  std::string item = text(entry);
  Property result = schedule_of(entry, item, range, alternating);
  used[entry.name] = item;
  return result;
}

std::vector<Property> Section::schedules(const Entry &entry, const Range &range, bool alternating)
{
  std::vector<std::string> items = split_outside_brackets(text(entry));
  std::vector<Property> result;
  for (std::string &item : items)
    result.push_back(schedule_of(entry, item, range, alternating));
  used[entry.name] = boost::algorithm::join(items, ", ");
  return result;
}

bool Section::says(const Entry &entry, const std::string &mark) const
{
  return used.count(entry.name) > 0 && lower_case(used.at(entry.name)).find(mark) != std::string::npos;
}
} // namespace eddyheat::input
