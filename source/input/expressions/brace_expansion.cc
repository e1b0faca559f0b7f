#include <eddyheat/input/expressions/brace_expansion.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/spelling.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

#include <boost/algorithm/string/join.hpp>

#include <algorithm>

namespace eddyheat::input
{
namespace
{
using Form = Quantity::Form;
using Place = Constants::Place;

/// What a formula says beside its braces, and could be at odds with them.
struct Setting
{
  explicit Setting(const std::string &formula)
  {
    std::vector<std::string> words =
        split(formula.substr(formula.size() - std::min(formula.size(), limits::name_bytes)), ' '); // its end
    for (const std::string last : {"rms", "peak"})
      if (words.size() > 1 && lower_case(words.back()).find(last) != std::string::npos &&
          words.back().find('}') == std::string::npos)
      {
        mark = last;
        words.pop_back();
      }
    unit = parse_unit(words.back());
    int depth = 0;
    for (std::size_t i = 0; i < formula.size(); ++i)
    {
      depth += formula[i] == '{' ? 1 : formula[i] == '}' ? -1 : 0;
      has_celsius = has_celsius || (depth == 0 && formula.compare(i, 2, "TC") == 0);
    }
  }

  std::string mark;
  std::optional<Unit> unit;
  bool has_celsius = false;
};

std::string in_formula(const DimensionedValue &amount, const Setting &setting)
{
  if (amount.is_celsius() && setting.has_celsius)
    throw ArithmeticError("in a formula it is in kelvin, but TC is in C",
                          "Use T, or take '0 C' from it inside the braces");
  if (!amount.mark().empty() && !setting.mark.empty() && amount.mark() != setting.mark)
    throw ArithmeticError("it is " + amount.mark() + ", but the formula is " + setting.mark, "Use one of the two");
  Unit rate = setting.unit.value_or(Unit());
  --rate.exponents[2];
  if (setting.unit && (amount.is_of_kind(*setting.unit) || amount.is_of_kind(rate)) && setting.unit->to_si(1) != 1)
    throw ArithmeticError("in a formula it is in SI, but another unit follows the formula", "Remove that unit");
  return "(" + amount.si_text() + ")";
}

/// Adds the amount to the text `before` it. `after` starts with the next character that is no space.
void append_number(std::string &before, const DimensionedValue &amount, std::string_view after,
                   const Quantity &quantity)
{
  if (amount.is_difference() && (quantity.scale == Quantity::Scale::temperature || !quantity.is_in("K")))
    throw ArithmeticError("it is a difference of two temperatures, and not a temperature",
                          "Give a step in K, as in '900 C - 50 K'");

  const bool is_signed = !before.empty() && is_among(before.back(), "+-");
  const bool is_negated = is_signed && before.back() == '-';
  before.resize(before.size() - (is_signed ? 1 : 0));
  const std::size_t last = before.find_last_not_of(' ');
  if ((last != std::string::npos && is_among(before[last], "0123456789.+-*/^")) ||
      (!after.empty() && is_among(after.front(), "0123456789.eE{+-*/^")))
    throw ArithmeticError("a number or an operator stands beside its braces",
                          "Put all of the arithmetic in one pair, as in '{2*gap + 1 mm}'");
  before += (is_negated ? -amount : amount).text();
}

std::size_t closing_brace(const std::string &text, std::size_t open)
{
  int depth = 0;
  for (std::size_t i = open; i < text.size(); ++i)
    if (depth += text[i] == '{' ? 1 : text[i] == '}' ? -1 : 0; depth == 0)
      return i;
  return std::string::npos;
}

/// One item of a list.
std::string written_out(std::string item, const Quantity &quantity, Constants &constants, const Origin &origin)
{
  const std::string form = lower_case(first_word(item).first);
  if (form == "file" && quantity.form == Form::numbers)
    return item;

  // A name stands before the sign of a comparison.
  std::size_t done = quantity.form == Form::comparisons ? std::min(item.find_last_of("<>"), item.size()) : 0;
  std::string text = item.substr(0, done);
  item = text + plain_symbols(item.substr(done));
  std::optional<Setting> formula;
  if (quantity.form == Form::formula || (quantity.form == Form::numbers && form == "formula"))
    formula.emplace(item);
  const Place place = formula                                     ? Place::formula
                      : quantity.scale == Quantity::Scale::length ? Place::length
                                                                  : Place::other;
  for (std::size_t open = item.find('{', done); open != std::string::npos; open = item.find('{', done))
  {
    const std::size_t close = closing_brace(item, open);
    if (close == std::string::npos)
      throw InputError(origin, "the brace of " + quote(item.substr(open)) + " is never closed", "Add '}'");
    text += item.substr(done, open - done);
    done = close + 1;
    try
    {
      const DimensionedValue amount = constants.use(item.substr(open + 1, close - open - 1), place);
      const std::size_t next = std::min(item.find_first_not_of(' ', done), item.size());
      if (formula)
        text += in_formula(amount, *formula);
      else
        append_number(text, amount, std::string_view(item).substr(next), quantity);
    }
    catch (const ArithmeticError &error)
    {
      throw InputError(origin, "cannot work out " + quote(item.substr(open, done - open)) + ": " + error.what(),
                       error.remedy);
    }
  }
  return text + item.substr(done);
}

/// The file needs these constants, although this run does not.
void note_replaced_use(const std::string &value, Constants &constants)
{
  for (std::size_t open = value.find('{'); open != std::string::npos;)
  {
    const std::size_t close = closing_brace(value, open);
    try
    {
      constants.use(value.substr(open + 1, close - open - 1), Place::replaced);
    }
    catch (const ArithmeticError &)
    {
      return; // the value may have been replaced for this very fault
    }
    open = value.find('{', close);
  }
}

bool needs_writing_out(const std::string &value, const Entry &entry, const Constants &constants)
{
  const Form form = entry.quantity.form;
  if ((value.find('{') == std::string::npos && plain_symbols(value) == value) || !entry.choices.empty() ||
      form == Form::words)
    return false;
  if (form == Form::points_or_words)
    return value.find(';') != std::string::npos;

  // Without constants, all of "file a,{b}.csv" is a name.
  return !constants.empty() || lower_case(first_word(value).first) != "file";
}
} // namespace

void expand_braces(Document &document, Constants &constants)
{
  for (Block &block : document.blocks)
    for (Assignment &assignment : block.assignments)
    {
      if (assignment.is_from_command_line())
        note_replaced_use(assignment.replaced, constants);
      const Entry *entry = find_entry(block.title, assignment.name);
      if (entry == nullptr || !needs_writing_out(assignment.value, *entry, constants))
        continue;
      const auto write_out = [&](const std::string &item)
      { return written_out(item, entry->quantity, constants, assignment.origin); };
      assignment.value =
          normalise_spaces(boost::algorithm::join(mapped(split_outside_brackets(assignment.value), write_out), ", "));
    }
}
} // namespace eddyheat::input
