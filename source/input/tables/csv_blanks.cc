#include <eddyheat/input/tables/csv_blanks.h>

#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/tables/csv_numbers.h>

#include <algorithm>
#include <vector>

namespace eddyheat::input
{
namespace
{
constexpr const char *blanks = " \t";

/// From the clearest to that which parts nothing.
enum class Gap
{
  wide,
  after_bracket,
  space,
  within_cell
};

struct Word
{
  std::string text;
  Gap gap; ///< before it
};

/// Blanks in quotes or brackets do not end it.
std::size_t end_of_word(const std::string &line, std::size_t at)
{
  bool is_quoted = false;
  for (int depth = 0; at < line.size() && (is_quoted || (line[at] != '\t' && (depth > 0 || line[at] != ' '))); ++at)
  {
    is_quoted = is_quoted != (line[at] == '"');
    depth += is_quoted ? 0 : is_among(line[at], "([") ? 1 : is_among(line[at], ")]") ? -1 : 0;
  }
  return at;
}

Gap gap_between(const std::vector<Word> &before, const std::string &blank, const std::string &word)
{
  const std::string &last = before.back().text;
  const bool follows_comment_sign = before.size() == 1 && (last == "#" || last == "%");
  const bool is_unit_of_last =
      is_among(word[0], "([") && !is_among(before[0].text[0], "([") && blank.find('\t') == std::string::npos;
  const bool is_at_separator = is_among(last.back(), ",;|") || is_among(word[0], ",;|");
  if (follows_comment_sign || is_unit_of_last || is_at_separator || take_mark(word).text.empty())
    return Gap::within_cell;
  if (blank != " " || last.back() == '"' || word[0] == '"')
    return Gap::wide;
  return is_among(last.back(), ")]") ? Gap::after_bracket : Gap::space;
}
} // namespace

std::string blanks_as_tabs(const std::string &line)
{
  std::vector<Word> words;
  Gap clearest = Gap::space;
  for (std::size_t end = 0, at = line.find_first_not_of(blanks); at != std::string::npos;
       at = line.find_first_not_of(blanks, end))
  {
    const std::string blank = line.substr(end, at - end);
    end = end_of_word(line, at);
    const std::string word = line.substr(at, end - at);
    words.push_back({word, words.empty() ? Gap::within_cell : gap_between(words, blank, word)});
    clearest = std::min(clearest, words.back().gap);
  }
  const Gap parting = !words.empty() && is_number(words[0].text) ? Gap::space : clearest;
  std::string tabbed;
  for (const Word &word : words)
    tabbed += (tabbed.empty() ? "" : word.gap <= parting ? "\t" : " ") + word.text;
  return tabbed;
}
} // namespace eddyheat::input
