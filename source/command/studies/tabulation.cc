#include <eddyheat/command/studies/tabulation.h>

#include <eddyheat/base/algorithms.h>

#include <cmath>

namespace eddyheat::design
{
namespace
{
/// Its numbers are in the notation of the first.
StudyTable::Entry entry_of(const std::string &name, const std::vector<std::string> &texts)
{
  StudyTable::Entry entry{name, texts, {}, ""};
  const std::optional<Magnitude> first = texts.empty() ? std::nullopt : parse_magnitude(texts[0]);
  for (const std::string &text : texts)
  {
    const std::optional<Magnitude> value = parse_magnitude(text);
    const std::optional<double> number = first && value ? value->in(first->notation) : std::nullopt;
    if (!number)
      return {name, texts, {}, ""};
    entry.numbers.push_back(*number);
    entry.unit = first->notation.text();
  }
  return entry;
}

/// With the title and the swept entries, for rows that belong to those variants.
StudyTable frame(const Arguments &arguments, const std::vector<const Variant *> &of_rows)
{
  StudyTable table;
  for (const Variant *variant : of_rows)
    if (table.title.empty())
      table.title = variant->title();
  if (table.title.empty())
    table.title = arguments.file.stem();
  if (arguments.goal)
    table.title += ": " + arguments.goal->statement(arguments.goal->value);
  for (std::size_t k = 0; k < arguments.sweeps.size(); ++k)
    table.entries.push_back(entry_of(arguments.sweeps[k].entry,
                                     mapped(of_rows, [k](const Variant *variant) { return variant->values()[k]; })));
  return table;
}
} // namespace

StudyTable table_of_variants(const Arguments &arguments, const std::vector<Variant> &variants)
{
  StudyTable table = frame(arguments, mapped(variants, [](const Variant &variant) { return &variant; }));
  std::optional<Notation> notation;
  for (const Variant &variant : variants)
  {
    Figures &results = table.rows.emplace_back(variant.outcome()).results;
    const std::optional<GoalSeek::Finding> found = variant.finding();
    if (!found)
      continue;
    // A value that cannot be written as the first one is gets a column of its own.
    notation = notation.value_or(found->value.notation);
    const Notation &own = found->value.notation, &shown = found->value.in(*notation) ? *notation : own;
    const double value = found->value.in(shown).value();
    const double uncertainty =
        Magnitude{found->value.number + found->uncertainty.value_or(NAN), own}.in(shown).value_or(NAN) - value;
    const Figures sought{{with_unit(arguments.goal->entry, shown.text()), value},
                         {with_unit("uncertainty", shown.text()), uncertainty},
                         {"trials", variant.runs().size()}};
    results.insert(results.begin(), sought.begin(), sought.end());
    if (table.leading.empty())
      table.leading = {sought[0].first, sought[1].first, sought[2].first, arguments.goal->result};
  }
  return table;
}

StudyTable table_of_trials(const Arguments &arguments, const std::vector<Variant> &variants)
{
  std::vector<const Variant *> of_rows;
  std::vector<std::string> tried;
  std::vector<Outcome> rows;
  for (const Variant &variant : variants)
    for (const Run &run : variant.runs())
    {
      of_rows.push_back(&variant);
      tried.push_back(run.trial_value);
      rows.push_back(run.outcome);
    }
  const Goal &goal = arguments.goal.value();
  StudyTable table = frame(arguments, of_rows);
  table.entries.push_back(entry_of(goal.entry, tried));
  table.rows = std::move(rows);
  table.leading = {goal.result};
  table.goal = {goal.result, goal.value};
  if (const Outcome only = variants[0].outcome(); variants.size() == 1)
    table.conclusion = only.message;
  return table;
}
} // namespace eddyheat::design
