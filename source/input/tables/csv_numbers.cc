#include <eddyheat/input/tables/csv_numbers.h>

#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

namespace eddyheat::input
{
namespace
{
constexpr const char *digits = "0123456789";

/// The cell's plain spelling if `mark` is its decimal mark.
std::optional<std::string> read_with(const std::string &cell, char mark)
{
  const std::string text = plain_symbols(cell), grouping = mark == '.' ? ", '" : ". '";
  const std::size_t start = std::min(text.find_first_not_of("+-"), text.size());
  std::size_t at = std::min(text.find_first_not_of(digits, start), text.size());
  std::string plain = text.substr(0, at);
  if (at > start && at - start <= 3 && text[start] != '0' && grouping.find(text[at]) != std::string::npos)
  {
    for (const char used = text[at]; text[at] == used; at += 4)
    {
      if (std::min(text.find_first_not_of(digits, at + 1), text.size()) != at + 4)
        return std::nullopt;
      plain += text.substr(at + 1, 3);
    }
    if (text.find_first_of("eE") != std::string::npos)
      return std::nullopt;
  }
  if ((text[at] == '.' && mark != '.') || (text[at] == ',' && at + 1 == text.size()))
    return std::nullopt;
  plain += text[at] == mark ? "." + text.substr(at + 1) : text.substr(at);
  const std::optional<Measure> measure = parse_measure(plain);
  return measure && measure->unit.empty() ? std::optional(plain) : std::nullopt;
}

/// A cell, and where it stands.
struct LocatedCell
{
  std::string cell;
  Origin origin;
};

char decimal_mark(const std::vector<Row> &rows, char separator)
{
  std::optional<LocatedCell> point, comma, either;
  for (const Row &row : rows)
    for (const std::string &cell : {row.argument, row.value})
    {
      const std::optional<std::string> with_point = read_with(cell, '.'), with_comma = read_with(cell, ',');
      if (!with_point && !with_comma)
        throw InputError(row.origin, cell.empty() ? "a number is missing" : quote(cell) + " is not a finite number",
                         "Give two numbers in each row, or remove the row");
      const bool is_doubtful = with_point != with_comma && (separator != ',' || cell.find(',') != std::string::npos);
      std::optional<LocatedCell> &witness = !with_comma ? point : !with_point ? comma : either;
      if (!witness && (&witness != &either || is_doubtful))
        witness = {cell, row.origin};
      if (point && comma)
        throw InputError(row.origin,
                         quote(point->cell) + " on line " + std::to_string(point->origin.line) +
                             " has a decimal point, but " + quote(comma->cell) + " on line " +
                             std::to_string(comma->origin.line) + " a decimal comma",
                         "Use one of the two throughout");
    }
  if (either && !point && !comma)
    throw InputError(either->origin,
                     quote(either->cell) + " is ambiguous: it is " + *read_with(either->cell, '.') +
                         " with decimal points and " + *read_with(either->cell, ',') +
                         " with decimal commas, and no other number tells which",
                     "Remove the marks between thousands, or add a 0 to the decimals of one number");
  return comma ? ',' : '.';
}
} // namespace

bool is_number(const std::string &cell)
{
  return read_with(cell, '.') || read_with(cell, ',');
}

bool begins_like_number(const std::string &cell)
{
  const std::string text = plain_symbols(cell);
  const std::size_t first = text.find_first_of(digits);
  return first != std::string::npos && first == text.find_first_not_of("+-.,<>~ ");
}

void write_numbers_plainly(std::vector<Row> &rows, char separator)
{
  const char mark = decimal_mark(rows, separator);
  for (Row &row : rows)
    for (std::string *cell : {&row.argument, &row.value})
      *cell = read_with(*cell, mark).value();
}
} // namespace eddyheat::input
