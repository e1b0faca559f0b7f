#include <eddyheat/materials/property.h>

#include <eddyheat/base/format.h>

#include <variant>

namespace eddyheat
{
namespace
{
struct Function
{
  Variable variable;
  std::function<double(double)> value;

  double operator()(const Conditions &at) const { return value(value_of(variable, at)); }
};
} // namespace

struct Property::Law
{
  std::variant<LinearTable, Formula, Function> function;
  Range range;
  Origin origin;

  double operator()(const Conditions &at) const
  {
    return std::visit([&at](const auto &f) { return f(at); }, function);
  }
};

Property::Property(Formula formula, const Range &range, const Origin &origin)
{
  if (formula.names().empty() && range.holds(formula({})))
    constant = formula({});
  else
    law = std::make_shared<const Law>(Law{std::move(formula), range, origin});
}

Property::Property(LinearTable table, const Range &range, const Origin &origin)
    : law(std::make_shared<const Law>(Law{std::move(table), range, origin}))
{
}

Property::Property(Variable variable, std::function<double(double)> function)
    : law(std::make_shared<const Law>(Law{Function{variable, std::move(function)}, ranges::any, {}}))
{
}

double Property::evaluate(const Conditions &at) const
{
  const double value = (*law)(at);
  if (!law->range.holds(value))
    throw RunError(describe(law->origin, fault(value, at),
                            "Make it hold over the whole range of the run, for instance with min, max or if"));
  return inverted ? 1 / value : value;
}

void Property::refuse_if_unphysical(const Conditions &at) const
{
  if (!law)
    return;
  const double value = (*law)(at);
  if (std::isfinite(value) && !law->range.holds(value))
    throw InputError(law->origin, fault(value, at), "Correct the formula; its result is in SI, T in K and TC in C");
}

std::string Property::fault(double value, const Conditions &at) const
{
  std::string where;
  const auto add = [&](Variable variable, const std::string &text)
  {
    if (depends_on(variable))
      where += (where.empty() ? " at " : ", ") + text;
  };
  add(Variable::temperature, "T = " + rounded(at.temperature - zero_celsius, 6) + " C");
  add(Variable::time, "t = " + rounded(at.time, 6) + " s");
  add(Variable::frequency, "f = " + rounded(at.frequency, 6) + " Hz");
  add(Variable::field_strength, "H = " + rounded(at.field_strength, 6) + " A/m");
  add(Variable::flux_density, "B = " + rounded(at.flux_density, 6) + " T");
  add(Variable::place, "(x, y, z) = (" + rounded(at.place[0], 6) + ", " + rounded(at.place[1], 6) + ", " +
                           rounded(at.place[2], 6) + ") m");
  if (std::isnan(value))
    return "its value is not a number (NaN)" + where;
  if (std::isinf(value))
    return "its value is infinite" + where;
  return "its value is " + std::string(value < 0 ? "negative, " : "") + rounded(value, 6) + where +
         ", but it must be " + law->range.wording;
}

bool Property::depends_on(Variable variable) const
{
  if (!law)
    return false;
  if (const auto *table = std::get_if<LinearTable>(&law->function))
    return table->variable == variable;
  if (const auto *function = std::get_if<Function>(&law->function))
    return function->variable == variable;
  return std::get<Formula>(law->function).depends_on(variable);
}

std::vector<double> Property::corners(Variable variable) const
{
  const LinearTable *table = law ? std::get_if<LinearTable>(&law->function) : nullptr;
  return table != nullptr && table->variable == variable ? table->arguments : std::vector<double>{};
}

Property Property::reciprocal() const
{
  if (!law)
    return 1 / constant;
  Property result = *this;
  result.inverted = !inverted;
  return result;
}
} // namespace eddyheat
