#include <eddyheat/input/syntax/strings.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>

#include <algorithm>
#include <numeric>

namespace eddyheat::input
{
namespace
{
/// How many letters must be added, dropped, replaced or exchanged with the next: the optimal string alignment distance.
std::size_t edits(const std::string &a, const std::string &b)
{
  std::vector<std::size_t> row(b.size() + 1), last = row, before_last = row;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i)
  {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j < row.size(); ++j)
    {
      row[j] = std::min({last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), last[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
  }
  return row.back();
}
} // namespace

std::string normalise_spaces(const std::string &text)
{
  std::string result;
  bool after_space = false;
  for (const char c : text)
  {
    const bool is_space = c == ' ' || (c >= '\t' && c <= '\r');
    if (!is_space)
      result.append(after_space && !result.empty() ? 1 : 0, ' ').push_back(c);
    after_space = is_space;
  }
  return result;
}

std::vector<std::string> split(const std::string &text, char separator)
{
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();)
  {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(normalise_spaces(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::vector<std::string> split_outside_brackets(const std::string &text)
{
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : text)
  {
    depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
    if (c == ',' && depth == 0)
      items.emplace_back();
    else
      items.back() += c;
  }
  return mapped(items, normalise_spaces);
}

std::pair<std::string, std::string> first_word(const std::string &text)
{
  const std::size_t space = text.find(' ');
  return {text.substr(0, space), space == std::string::npos ? "" : text.substr(space + 1)};
}

std::string lower_case(std::string text)
{
  for (char &c : text)
    if (c >= 'A' && c <= 'Z')
      c = static_cast<char>(c - 'A' + 'a');
  return text;
}

std::string alternatives(const std::vector<std::string> &words)
{
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i)
    text += (i == 0 ? "" : i + 1 == words.size() ? " or " : ", ") + words[i];
  return text;
}

std::string beginning(const std::string &text, std::size_t bytes)
{
  while (bytes > 0 && bytes < text.size() && (text[bytes] & 0xC0) == 0x80)
    --bytes;
  return text.substr(0, bytes);
}

std::string quote(const std::string &text)
{
  constexpr std::size_t longest = 80;
  return "'" + beginning(text, longest) + (text.size() > longest ? "...'" : "'");
}

std::optional<std::string> nearest(const std::string &word, const std::vector<std::string> &known)
{
  const std::string wanted = lower_case(word.substr(0, limits::name_bytes));
  std::optional<std::string> best;
  std::size_t least = std::string::npos;
  for (const std::string &candidate : known)
  {
    // "Conductivity" is many edits from "Electrical conductivity", yet nearer to it than to "Resistivity".
    const std::string name = lower_case(candidate);
    const std::size_t shorter = std::min(name.size(), wanted.size());
    const bool contained =
        shorter >= 4 && (name.find(wanted) != std::string::npos || wanted.find(name) != std::string::npos);
    const std::size_t distance = std::min(edits(wanted, name), contained ? 2 : std::string::npos);
    if ((contained || 3 * distance <= shorter) && distance < least)
    {
      best = candidate;
      least = distance;
    }
  }
  return best;
}

std::string suggestion(const std::string &word, const std::vector<std::string> &known, const std::string &otherwise)
{
  const std::optional<std::string> name = nearest(word, known);
  return name ? "The nearest known name is " + quote(*name) : otherwise;
}
} // namespace eddyheat::input
