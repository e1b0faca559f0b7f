#include <eddyheat/input/tables/csv_records.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>
#include <eddyheat/input/tables/csv_blanks.h>
#include <eddyheat/input/tables/csv_numbers.h>

#include <csv.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <utility>

namespace eddyheat::input
{
namespace
{
/// "###" in a narrow column, or "#N/A" in another language.
bool stands_for_number(const std::string &word)
{
  return word.size() >= 3 && word.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/.") == std::string::npos;
}

bool is_before_number(const std::string &line, std::size_t at)
{
  return at < line.size() && line[at] != ' ' && begins_like_number(normalise_spaces(line.substr(at + 1, 8)));
}

/// The '#' of "Sample #3" and of a spreadsheet's "#N/A" or "#DIV/0!" starts none.
bool starts_comment(const std::string &line, std::size_t at, std::string_view cell)
{
  if (line[at] != '#' || (!cell.empty() && cell.back() == '#'))
    return false;
  const std::string word = line.substr(at, 12).substr(0, line.substr(at, 12).find_first_of(" \t,;|"));
  const bool is_shouted = word.size() > 3 && word.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == word.npos;
  const bool is_fault = word == "#N/A" || (is_shouted && (word.back() == '!' || word.back() == '?')) ||
                        (stands_for_number(word) && is_before_number(line, at + word.size()));
  const std::size_t first = cell.find_first_not_of(" \t");
  const bool is_numbering = std::isdigit(static_cast<unsigned char>(line[at + 1])) != 0 && first != cell.npos &&
                            !begins_like_number(std::string(cell.substr(first, 3)));
  return !is_fault && !is_numbering;
}

/// libcsv's parser, fed one record in pieces.
class RecordParser
{
public:
  explicit RecordParser(char separator)
  {
    csv_init(&parser, 0);
    csv_set_delim(&parser, separator);
  }
  ~RecordParser() { csv_free(&parser); }
  RecordParser(const RecordParser &) = delete;
  RecordParser &operator=(const RecordParser &) = delete;

  void feed(std::string_view piece)
  {
    quotes += boost::count(piece, '"');
    if (csv_parse(&parser, piece.data(), piece.size(), take, nullptr, this) != piece.size())
      throw std::bad_alloc();
  }

  /// What it has of the cell that it is in.
  std::string_view pending() const { return {reinterpret_cast<const char *>(parser.entry_buf), parser.entry_pos}; }
  bool is_in_quotes() const { return parser.quoted != 0 && quotes % 2 == 1; }
  /// Ends the last cell.
  void finish() { csv_fini(&parser, take, nullptr, this); }

  std::map<std::size_t, std::string> cells; ///< those that are not empty, by column

private:
  static void take(void *text, std::size_t size, void *self)
  {
    RecordParser &to = *static_cast<RecordParser *>(self);
    if (size > 0 && to.cells.size() <= limits::table_columns)
      to.cells[to.column].assign(static_cast<const char *>(text), size);
    ++to.column;
  }

  csv_parser parser{};
  std::size_t column = 0, quotes = 0;
};

/// Takes the comments out of the lines, and gives the rest to libcsv.
class Splitter
{
public:
  Splitter(const std::vector<std::string> &lines, char separator, Origin origin)
      : lines(lines), separator(separator), origin(std::move(origin))
  {
  }

  /// Nothing at the end.
  std::optional<Record> next()
  {
    while (row < lines.size())
    {
      origin.line = static_cast<int>(row) + 1;
      const std::size_t first = std::min(lines[row].find_first_not_of(" \t"), lines[row].size());
      Record record = starts_comment(lines[row], first, "") ? comment(first + 1) : cells();
      ++row;
      if (!record.cells.empty())
        return record;
    }
    return std::nullopt;
  }

  std::vector<Record> comments;

private:
  void add(Record &record, std::size_t column, const std::string &cell) const
  {
    const std::string text = normalise_spaces(plain_text(cell, origin));
    if (text.empty())
      return;
    if (column >= limits::table_columns)
      throw InputError(origin, "the row has more than " + limits::stated(limits::table_columns, "columns"),
                       "Keep the two that count");
    record.cells.resize(column);
    record.cells.push_back(text);
  }

  Record comment(std::size_t start)
  {
    Record record{origin.line, true, {}};
    try
    {
      const std::string text = plain_text(lines[row].substr(start, limits::formula_bytes), origin);
      comments.push_back({origin.line, true, {normalise_spaces(text)}});
      for (const std::string &cell : split(text, separator))
        add(record, record.cells.size(), cell);
    }
    catch (const InputError &)
    {
      record.cells.clear(); // a comment may hold anything, but is then no header
    }
    return record;
  }

  /// Returns where the line's comment starts, or its end.
  std::size_t feed_line(RecordParser &parser) const
  {
    const std::string_view line = lines[row];
    for (std::size_t fed = 0, at = 0;; fed = at++)
    {
      at = std::min(line.find('#', at), line.size());
      parser.feed(line.substr(fed, at - fed));
      if (at == line.size() || parser.cells.size() > limits::table_columns)
        return at;
      // The '#' of a header that was a comment moves with its column.
      const bool is_in_header = parser.pending().empty() && !parser.cells.empty() &&
                                !begins_like_number(plain_text(parser.cells.rbegin()->second, origin));
      if (!parser.is_in_quotes() && !is_in_header && starts_comment(lines[row], at, parser.pending()))
        return at;
    }
  }

  Record cells()
  {
    RecordParser parser(separator);
    std::size_t at = feed_line(parser);
    for (; parser.is_in_quotes(); at = feed_line(parser))
    {
      if (++row == lines.size())
        throw InputError(origin, "a quote is never closed", "Close it, or remove it");
      parser.feed(" ");
    }
    parser.finish();
    Record record{origin.line, false, {}};
    for (const auto &[column, cell] : parser.cells)
      add(record, column, cell);
    if (at < lines[row].size())
      comment(at + 1);

    // A spreadsheet puts a comment in quotes if it has a comma.
    if (!record.cells.empty() && starts_comment(record.cells[0] + "," + record.cell(1), 0, ""))
    {
      record.is_comment = true;
      record.cells[0] = normalise_spaces(record.cells[0].substr(1));
      comments.push_back(record);
    }
    return record;
  }

  const std::vector<std::string> &lines;
  const char separator;
  Origin origin;
  std::size_t row = 0;
};

/// How well the separator makes rows of numbers of the file's start, each as wide as the text above them.
int merit(const std::vector<std::string> &lines, char separator)
{
  Splitter splitter(lines, separator, {});
  int sum = 0;
  try
  {
    std::size_t count = 0, width = 0;
    for (std::optional<Record> record = splitter.next(); record && count < 2 * limits::title_rows;
         record = splitter.next())
    {
      count += record->is_comment ? 0 : 1;
      const std::vector<std::string> &cells = record->cells;
      const auto numbers = boost::count_if(cells, is_number);
      if (numbers >= 2 && !record->is_comment)
        sum += (numbers + boost::count(cells, "") == static_cast<long>(cells.size()) ? 20 : 10) +
               (cells.size() == width ? 5 : 0);
      else if (cells.size() >= 2 && sum <= 1)
      {
        width = cells.size();
        sum = record->is_comment ? sum : 1;
      }
    }
  }
  catch (const InputError &)
  {
    return sum; // if it is the best all the same, the fault is met again
  }
  return sum;
}

/// Empties a line that names it. If it is a space, the lines get tabs between their cells.
char find_separator(std::vector<std::string> &lines)
{
  if (!lines.empty())
    if (const std::size_t start = lines[0].rfind('"', 0) == 0 ? 1 : 0;
        lower_case(lines[0].substr(start, 4)) == "sep=" && lines[0].size() > start + 4)
    {
      const char named = lines[0][start + 4];
      lines[0].clear();
      if (named != ' ')
        return named;
    }
  char best = ',';
  int highest = 0;
  for (const char separator : {'\t', ';', '|', ','})
    if (const int found = merit(lines, separator); found > highest)
    {
      best = separator;
      highest = found;
    }
  std::vector<std::string> tabbed = mapped(lines, blanks_as_tabs);
  if (merit(tabbed, '\t') <= std::max(highest, 1))
    return best;
  lines = std::move(tabbed);
  return ' ';
}
} // namespace

Records csv_records(const std::string &bytes, const std::string &file, const std::string &entry)
{
  std::vector<std::string> lines = lines_of(bytes, file);
  Records records{find_separator(lines), {}, {}};
  Splitter splitter(lines, records.separator == ' ' ? '\t' : records.separator, {file, 0, entry});
  for (std::optional<Record> record = splitter.next(); record; record = splitter.next())
  {
    // Of a run of comments only the last can be the header.
    if (record->is_comment && records.all.size() > limits::title_rows)
      continue;
    if (record->is_comment && !records.all.empty() && records.all.back().is_comment)
      records.all.pop_back();
    require_few_rows(std::max(records.all.size(), limits::title_rows) - limits::title_rows,
                     {file, record->line, entry});
    records.all.push_back(std::move(*record));
  }
  records.comments = std::move(splitter.comments);
  return records;
}
} // namespace eddyheat::input
