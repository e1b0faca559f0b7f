#include <eddyheat/materials/formula.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/materials/functions.h>

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace eddyheat
{
namespace
{
using namespace std::string_view_literals;

/// muParser takes `T = 5` as an assignment, which is nearly always a mistyped comparison.
bool has_assignment(const std::string &text)
{
  for (std::size_t i = 0; i < text.size(); ++i)
    if (contains("<>!="sv, text[i]) && text[i + 1] == '=')
      ++i;
    else if (text[i] == '=')
      return true;
  return false;
}

/// muParser reads `a < z < b` as `(a < z) < b`, which compares 0 or 1 with b.
bool has_chained_comparison(const std::string &text)
{
  std::vector<int> comparisons{0}; // in the present operand of each open bracket
  for (std::size_t i = 0; i < text.size(); ++i)
    if (const char c = text[i]; c == '(')
      comparisons.push_back(0);
    else if (c == ')' && comparisons.size() > 1)
      comparisons.pop_back();
    else if (contains(",&|?:"sv, c))
      comparisons.back() = 0;
    else if (contains("<>!="sv, c))
    {
      if (++comparisons.back() > 1)
        return true;
      i += text[i + 1] == '=' ? 1 : 0;
    }
  return false;
}

/// muParser knows a function only if its bracket follows at once.
std::string without_space_before_brackets(const std::string &text)
{
  std::string tight;
  for (const char c : text)
  {
    while (c == '(' && !tight.empty() && tight.back() == ' ')
      tight.pop_back();
    tight += c;
  }
  return tight;
}

void define_functions(mu::Parser &parser)
{
  parser.ClearConst();
  parser.DefineConst("pi", pi);
  parser.DefineConst("mu0", mu0);
  for (const auto &named : math_functions<double>())
    std::visit([&](auto function) { parser.DefineFun(named.first, function); }, named.second);
}
} // namespace

/// The parser holds the addresses of the variables, so they stay together and never move.
struct Formula::Machine
{
  mu::Parser parser;
  Conditions at;
  double celsius = 0, radius = 0;
  double unknown = std::numeric_limits<double>::quiet_NaN();
};

Formula::Formula(const std::string &text) : machine(std::make_unique<Machine>())
{
  if (has_assignment(text))
    throw std::invalid_argument("it has an assignment with '='; a comparison is written '=='");
  mu::Parser &parser = machine->parser;
  try
  {
    define_functions(parser);
    // Its constant folding truncates the operands of && and ||, so that 0.5 would be false.
    parser.EnableOptimizer(text.find_first_of("&|") == std::string::npos);
    parser.DefineVar("T", &machine->at.temperature);
    parser.DefineVar("TC", &machine->celsius);
    parser.DefineVar("t", &machine->at.time);
    parser.DefineVar("f", &machine->at.frequency);
    parser.DefineVar("H", &machine->at.field_strength);
    parser.DefineVar("B", &machine->at.flux_density);
    parser.DefineVar("x", &machine->at.place[0]);
    parser.DefineVar("y", &machine->at.place[1]);
    parser.DefineVar("z", &machine->at.place[2]);
    parser.DefineVar("r", &machine->radius);
    parser.SetExpr(without_space_before_brackets(text));
    for (const auto &variable : parser.GetUsedVar())
      used.push_back(variable.first);
    for (const std::string &name : used)
      if (parser.GetVar().count(name) == 0)
        parser.DefineVar(name, &machine->unknown);
    parser.Eval();
  }
  catch (const mu::ParserError &error)
  {
    std::string cause = error.GetMsg();
    cause.erase(cause.find_last_not_of(". ") + 1);
    throw std::invalid_argument(cause);
  }
  if (has_chained_comparison(text))
    throw std::invalid_argument("it chains comparisons; write 'a < z < b' as 'a < z && z < b'");
  if (parser.GetNumResults() != 1)
    throw std::invalid_argument("it is a list of several values; decimals are written with a point");
  uses_radius = contains(used, "r");
}

Formula::Formula(Formula &&) noexcept = default;
Formula &Formula::operator=(Formula &&) noexcept = default;
Formula::~Formula() = default;

double Formula::operator()(const Conditions &at) const
{
  machine->at = at;
  machine->celsius = at.temperature - zero_celsius;
  if (uses_radius)
    machine->radius = std::sqrt(at.place[0] * at.place[0] + at.place[1] * at.place[1]);
  return machine->parser.Eval();
}

bool Formula::depends_on(Variable variable) const
{
  const std::vector<std::string> wanted = names_of(variable);
  return std::find_first_of(used.begin(), used.end(), wanted.begin(), wanted.end()) != used.end();
}

std::vector<std::string> Formula::names_of(Variable variable)
{
  static const std::map<Variable, std::vector<std::string>> names{
      {Variable::temperature, {"T", "TC"}},    {Variable::time, {"t"}},           {Variable::frequency, {"f"}},
      {Variable::place, {"x", "y", "z", "r"}}, {Variable::field_strength, {"H"}}, {Variable::flux_density, {"B"}}};
  return names.at(variable);
}
} // namespace eddyheat
