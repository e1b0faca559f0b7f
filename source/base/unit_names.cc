// The part of units.h that turns spelt-out names into symbols.
#include <eddyheat/base/units.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace eddyheat
{
namespace
{
using Names = std::map<std::string, std::string>;

/// "cel", "kel" and "fah" are Ansys's.
const Names &unit_names()
{
  static const Names names{
      {"meter", "m"},      {"metre", "m"},     {"inch", "in"},        {"inches", "in"},  {"foot", "ft"},
      {"feet", "ft"},      {"gram", "g"},      {"pound", "lb"},       {"second", "s"},   {"sec", "s"},
      {"minute", "min"},   {"hour", "h"},      {"hr", "h"},           {"hertz", "Hz"},   {"ampere", "A"},
      {"amp", "A"},        {"volt", "V"},      {"watt", "W"},         {"joule", "J"},    {"ohm", "ohm"},
      {"microhm", "uohm"}, {"siemens", "S"},   {"farad", "F"},        {"henry", "H"},    {"tesla", "T"},
      {"gauss", "G"},      {"oersted", "Oe"},  {"kelvin", "K"},       {"kel", "K"},      {"degk", "K"},
      {"°k", "K"},         {"celsius", "°C"},  {"centigrade", "°C"},  {"cel", "°C"},     {"fah", "°F"},
      {"℉", "°F"},         {"radian", "rad"},  {"fahrenheit", "°F"},  {"degree", "deg"}, {"percent", "%"},
      {"btu", "Btu"},      {"calorie", "cal"}, {"revolution", "rev"}, {"rpm", "rpm"}};
  return names;
}

const Names &prefix_names()
{
  static const Names names{{"nano", "n"},  {"micro", "u"}, {"mikro", "u"}, {"milli", "m"},
                           {"centi", "c"}, {"kilo", "k"},  {"mega", "M"}};
  return names;
}

std::string lower_case(const std::string &word)
{
  return boost::to_lower_copy(word, std::locale::classic());
}

std::optional<std::string> symbol_of_name(const std::string &word)
{
  const std::string name = lower_case(word);
  auto found = unit_names().find(name);
  if (found == unit_names().end() && boost::ends_with(name, "s"))
    found = unit_names().find(name.substr(0, name.size() - 1));
  return found != unit_names().end() ? std::optional(found->second) : std::nullopt;
}

/// Of "tesla", "millitesla", "mTesla" or "microΩ".
std::optional<std::string> symbol_of(const std::string &word)
{
  if (std::optional<std::string> symbol = symbol_of_name(word))
    return symbol;
  const std::string name = lower_case(word);
  for (const auto &[spelt, prefix] : prefix_names())
    if (boost::starts_with(name, spelt))
      return prefix + symbol_of_name(word.substr(spelt.size())).value_or(word.substr(spelt.size()));
  if (word == boost::to_upper_copy(word, std::locale::classic()) && !boost::starts_with(word, "k"))
    return std::nullopt; // "MOHM" may be milli or mega
  for (const std::string prefix : {"n", "u", "\u00b5", "\u03bc", "m", "k", "M"})
    if (boost::starts_with(word, prefix))
      if (const std::optional<std::string> symbol = symbol_of_name(word.substr(prefix.size())))
        return prefix + *symbol;
  return std::nullopt;
}

/// Takes a unit's words one by one, each with the signs that stand before it.
class Translation
{
public:
  void add(const std::string &signs, const std::string &word)
  {
    const std::string name = lower_case(word), last = last_symbol;
    const std::optional<std::string> named = symbol_of(word);
    const std::string symbol = last_symbol = named.value_or(word);
    const bool is_after_gap = signs.find_first_not_of(" _-.") == std::string::npos;
    const std::string joint = is_joined && is_after_gap ? "" : boost::replace_all_copy(signs, "_", " ");
    is_joined = name == "per" || name == "square" || name == "sq" || name == "cubic" || prefix_names().count(name) > 0;
    has_name = has_name || named || is_joined;

    if (name == "per")
      text += is_after_gap ? "/" : joint + "/";
    else if (name == "square" || name == "sq" || name == "cubic")
    {
      text += joint;
      power = name == "cubic" ? "^3" : "^2";
    }
    else if (is_after_gap && (name == "squared" || name == "cubed"))
      replace_end("", name == "cubed" ? "^3" : "^2");
    else if (is_after_gap && (last == "deg" || last == "°") && is_scale(symbol))
      replace_end(last, symbol == "K" ? symbol : std::string("°") + symbol.back());
    else
      text += joint + symbol + (is_joined ? "" : std::exchange(power, ""));
  }

  std::string text;
  std::string power; ///< that waits for its unit
  bool has_name = false;

private:
  static bool is_scale(const std::string &symbol)
  {
    return symbol == "C" || symbol == "F" || symbol == "K" || symbol == "°C" || symbol == "°F";
  }

  void replace_end(const std::string &end, const std::string &by)
  {
    text.replace(text.size() - end.size(), end.size(), by);
    last_symbol = by;
    has_name = true;
  }

  std::string last_symbol;
  bool is_joined = false; ///< the next word follows the last without a gap
};
} // namespace

std::string in_symbols(const std::string &unit)
{
  constexpr const char *signs = " _*/()^-.0123456789";
  Translation translation;
  for (std::size_t at = 0; at < unit.size();)
  {
    const std::size_t start = std::min(unit.find_first_not_of(signs, at), unit.size()),
                      end = std::min(unit.find_first_of(signs, start), unit.size());
    translation.add(unit.substr(at, start - at), unit.substr(start, end - start));
    at = end;
  }
  std::string symbols = translation.has_name ? translation.text + translation.power : unit;

  // Ampere-turns are amperes in a field strength, but not in a coil's current.
  for (const char *turns : {"A turns/", "A-turns/", "A turn/", "A-turn/", "At/"})
    boost::replace_first(symbols, turns, "A/");
  return symbols;
}
} // namespace eddyheat
