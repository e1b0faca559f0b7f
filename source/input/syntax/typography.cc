#include <eddyheat/input/syntax/typography.h>

#include <eddyheat/base/algorithms.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <map>

namespace eddyheat::input
{
namespace
{
namespace conv = boost::locale::conv;

using namespace std::string_view_literals;
} // namespace

std::string plain_text(const std::string &text, const Origin &origin)
{
  if (all_of(text, [](char c) { return c >= ' ' && c <= '~'; }))
    return text;

  std::u32string plain;
  for (const char32_t letter : conv::utf_to_utf<char32_t>(text))
  {
    // XML cannot hold the last two.
    if ((letter < ' ' && letter != '\t') || (letter >= 0x7F && letter < 0xA0) || letter == 0xFFFE || letter == 0xFFFF)
      throw InputError(origin, "the text holds a control character", "Remove it");

    // Between ideographs their own space may be part of a file's name.
    const bool is_space = contains(U"\u00A0\u202F\u205F"sv, letter) || (letter >= 0x2000 && letter <= 0x200A) ||
                          (letter == 0x3000 && (plain.empty() || plain.back() < 0x80));
    if (!contains(U"\u00AD\u200B\u200E\u200F\u2060\uFEFF"sv, letter))
      plain += is_space ? U' ' : letter;
  }
  return conv::utf_to_utf<char>(plain);
}

std::string plain_symbols(const std::string &text)
{
  if (all_of(text, [](char c) { return (c & 0x80) == 0; }))
    return text;
  static const std::map<char32_t, std::u32string> spellings{
      {U'\u2212', U"-"}, {U'\u2010', U"-"}, {U'\u2011', U"-"}, {U'\u2013', U"-"}, {U'×', U"*"},     {U'·', U"*"},
      {U'\u22C5', U"*"}, {U'\u2219', U"*"}, {U'\u2215', U"/"}, {U'≤', U"<="},     {U'≥', U">="},    {U'℃', U"°C"},
      {U'º', U"°"},      {U'˚', U"°"},      {U'\u212A', U"K"}, {U'’', U"'"},      {U'\u3000', U" "}};
  constexpr std::u32string_view raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", lowered = U"0123456789-";
  std::u32string plain;
  bool is_in_power = false;
  for (const char32_t letter : conv::utf_to_utf<char32_t>(text))
  {
    if (contains(raised, letter))
      plain.append(is_in_power ? 0 : 1, U'^').push_back(lowered[raised.find(letter)]);
    else if (letter >= U'！' && letter <= U'～' && !contains(U"＃＼"sv, letter)) // a full-width form of ASCII
      plain += static_cast<char32_t>(letter - U'！' + U'!');
    else
      plain += spellings.count(letter) > 0 ? spellings.at(letter) : std::u32string(1, letter);
    is_in_power = contains(raised, letter);
  }
  return boost::replace_all_copy(conv::utf_to_utf<char>(plain), "° C", "°C");
}
} // namespace eddyheat::input
