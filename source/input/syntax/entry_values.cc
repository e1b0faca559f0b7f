#include <eddyheat/input/syntax/entry_values.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/sections/sections.h>
#include <eddyheat/input/syntax/strings.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/scope_exit.hpp>
#include <deal.II/base/parameter_handler.h>

#include <sstream>

namespace eddyheat::input
{
namespace
{
using dealii::ParameterHandler;
namespace Patterns = dealii::Patterns;

/// Every entry of every kind of section, with the defaults of 2D.
std::unique_ptr<ParameterHandler> make_handler()
{
  auto handler = std::make_unique<ParameterHandler>();
  const auto declare = [&](const Entry &entry)
  {
    // A number may have a unit or be a formula, and an empty choice stands for "not given".
    const std::string choices = (entry.fallback.in_2d.empty() ? "|" : "") + boost::join(entry.choices, "|");
    const auto pattern = entry.choices.empty() ? Patterns::Anything().clone() : Patterns::Selection(choices).clone();
    handler->declare_entry(entry.name, entry.fallback.in_2d, *pattern, entry.meaning);
  };
  std::for_each(top_level_section.entries().begin(), top_level_section.entries().end(), declare);
  for (const Declaration *section : all_sections())
  {
    handler->enter_subsection(section->keyword);
    boost::for_each(section->entries(), declare);
    handler->leave_subsection();
  }
  return handler;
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
  if (contains(names, "Radius") && (word == "diameter" || word == "length" || word == "height"))
    return "Give the size by 'Radius' and by 'Z', which is from, to";
  if (homes.empty())
    return suggestion(entry, names, "No entry has a similar name");
  return "It belongs in the section " + alternatives(homes) + ". " + suggestion(entry, names, "Move it there");
}
} // namespace

std::map<std::string, std::string> entry_values(const Declaration &declaration, const Block &block, bool three_d)
{
  thread_local const std::unique_ptr<ParameterHandler> handler = make_handler();
  if (!declaration.keyword.empty())
    handler->enter_subsection(declaration.keyword);
  BOOST_SCOPE_EXIT_ALL(&)
  {
    if (!declaration.keyword.empty())
      handler->leave_subsection();
  };
  std::vector<std::string> names;
  for (const Entry &entry : declaration.entries())
    handler->set(names.emplace_back(entry.name), three_d ? entry.fallback.in_3d : entry.fallback.in_2d);

  for (const Assignment &given : block.assignments)
  {
    const std::string &name = given.name, &value = given.value;
    const auto found = boost::find(names, name);
    if (found == names.end())
      throw InputError(given.origin,
                       "unknown entry " + quote(name) + (block.title.empty() ? " outside any section" : ""),
                       advice_for_unknown(name, names) + "; --parameters lists them all");
    const std::vector<std::string> &choices = declaration.entries()[found - names.begin()].choices;
    const auto choice =
        boost::find_if(choices, [&](const std::string &one) { return lower_case(one) == lower_case(value); });
    if (!value.empty() && !choices.empty() && choice == choices.end())
      throw InputError(given.origin, "unknown choice " + quote(value), "Choose " + alternatives(choices));
    if (!value.empty())
      handler->set(name, choices.empty() ? value : *choice);
  }

  std::map<std::string, std::string> values;
  for (const std::string &name : names)
    values[name] = handler->get(name);
  return values;
}

std::string printed_parameters(const std::string &format)
{
  const std::map<std::string, ParameterHandler::OutputStyle> styles{
      {"prm", ParameterHandler::PRM}, {"xml", ParameterHandler::XML}, {"json", ParameterHandler::JSON}};
  if (styles.count(format) == 0)
    throw InputError({"--parameters", 0, ""}, "unknown format " + quote(format), "Choose prm, xml or json, or none");
  std::ostringstream text;
  make_handler()->print_parameters(text, styles.at(format) | ParameterHandler::KeepDeclarationOrder);
  return text.str();
}
} // namespace eddyheat::input
