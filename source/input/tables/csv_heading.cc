#include <eddyheat/input/tables/csv_heading.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>
#include <eddyheat/input/tables/quantity_names.h>

#include <algorithm>
#include <regex>
#include <tuple>

namespace eddyheat::input
{
namespace
{
bool means_none(const std::string &unit)
{
  return unit.empty() || unit == "-" || unit == "1";
}

bool is_unit(const std::string &text)
{
  return means_none(text) || (!take_mark(text).text.empty() && parse_unit(take_mark(text).text));
}

bool is_unit_of_argument(const std::string &unit)
{
  return any_of(std::array{"K", "s", "Hz", "A/m", "T", "rad"},
                [&](const char *kind) { return is_unit_of(unit, kind); });
}

/// Where the last pair of round brackets opens that stands in no other.
std::size_t last_bracket(const std::string &text)
{
  std::size_t found = std::string::npos;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i)
    if (text[i] == '(' && depth++ == 0)
      found = i;
    else if (text[i] == ')')
      depth = std::max(depth - 1, 0);
  return found;
}

/// In "Temperature T / °C" and "Field strength H (A/m)" these letters are no units.
bool starts_with_symbol(const std::string &text)
{
  const std::initializer_list<std::string_view> starts{"T ", "T_", "T/", "T(", "H ", "H_A", "H_k", "H/(", "H("};
  return any_of(starts, [&](std::string_view start) { return text.rfind(start, 0) == 0; });
}

/// The longest unit that ends the text and follows one of the signs.
std::optional<std::string> unit_after(const std::string &text, std::initializer_list<std::string_view> signs)
{
  for (std::size_t at = 1; at < text.size(); ++at)
    for (const std::string_view sign : signs)
      if (text.compare(at, sign.size(), sign) == 0)
        if (const std::string rest = normalise_spaces(text.substr(at + sign.size()));
            !means_none(rest) && is_unit(rest) && !starts_with_symbol(rest))
          return rest;
  return std::nullopt;
}

std::pair<Heading::Style, std::string> find_unit(const std::string &text)
{
  using Style = Heading::Style;
  const auto within = [&](std::size_t open, char closing) -> std::pair<Style, std::string>
  {
    const std::size_t close = text.rfind(closing);
    if (close == std::string::npos || close < open)
      return {Style::unclosed, ""};
    const std::string inside = normalise_spaces(text.substr(open + 1, close - open - 1));
    return {Style::bracketed, inside.rfind("in ", 0) == 0 ? inside.substr(3) : inside};
  };
  if (const std::size_t open = text.rfind('['); open != std::string::npos)
    return within(open, ']');
  if (text.size() > 1 && text[0] != '(' && text.find(' ') == std::string::npos && is_unit_of_argument(text))
    return {Style::loose, text};

  // In "k W/(m K)" the unit is more than what follows the slash.
  const std::optional<std::string> announced = unit_after(text, {"/", " in ", " IN ", " en ", ", "}),
                                   loose = unit_after(text, {" ", "_"});
  if (loose && (!announced || (loose->size() > announced->size() && lower_case(*loose).rfind("in ", 0) != 0)))
    if (loose->front() != '(' || loose->back() != ')')
      return {announced ? Style::announced : Style::loose, *loose};
  if (announced)
  {
    const bool is_enclosed = last_bracket(*announced) == 0 && announced->back() == ')';
    return {Style::announced, is_enclosed ? announced->substr(1, announced->size() - 2) : *announced};
  }
  if (const std::size_t open = last_bracket(text); open != std::string::npos)
    return within(open, ')');
  for (const std::string_view sign : {"/", " in "})
    if (const std::size_t at = text.find(sign); at != std::string::npos)
      return {Style::announced, normalise_spaces(text.substr(at + sign.size()))};
  return {Style::none, ""};
}

/// As in "10^-8", "x 1000", "1e-6", "E-8", "micro ohm m" or "µ Ω m". A grade such as "C45E2" or "1045" is none.
bool has_factor(const std::string &name)
{
  static const std::regex factor(R"(10 ?(\^|\*\*)|(^|[^a-z0-9.])(10(-\d|⁺)|1(\.0*)?e[-+]?\d|e[-+]0?\d\b))"
                                 R"(|(\bx|\*|/) ?10+\b|\b10+ ?(x\b|\*|/)|\b(nano|mi[ck]ro|milli|kilo|mega)\b)"
                                 "|(^|[ /_])((\u00b5|\u03bc|u|n)[ _](\u03a9|\u2126|ohm)|m[ _]s/m)");
  return std::regex_search(lower_case(plain_symbols(name.substr(0, limits::name_bytes))), factor);
}

/// As in "Peak current" or "Irms". From peak to peak is neither.
std::string mark_within(const std::string &text)
{
  static const std::regex rms("(^|[^a-z])[iuv]?rms($|[^a-z])"), peak("(^|[^a-z])[iuv]?peak($|[^a-z])");
  const std::string lower = lower_case(text);
  const bool is_rms = std::regex_search(lower, rms), is_peak = std::regex_search(lower, peak);
  const bool is_swing = lower.find("peak") != lower.rfind("peak");
  return is_rms == is_peak || is_swing ? "" : is_rms ? "rms" : "peak";
}

/// As "Dichte" or "c_p".
bool is_one_word(std::string name)
{
  if (name.size() > 2 && name[name.size() - 2] == '_')
    name.resize(name.size() - 2);
  return name.find_first_of(" _/?0123456789") == std::string::npos;
}
} // namespace

Heading::Heading(const std::string &cell) : text(cell)
{
  // The unit stands at the end.
  std::string plain = plain_symbols(cell);
  plain.erase(0, plain.size() - std::min(plain.size(), limits::name_bytes));
  std::tie(style, unit) = find_unit(take_mark(plain).text);
  unit = means_none(unit) ? "" : unit == "F" ? "°F" : unit; // no table is of capacitances
}

std::optional<Heading> Heading::of_unit(const std::string &cell)
{
  if (!is_unit(plain_symbols(cell)) || cell[0] == '(')
    return std::nullopt;
  Heading heading("[" + cell + "]");
  heading.text = cell;
  return heading;
}

bool Heading::measures(const char *si_unit) const
{
  return is_unit_of(take_mark(unit).text, si_unit);
}

bool Heading::may_be_argument() const
{
  return is_unit_of_argument(take_mark(unit).text);
}

bool Heading::reads_like_title() const
{
  const std::string plain = take_mark(plain_symbols(text)).text;
  return style == Style::bracketed && !plain.empty() && plain.back() != ']' && plain.back() != ')' &&
         plain.find('[') == std::string::npos && plain.find(')') != std::string::npos;
}

bool Heading::is_polarisation() const
{
  static const std::regex name(
      "^(j|((4 ?\\*? ?(pi|π)|(mu|\u00b5|\u03bc)_?0) ?\\*? ?)?m)($|[^a-z0-9])|polari[sz]a|intrinsic");
  return std::regex_search(lower_case(plain_symbols(text).substr(0, limits::name_bytes)), name);
}

bool Heading::has_footnote() const
{
  static const std::regex mark("(\\*|†|‡) ?($|[[(])");
  return std::regex_search(text.substr(0, limits::name_bytes), mark);
}

std::string Heading::with_unit_as(const std::string &replacement) const
{
  std::string plain = plain_symbols(text);
  const std::size_t at = unit.empty() ? std::string::npos : plain.rfind(unit);
  return at == std::string::npos ? plain : plain.replace(at, unit.size(), replacement);
}

void Heading::refuse_factor(const Origin &origin) const
{
  if (has_factor(with_unit_as(style == Style::bracketed ? "" : in_symbols(unit))))
    throw InputError(origin,
                     "the heading " + quote(text) +
                         " has a factor, by which the numbers may have been multiplied or divided",
                     "Give the numbers in a plain unit, with a prefix if need be, as in 'Resistivity [uohm cm]'");
}

void Heading::refuse_other_quantity(const Entry &entry, const Origin &origin) const
{
  // In "B/H" the slash announces no unit, but in "B/T" it does.
  std::string name = plain_symbols(text).substr(0, limits::name_bytes);
  if (style == Style::announced && name.rfind("B/H", 0) != 0)
    name = name.substr(0, name.find_first_of("/,"));
  if (const std::optional<std::string> other = other_quantity(name, entry.name))
    throw InputError(
        origin, "by its heading " + quote(text) + " the column holds the " + *other,
        "Name the file that holds the " + entry.name + "; if this one does, head the column " +
            quote(entry.name +
                  (entry.quantity.is_plain_number() ? "" : " [" + std::string(entry.quantity.unit) + "]")));
}

std::string Heading::suffix(const Entry &entry, const Origin &origin) const
{
  const Quantity &quantity = entry.quantity;
  const bool is_plain_number = quantity.is_plain_number();
  const std::string remedy =
      "End it with its unit in square brackets, as in '[" + std::string(is_plain_number ? "-" : quantity.unit) + "]'";
  const bool alternates = quantity.is_in("A") || quantity.is_in("V");
  const std::string mark = alternates ? mark_within(text.substr(0, limits::name_bytes)) : "";
  const auto marked = [&](const std::string &bare)
  { return " " + normalise_spaces(bare + " " + (take_mark(bare).mark.empty() ? mark : "")); };
  if (style == Style::unclosed)
    throw InputError(origin, "the heading " + quote(text) + " does not close its bracket", remedy);

  // "mu_s" and "B/H" are names, but "mu in H/m" is no relative permeability.
  const bool may_be_name =
      (style == Style::loose || (style == Style::announced && is_plain_number)) && !measures("H/m") && !measures("F/m");
  if (unit.empty() || (may_be_name && !measures(quantity.unit)))
  {
    if (const std::string alone = plain_symbols(text); !is_plain_number && is_unit_of(alone, quantity.unit))
      return " " + alone;
    refuse_other_quantity(entry, origin);
    // The words are not understood, so any but the first may be a unit. A last "[1]" may cite a source.
    if (!is_plain_number && (style == Style::bracketed || !is_one_word(text) || has_footnote()) &&
        lower_case(text) != lower_case(entry.name))
      throw InputError(origin, "the heading " + quote(text) + " has no unit that can be read", remedy);
    return mark.empty() ? "" : marked("");
  }

  if (is_plain_number)
    refuse_other_quantity(entry, origin);

  // A waveform's values are a shape, in any unit.
  if (!is_unit(unit) && !(is_plain_number && text.find('[') != std::string::npos &&
                          unit.find_first_of(";:#\\{}0123456789") == std::string::npos))
    throw InputError(origin, "the heading " + quote(text) + " has the unknown unit " + quote(unit),
                     remedy + "; units keep their letter case");
  return marked(unit);
}
} // namespace eddyheat::input
