#include <eddyheat/input/tables/csv_notes.h>

#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>
#include <eddyheat/input/tables/csv_numbers.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <regex>

namespace eddyheat::input
{
namespace
{
/// So much of a file's text is searched.
constexpr std::size_t most_bytes = 50000;

/// Each text of the file, with the first record that has it. The numbers of the rows are left out.
std::map<std::string, const Record *> texts_of(const Records &records, const Sheet &sheet)
{
  std::map<std::string, const Record *> texts;
  for (const std::vector<Record> *list : {&records.comments, &records.all})
    for (const Record &record : *list)
    {
      const bool is_row = list == &records.all && &record >= sheet.rows.front() && &record <= sheet.rows.back();
      std::string text;
      for (const std::string &cell : record.cells)
        text += is_row && begins_like_number(cell) ? "" : " " + cell;
      // These are ×, µ, Ω, ² and ³ in a file that is UTF-8 only in part.
      for (const char *garbled : {"Ã—", "Âµ", "Î¼", "Î©", "Â²", "Â³"})
        if (text.find(garbled) != std::string::npos)
          throw InputError(sheet.at(record), quote(garbled) + " is a garbled sign, which may be a unit or a factor",
                           "Type it again, and save the whole file as UTF-8");
      texts.emplace(normalise_spaces(plain_symbols(text)), &record);
    }
  return texts;
}

/// As in "10^-8", "10-8", "1e-6", "x 1000", "in thousands" or "µ Ω m", but not "25 x 100 mm" or "2024-10-01".
std::optional<std::string> factor_in(const std::string &text)
{
  static const std::regex factor(R"(\b10 ?(\^|\*\*) ?[-+(]{0,2}\d{1,2}|[ (]10-\d{1,2} |\b1(\.0{1,9})?e[-+]?\d{1,2}\b)"
                                 R"(|(^|[^0-9 ] ?)(\bx|\*|\btimes|\bby) ?10{1,12}\b|\b(thousand|million)s?)"
                                 "|(\u00b5|\u03bc|\\b[unm]) (\u03a9|\u2126|ohm)");
  const std::string lower = lower_case(text);
  std::smatch match;
  return std::regex_search(lower, match, factor) ? std::optional(normalise_spaces(match.str())) : std::nullopt;
}

/// The first run of words that is such a unit. Of the single letters only the gauss is no unit of SI.
std::optional<std::string> unit_in(const std::string &text, const std::function<bool(const Unit &)> &counts)
{
  constexpr std::size_t longest = 50;
  for (std::size_t start = 0; start < text.size(); ++start)
  {
    if (text[start] == ' ' || (start > 0 && !is_among(text[start - 1], " ([/=:_*")) ||
        lower_case(text.substr(start, 3)) == "in ")
      continue;
    for (std::size_t end = start + (text[start] == 'G' ? 1 : 2); end <= std::min(text.size(), start + longest); ++end)
      if (end == text.size() || is_among(text[end], " )].,;_") || text.compare(end, 3, "rms") == 0)
        if (const std::optional<Unit> unit = parse_unit(text.substr(start, end - start)); unit && counts(*unit))
          return text.substr(start, end - start);
  }
  return std::nullopt;
}
} // namespace

void refuse_multiplier_in_notes(const Records &records, const Sheet &sheet)
{
  static const std::regex multiplier(
      R"((^|[a-z:] )(x|\*|times|multipl(y|ied) by) ?(10 ?(\^|\*\*)|1e[-+]?\d|10{3,12}\b))");
  std::size_t bytes = 0;
  for (const auto &[text, record] : texts_of(records, sheet))
    if ((bytes += text.size()) <= most_bytes && std::regex_search(lower_case(text), multiplier))
      throw InputError(sheet.at(*record), "this line gives a factor that may belong to the table's numbers",
                       "Put the factor into the numbers or into the heading's unit, and remove the note");
}

void refuse_scale_in_notes(const Records &records, const Sheet &sheet, const Heading &value, const Entry &entry)
{
  const bool has_unit = !value.unit.empty() && value.measures(entry.quantity.unit);
  const bool is_plain_number = entry.quantity.is_plain_number();
  const Unit own = parse_unit(has_unit ? take_mark(value.unit).text : entry.quantity.unit).value();
  const std::string start =
      "the heading " + quote(value.text) + (value.has_footnote() ? " has a footnote, and " : " has no unit, and ");
  const std::string remedy = is_plain_number ? "Give the numbers without a factor, and end the heading with '[-]'"
                                             : "End the heading with the unit of its numbers, in square brackets";
  const auto is_of_other_size = [&](const Unit &unit)
  { return unit.same_kind(own) && std::abs(unit.to_si(1) / own.to_si(1) - 1) > 1e-12; };
  std::size_t bytes = 0;
  for (const auto &[text, record] : texts_of(records, sheet))
  {
    if ((bytes += text.size()) > most_bytes)
      throw InputError(sheet.header_origin, start + "the file has too much text to search for one", remedy);
    std::optional<std::string> scale = factor_in(text);
    if (!scale && !is_plain_number)
      scale = unit_in(text, is_of_other_size);

    // A footnote's unit may be known only in part, as "ohm circular mil per foot" is.
    if (!scale && !is_plain_number && !has_unit && record->line > sheet.rows.back()->line)
      scale = unit_in(text, [](const Unit &) { return true; });
    if (scale)
      throw InputError(sheet.at(*record), start + quote(*scale) + " in this line may belong to it", remedy);
  }
}
} // namespace eddyheat::input
