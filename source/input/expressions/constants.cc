#include <eddyheat/input/expressions/constants.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/sections/sections.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/input/syntax/typography.h>

namespace eddyheat::input
{
namespace
{
const Declaration constants_entries(
    "Constants", Declaration::Kind::single,
    "Numbers under names of your choice, so that one of them can move several regions: `set gap = 3 mm`, "
    "`set outer = radius + gap`. Any other entry may have arithmetic in braces in place of a number: "
    "`set Radius = {outer}, {outer + 6 mm}`. `--set 'Constants/gap=4 mm'` changes one.\n\n"
    "Arithmetic has `+ - * / ^`, brackets, and the constants and functions of a `formula`, and its units are checked. "
    "In a `formula`, braces give SI and kelvin. In names, titles and file names they are text.");

bool has_unit(const std::string &text)
{
  const std::optional<Measure> measure = parse_measure(text);
  return measure && !measure->unit.empty() && measure->unit != "%" && parse_unit(first_word(measure->unit).first);
}
} // namespace

const Declaration &constants_section = constants_entries;

Constants::Constants(Document &document)
{
  std::vector<Block> &blocks = document.blocks;
  const auto block = boost::find_if(blocks, [](const Block &one) { return one.title == constants_entries.keyword; });
  if (block == blocks.end())
    return;
  for (const Assignment &assignment : block->assignments)
  {
    if (!is_name(assignment.name) || is_reserved(assignment.name) || plain_symbols(assignment.name) != assignment.name)
      throw InputError(assignment.origin, quote(assignment.name) + " cannot be a constant's name",
                       "Use letters, digits and '_', as in 'coil_gap', but not pi or mu0");
    all[assignment.name].assignment = assignment;
    if (!assignment.value.empty())
      names.push_back(assignment.name);
  }
  blocks.erase(block);
  for (const std::string &name : names)
    value_of(name, 0);
}

std::string Constants::advice_for_unknown(const std::string &name) const
{
  const std::vector<std::string> others = filtered(names, [&](const std::string &other) { return other != name; });
  return suggestion(name, others, "Define it in a section Constants") +
         (parse_unit(name) ? "; a unit follows its number, with no spaces round '/'" : "");
}

DimensionedValue Constants::evaluate_expression(const std::string &text, int depth, std::set<std::string> &needs)
{
  const auto has = [this](const std::string &name) { return all.count(name) > 0; };
  const auto value = [&](const std::string &name, int deeper)
  {
    needs.insert(name);
    return value_of(name, deeper);
  };
  return evaluate(plain_symbols(text), {has, value}, depth);
}

DimensionedValue Constants::value_of(const std::string &name, int depth)
{
  const auto found = all.find(name);
  if (found == all.end() || found->second.assignment.value.empty())
    throw ArithmeticError("the constant " + quote(name) + (found == all.end() ? " is unknown" : " is unset"),
                          advice_for_unknown(name));
  Constant &constant = found->second;
  if (constant.value)
    return *constant.value;

  std::string loop;
  for (auto one = boost::find(waiting, name); one != waiting.end(); ++one)
    loop += *one + " -> ";
  if (!loop.empty())
    throw ArithmeticError("the constants form a loop: " + loop + name, "Give one of them a number");

  waiting.push_back(name);
  try
  {
    constant.value = evaluate_expression(constant.assignment.value, depth, constant.needs);
    constant.value->text();
  }
  catch (const ArithmeticError &error)
  {
    throw InputError(constant.assignment.origin,
                     "cannot work out " + quote(constant.assignment.value) + ": " + error.what(), error.remedy);
  }
  waiting.pop_back();
  return *constant.value;
}

DimensionedValue Constants::use(const std::string &text, Place place)
{
  std::set<std::string> needs;
  DimensionedValue result = evaluate_expression(text, 0, needs);
  if (place != Place::replaced && !result.is_of_kind({}))
    place = Place::other; // its unit leaves no doubt
  while (!needs.empty())
  {
    Constant &constant = all.at(needs.extract(needs.begin()).value());
    if (constant.places.insert(place).second)
      needs.insert(constant.needs.begin(), constant.needs.end());
  }
  return result;
}

std::vector<std::string> Constants::warnings(const Unit &length_unit) const
{
  std::vector<std::string> found;
  for (const auto &[name, constant] : all)
  {
    const Assignment &assignment = constant.assignment;
    const auto warn = [&](const std::string &cause, const std::string &remedy)
    { found.push_back(describe(assignment.origin, cause, remedy)); };
    const bool is_set = assignment.is_from_command_line(), is_new = is_set && assignment.replaced.empty();
    const std::set<Place> &places = constant.places;
    const bool is_used = places.size() > places.count(Place::replaced);
    if (is_new && !is_used)
      throw InputError(assignment.origin, "the file has no constant " + quote(name), advice_for_unknown(name));
    if (assignment.value.empty())
      continue;
    const std::string remedy = "Write " + quote("{" + name + "}") + " where it is to count";
    if (is_set && !is_used)
      throw InputError(assignment.origin, "nothing uses this constant, so it would change nothing", remedy);
    if (places.empty())
      warn("nothing uses this constant", remedy + ", or remove it");
    else if (places.count(Place::length) > 0 && places.count(Place::formula) > 0 && constant.value->is_of_kind({}) &&
             length_unit.to_si(1) != 1)
      warn("it has no unit, so it is in the Length unit as a length, but in metres in a formula", "Give it its unit");
    else if (is_new)
      warn("the file does not define this constant, so it is added", "Define it in the file's section Constants");
    else if (is_set && has_unit(assignment.replaced) && constant.value->is_of_kind({}))
      warn("it has no unit, and in the file it is " + quote(assignment.replaced), "Give it its unit");
  }
  return found;
}

std::string Constants::comments() const
{
  std::string text;
  for (const std::string &name : names)
    text += "# " + name + " = " + all.at(name).value->text() + "\n";
  return text;
}
} // namespace eddyheat::input
