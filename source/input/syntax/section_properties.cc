// The members of Section that read a formula, a table or a file.
#include <eddyheat/input/syntax/section.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/format.h>
#include <eddyheat/input/syntax/file_names.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/input/tables/csv_table.h>

namespace eddyheat::input
{
namespace
{
/// A coordinate along which a 2D model cannot vary is left out: it would be 0, whatever the user meant.
std::vector<std::string> allowed_names(const std::vector<Variable> &variables, Dimension dimension)
{
  std::vector<std::string> names;
  for (const Variable variable : variables)
    for (const std::string &name : Formula::names_of(variable))
      if (!(dimension == Dimension::planar && name == "z") &&
          !(dimension == Dimension::axisymmetric && (name == "x" || name == "y")))
        names.push_back(name);
  return names;
}

std::string noun(Variable variable)
{
  constexpr const char *nouns[] = {"temperature",       "time", "frequency", "place", "the field strength H",
                                   "the flux density B"};
  return nouns[static_cast<int>(variable)];
}

void require_small(const std::string &expression, const Origin &origin)
{
  const std::string remedy = "Give a table instead";
  if (expression.size() > limits::formula_bytes)
    throw InputError(origin, "the formula is longer than " + limits::stated(limits::formula_bytes, "bytes"), remedy);
  int depth = 0;
  for (const char c : expression)
    if (depth += c == '(' ? 1 : c == ')' ? -1 : 0; depth > limits::nesting)
      throw InputError(origin, "the formula nests deeper than " + limits::stated(limits::nesting, "brackets"), remedy);
}

Formula parse(const std::string &expression, const Origin &origin)
{
  try
  {
    return Formula(expression);
  }
  catch (const std::invalid_argument &error)
  {
    throw InputError(origin, "cannot read the formula " + quote(expression) + ": " + error.what(),
                     "Write one expression without units, as in 'formula 14.5 + 0.0135*TC'");
  }
}
} // namespace

std::vector<Row> Section::file_rows(const Entry &entry, const std::string &name)
{
  const std::filesystem::path file = locate(entry, name);
  std::vector<Row> found = csv_rows(file, entry, origin(entry));
  if (!contains(context->files, file))
    context->files.push_back(file);

  // An entry may be read more than once.
  std::error_code ignored;
  if (counted_files.emplace(entry.name + "/" + name).second)
    context->table_bytes += std::filesystem::file_size(file, ignored);
  if (context->table_bytes > limits::all_text_bytes)
    refuse(entry, "the CSV files together are larger than " + limits::stated_bytes(limits::all_text_bytes),
           "Keep fewer rows: a table is linear between them");
  return found;
}

std::vector<Row> Section::rows(const Entry &entry)
{
  const auto [word, rest] = first_word(text(entry));
  const std::string form = lower_case(word);
  if (form != "table" && form != "file")
    return {};
  std::vector<Row> found = form == "file" ? file_rows(entry, rest) : inline_rows(rest, origin(entry));
  used[entry.name] = "table " + inline_text(found);
  return found;
}

Property Section::property(const Entry &entry, const Range &range, const std::vector<Variable> &variables)
{
  const auto [word, rest] = first_word(text(entry));
  const std::string form = lower_case(word);
  if (form == "formula")
    return formula(entry, rest, range, variables);
  if (form != "table" && form != "file")
  {
    if (!parse_measure(text(entry)))
      refuse(entry, quote(text(entry)) + " is not a finite number",
             "Give a number, or begin with 'formula', 'table' or 'file'");
    return number(entry, range);
  }

  LinearTable table = to_table(rows(entry), entry.quantity, range);
  if (!contains(variables, table.variable))
    refuse(entry, "it cannot depend on " + noun(table.variable),
           "Let it depend only on " + alternatives(mapped(variables, noun)));

  Property result(std::move(table), range, origin(entry));
  refuse_time_if_steady(entry, result);
  return result;
}

Property Section::condition(const Entry &entry, const std::vector<Variable> &variables)
{
  const auto [word, rest] = first_word(text(entry));
  return formula(entry, lower_case(word) == "formula" ? rest : text(entry), ranges::any, variables);
}

Property Section::formula(const Entry &entry, const std::string &expression, const Range &range,
                          const std::vector<Variable> &variables, double factor) const
{
  require_small(expression, origin(entry));
  Formula parsed = parse(factor == 1 ? expression : "(" + expression + ")*" + rounded(factor, 17), origin(entry));
  const std::vector<std::string> allowed = allowed_names(variables, dimension());
  const std::string remedy = "Use only " + alternatives(allowed) + ", and the constants pi and mu0";
  for (const std::string &name : parsed.names())
    if (!contains(allowed, name))
      refuse(entry,
             name == "H" || name == "B" ? "it cannot depend on the field " + name
                                        : "the variable " + quote(name) + " is unknown here",
             remedy);

  const bool has_variables = !parsed.names().empty();
  Property result(std::move(parsed), range, origin(entry));
  if (!has_variables)
    result.refuse_if_unphysical({});
  refuse_time_if_steady(entry, result);
  return result;
}

GeometryFile Section::geometry_file(const Entry &entry)
{
  const std::filesystem::path file = locate(entry, text(entry));
  if (read_file(file, origin(entry)).find_first_not_of(" \t\r\n") == std::string::npos)
    refuse(entry, "the file " + file.string() + " is empty", "Export it again");
  context->files.push_back(file);
  used[entry.name] = std::filesystem::absolute(file).lexically_normal().string();
  return {origin(entry), file.lexically_normal(), context->length_unit.to_si(1)};
}

std::filesystem::path Section::locate(const Entry &entry, const std::string &file) const
{
  if (file.empty())
    refuse(entry, "it names no file", "Write it as in 'file steel.csv'");
  const std::vector<std::filesystem::path> &folders = assignment(entry)->folders;
  std::error_code ignored;
  for (const std::filesystem::path &folder : folders)
    if (std::filesystem::exists(file_in(folder, file), ignored))
      return file_in(folder, file);
  return file_in(folders.front(), file);
}

void Section::refuse_time_if_steady(const Entry &entry, const Property &property) const
{
  if (context->steady && property.depends_on(Variable::time))
    refuse(entry, "it depends on the time t, but Time/End is 'steady state'",
           "Give a value that does not change, or a time for the end");
}
} // namespace eddyheat::input
