#pragma once

#include <eddyheat/base/errors.h>
#include <eddyheat/materials/conditions.h>
#include <eddyheat/materials/formula.h>
#include <eddyheat/materials/linear_table.h>
#include <eddyheat/materials/range.h>

#include <functional>
#include <memory>
#include <vector>

namespace eddyheat
{
/// A constant, a formula or a table, in SI. Copies are cheap; they share a formula, so they are not thread-safe.
class Property
{
public:
  Property(double constant = 0) : constant(constant) {} // NOLINT(google-explicit-constructor): a number is a property

  /// A formula without variables becomes a constant, if its value is in range.
  explicit Property(Formula formula, const Range &range = ranges::any, const Origin &origin = {});
  explicit Property(LinearTable table, const Range &range = ranges::any, const Origin &origin = {});

  /// A law of the program's own, of any one variable but the place.
  Property(Variable variable, std::function<double(double)> function);

  /// Throws RunError, naming the entry and the conditions, for a value that is not finite or not physical.
  double operator()(const Conditions &at) const { return law ? evaluate(at) : constant; }

  bool depends_on(Variable variable) const;
  bool is_constant() const { return !law; }
  bool equals(double value) const { return !law && constant == value; }

  /// The arguments of a table's rows, if it is one against `variable`.
  std::vector<double> corners(Variable variable) const;

  /// One over this property, taken after interpolation and after the check of its range.
  Property reciprocal() const;

  /// Throws InputError if the value at these conditions is finite but not physical.
  void refuse_if_unphysical(const Conditions &at) const;

private:
  struct Law;

  double evaluate(const Conditions &at) const;
  std::string fault(double value, const Conditions &at) const;

  double constant = 0;
  std::shared_ptr<const Law> law;
  bool inverted = false;
};
} // namespace eddyheat
