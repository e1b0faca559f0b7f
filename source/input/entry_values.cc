#include <eddyheat/input/entry_values.h>

#include <eddyheat/input/sections.h>
#include <eddyheat/input/words.h>

#include <deal.II/base/parameter_handler.h>

namespace eddyheat::input
{
namespace
{
/// The declared spelling of a choice that the user wrote in any letter case.
std::string as_declared(const std::vector<std::string> &choices, const std::string &value)
{
  for (const std::string &choice : choices)
    if (lower_case(choice) == lower_case(value))
      return choice;
  return value;
}

void declare(dealii::ParameterHandler &handler, const Entry &entry, bool three_d)
{
  const std::string &fallback = three_d ? entry.fallback.in_3d : entry.fallback.in_2d;
  if (entry.choices.empty())
  {
    handler.declare_entry(entry.name, fallback, dealii::Patterns::Anything(), entry.meaning);
    return;
  }
  std::string sequence; // its first, empty choice stands for "not given"
  for (const std::string &choice : entry.choices)
    sequence += "|" + choice;
  handler.declare_entry(entry.name, fallback, dealii::Patterns::Selection(sequence), entry.meaning);
}

/// For an entry that is none of these `names`.
std::string advice_for_unknown(const std::string &entry, const std::vector<std::string> &names)
{
  const std::string word = lower_case(entry);
  std::vector<std::string> homes;
  for (const Declaration *section : all_sections())
    for (const Entry &other : section->entries())
      if (lower_case(other.name) == word)
        homes.push_back(section->keyword);
  if (std::count(names.begin(), names.end(), "Radius") > 0 &&
      (word == "diameter" || word == "length" || word == "height"))
    return "Give the size by 'Radius' and by 'Z', which is from, to";
  if (homes.empty())
    return suggestion(entry, names, "No entry has a similar name");
  return "It belongs in the section " + alternatives(homes) + ". " + suggestion(entry, names, "Move it there");
}
} // namespace

std::map<std::string, std::string> entry_values(const Declaration &declaration, const Block &block, bool three_d)
{
  dealii::ParameterHandler handler;
  std::map<std::string, const Entry *> entries;
  std::vector<std::string> names;
  for (const Entry &entry : declaration.entries())
  {
    declare(handler, entry, three_d);
    entries[entry.name] = &entry;
    names.push_back(entry.name);
  }

  for (const Assignment &assignment : block.assignments)
  {
    if (entries.count(assignment.name) == 0)
      throw InputError(assignment.origin,
                       "unknown entry " + quote(assignment.name) + (block.title.empty() ? " outside any section" : ""),
                       advice_for_unknown(assignment.name, names) + "; --parameters lists them all");
    const std::vector<std::string> &choices = entries[assignment.name]->choices;
    try
    {
      if (!assignment.value.empty())
        handler.set(assignment.name, as_declared(choices, assignment.value));
    }
    catch (const dealii::ParameterHandler::ExcValueDoesNotMatchPattern &)
    {
      throw InputError(assignment.origin, "unknown choice " + quote(assignment.value),
                       "Choose " + alternatives(choices));
    }
  }

  std::map<std::string, std::string> values;
  for (const std::string &name : names)
    values[name] = handler.get(name);
  return values;
}
} // namespace eddyheat::input
