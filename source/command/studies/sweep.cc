#include <eddyheat/command/studies/sweep.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/base/units.h>
#include <eddyheat/input/syntax/encoding.h>
#include <eddyheat/input/syntax/quantity.h>
#include <eddyheat/input/syntax/spelling.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

#include <cmath>
#include <set>
#include <tuple>

namespace eddyheat::design
{
namespace
{
using input::normalise_spaces;
using input::quote;

[[noreturn]] void refuse_count(const Origin &origin)
{
  throw InputError(origin, "a sweep may have at most " + std::to_string(most_variants) + " variants",
                   "Take fewer values, or part it into several sweeps");
}

/// A formula's "||" parts nothing.
std::vector<std::string> between_bars(const std::string &text)
{
  std::vector<std::string> items(1);
  for (std::size_t i = 0; i < text.size(); ++i)
    if (text.compare(i, 2, "||") == 0)
      items.back() += text.substr(i++, 2);
    else if (text[i] == '|')
      items.emplace_back();
    else
      items.back() += text[i];
  return items;
}

bool is_range(const std::string &item)
{
  const std::size_t dots = item.find("..");
  // A file's name may begin with a digit, and lead through "../".
  return dots != std::string::npos && item.find("../") == std::string::npos &&
         parse_measure(input::plain_symbols(item.substr(0, dots)));
}

std::vector<std::string> values_of_range(const std::string &item, const Origin &origin)
{
  const std::string remedy = "Write a range as '1 kHz..9 kHz:5', or as '1 kHz..100 kHz:5 log' for equal ratios";
  const std::size_t colon = item.rfind(':');
  if (colon == std::string::npos)
    throw InputError(origin, "the range " + quote(item) + " does not say how many values it has", remedy);
  const Span span = parse_span(item.substr(0, colon), origin);
  const std::optional<Measure> count = parse_measure(item.substr(colon + 1));
  const std::string spacing = count ? input::lower_case(count->unit) : "";
  if (!count || count->number < 2 || count->number != std::round(count->number) ||
      !(spacing.empty() || spacing == "log"))
    throw InputError(origin, quote(normalise_spaces(item.substr(colon + 1))) + " is not a count of two or more",
                     remedy);
  if (count->number > most_variants)
    refuse_count(origin);
  if (spacing == "log" && (span.from == 0 || span.to == 0 || (span.from > 0) != (span.to > 0)))
    throw InputError(origin, "the range " + quote(item) + " reaches zero, so it has no equal ratios",
                     "Leave 'log' out, or keep to one side of zero");

  const int last = static_cast<int>(count->number) - 1;
  const auto at = [&](int k)
  {
    const double share = static_cast<double>(k) / last;
    if (spacing.empty())
      return (1 - share) * span.from + share * span.to;
    return std::copysign(std::pow(std::abs(span.from), 1 - share) * std::pow(std::abs(span.to), share), span.from);
  };
  std::vector<std::string> values{span.notation.write(span.from)};
  for (int k = 1; k < last; ++k)
    values.push_back(span.notation.write(shortest_near(at(k), 1e-5 * std::abs(at(k) - at(k - 1)))));
  values.push_back(span.notation.write(span.to));
  return values;
}

bool takes_words(const std::string &entry)
{
  const auto [title, name] = input::title_and_name(entry);
  const input::Entry *declared = input::find_entry(title, name);
  return declared != nullptr && declared->quantity.form == input::Quantity::Form::words;
}
} // namespace

Sweep parse_sweep(const std::string &typed)
{
  Origin origin{"--sweep", 0, ""};
  const std::string text = input::plain_text(input::to_utf8(typed), origin);
  const std::size_t equals = input::end_of_entry(text);
  Sweep sweep{normalise_entry(text.substr(0, equals)), {}};
  if (equals == std::string::npos || sweep.entry.empty() || normalise_spaces(text.substr(equals + 1)).empty())
    throw InputError(origin, "cannot understand " + quote(text), "Write --sweep 'Section/Entry=a | b | c'");
  origin.entry = sweep.entry;

  for (const std::string &item : between_bars(text.substr(equals + 1)))
  {
    boost::push_back(sweep.values, is_range(item) ? values_of_range(normalise_spaces(item), origin)
                                                  : std::vector{normalise_spaces(item)});
    if (sweep.values.size() > most_variants)
      refuse_count(origin);
  }
  if (sweep.values.size() == 1 && sweep.values[0].find_first_of(",;") != std::string::npos)
    throw InputError(origin, quote(sweep.values[0]) + " is a single value",
                     "Part the values with '|', or give one value with --set");
  if (!takes_words(sweep.entry))
    input::refuse_partial_units(sweep.values, std::nullopt, origin);
  std::set<std::string> seen;
  for (const std::string &value : sweep.values)
    if (!seen.insert(value).second)
      throw InputError(origin, "the value " + quote(value) + " comes twice", "Give each value once");
  return sweep;
}

std::vector<std::vector<std::string>> combinations(const std::vector<Sweep> &sweeps)
{
  std::vector<std::vector<std::string>> all(1);
  for (auto sweep = sweeps.begin(); sweep != sweeps.end(); ++sweep)
  {
    for (auto earlier = sweeps.begin(); earlier != sweep; ++earlier)
      if (same_entry(earlier->entry, sweep->entry))
        throw InputError({"--sweep", 0, sweep->entry}, "it is swept twice", "Give all its values in one --sweep");
    if (all.size() * sweep->values.size() > most_variants)
      refuse_count({"--sweep", 0, ""});
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string> &start : all)
      for (const std::string &value : sweep->values)
        longer.emplace_back(start).push_back(value);
    all = std::move(longer);
  }
  return all;
}

Span parse_span(const std::string &text, const Origin &origin)
{
  const std::size_t dots = text.find("..");
  std::optional<Magnitude> from = parse_magnitude(text.substr(0, dots)), to;
  if (dots != std::string::npos && text.find("...") == std::string::npos)
    to = parse_magnitude(text.substr(dots + 2));
  if (!from || !to)
    throw InputError(origin,
                     quote(normalise_spaces(text)) + " is not two numbers with known units and '..' between them",
                     "Write it as in '500 A rms..3 kA rms'");
  if (from->notation.unit.empty())
    from->notation.unit = to->notation.unit;
  if (from->notation.mark.empty())
    from->notation.mark = to->notation.mark;
  const std::optional<double> end = to->in(from->notation);
  if (!end)
    throw InputError(origin, "the ends of " + quote(normalise_spaces(text)) + " are not of one kind",
                     "Give both the same unit, and the same 'rms' or 'peak' if any");
  if (*end == from->number)
    throw InputError(origin, "the ends of " + quote(normalise_spaces(text)) + " are the same",
                     "Give two different values");
  return {from->number, *end, from->notation};
}

std::string normalise_entry(const std::string &text)
{
  const auto [title, name] = input::title_and_name(text);
  return title.empty() ? name : title + "/" + name;
}

bool same_entry(const std::string &a, const std::string &b)
{
  // Keywords may come in any case, but "Region A" and "Region a" are two regions, and so are two such constants.
  const auto normal = [](const std::string &entry)
  {
    const auto [title, last] = input::title_and_name(entry);
    const auto [keyword, name] = input::first_word(title);
    const std::string section = input::lower_case(keyword);
    return std::tuple(section, name, section == "constants" ? last : input::lower_case(last));
  };
  return normal(a) == normal(b);
}
} // namespace eddyheat::design
