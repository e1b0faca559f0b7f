#include <eddyheat/input/syntax/encoding.h>

#include <eddyheat/input/limits.h>

#include <boost/locale/encoding_utf.hpp>
#include <iconv.h>

#include <algorithm>
#include <map>
#include <optional>

namespace eddyheat::input
{
namespace
{
using namespace std::string_view_literals;
namespace conv = boost::locale::conv;

bool starts_with(std::string_view text, std::string_view start)
{
  return text.substr(0, start.size()) == start;
}

std::optional<std::string> to_utf8(std::string bytes, const char *encoding)
{
  const iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char *from = bytes.data(), *to = text.data();
  std::size_t unread = bytes.size(), room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(text) : std::nullopt;
}

/// Null for an encoding of single bytes.
const char *wide_encoding(const std::string &bytes)
{
  for (const auto &[mark, encoding] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                       {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                       {"\xFF\xFE"sv, "UTF-16LE"},
                                       {"\xFE\xFF"sv, "UTF-16BE"}})
    if (starts_with(bytes, mark))
      return encoding;

  // Without a mark, the zero beside each ASCII character tells.
  std::size_t zeros[2] = {0, 0};
  for (std::size_t i = 0; i < bytes.size(); ++i)
    zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (std::max(zeros[0], zeros[1]) <= bytes.size() / 10)
    return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string narrowed(const std::string &bytes, const Origin &origin)
{
  if (starts_with(bytes, "PK\x03\x04") || starts_with(bytes, "\xD0\xCF\x11\xE0"))
    throw InputError(origin, "the file is a workbook, a document or an archive, and not text",
                     "Save it as CSV or as plain text");
  const char *encoding = wide_encoding(bytes);
  std::optional<std::string> text = encoding == nullptr ? bytes : to_utf8(bytes, encoding);
  if (!text)
    throw InputError(origin, "the file is binary, or damaged " + std::string(encoding), "Save it again as UTF-8 text");
  if (const std::size_t zero = text->find('\0'); zero != std::string::npos)
    throw InputError({origin.file, static_cast<int>(std::count(text->data(), &(*text)[zero], '\n')) + 1, ""},
                     "the file holds a zero byte, and so is not text", "Save it again as UTF-8 text");
  if (starts_with(*text, "\uFEFF"))
    text->erase(0, "\uFEFF"sv.size());
  if (!text->empty() && text->back() == '\x1A') // the end of a file in DOS
    text->pop_back();
  return *text;
}

bool is_utf8(const std::string &text)
{
  namespace utf = boost::locale::utf;
  for (auto next = text.begin(); next != text.end();)
    if (const utf::code_point letter = utf::utf_traits<char>::decode(next, text.end());
        letter == utf::illegal || letter == utf::incomplete)
      return false;
  return true;
}

bool is_among(char32_t letter, std::u32string_view set)
{
  return set.find(letter) != std::u32string_view::npos;
}

void replace_all(std::u32string &text, std::u32string_view from, std::u32string_view to)
{
  std::u32string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::u32string::npos; at = text.find(from, done))
  {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  text = result.append(text, done);
}
} // namespace

std::vector<std::string> lines_of(const std::string &bytes, const std::string &file)
{
  const std::string text = narrowed(bytes, {file, 0, ""});
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();)
  {
    if (lines.size() == limits::lines)
      throw InputError({file, 0, ""}, "the file has more than " + limits::stated(limits::lines, "lines"),
                       "Check that it is the right file");
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    lines.push_back(text.substr(start, end - start));
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
  }
  return lines;
}

std::string plain_text(const std::string &text, const Origin &origin)
{
  if (std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; }))
    return text;
  const std::optional<std::string> utf8 = is_utf8(text) ? text : to_utf8(text, "WINDOWS-1252");
  if (!utf8)
    throw InputError(origin, "the text is neither UTF-8 nor Windows-1252", "Save it as UTF-8");

  std::u32string plain;
  for (const char32_t letter : conv::utf_to_utf<char32_t>(*utf8))
  {
    // XML cannot hold the last two.
    if ((letter < ' ' && letter != '\t') || (letter >= 0x7F && letter < 0xA0) || letter == 0xFFFE || letter == 0xFFFF)
      throw InputError(origin, "the text holds a control character", "Remove it");

    // Between ideographs their own space may be part of a file's name.
    const bool is_space = is_among(letter, U"\u00A0\u202F\u205F") || (letter >= 0x2000 && letter <= 0x200A) ||
                          (letter == 0x3000 && (plain.empty() || plain.back() < 0x80));
    if (!is_among(letter, U"\u00AD\u200B\u200E\u200F\u2060\uFEFF"))
      plain += is_space ? U' ' : letter;
  }
  return conv::utf_to_utf<char>(plain);
}

std::string plain_symbols(const std::string &text)
{
  if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; }))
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
    if (is_among(letter, raised))
      plain.append(is_in_power ? 0 : 1, U'^').push_back(lowered[raised.find(letter)]);
    else if (letter >= U'！' && letter <= U'～' && !is_among(letter, U"＃＼")) // a full-width form of ASCII
      plain += static_cast<char32_t>(letter - U'！' + U'!');
    else
      plain += spellings.count(letter) > 0 ? spellings.at(letter) : std::u32string(1, letter);
    is_in_power = is_among(letter, raised);
  }
  replace_all(plain, U"° C", U"°C");
  return conv::utf_to_utf<char>(plain);
}
} // namespace eddyheat::input
