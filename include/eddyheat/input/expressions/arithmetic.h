#pragma once

#include <eddyheat/input/expressions/dimensioned_value.h>

#include <functional>

namespace eddyheat::input
{
/// The symbol table of an expression, besides pi and mu0.
struct Names
{
  std::function<bool(const std::string &name)> has;

  /// Throws for one that it lacks. `depth` is that at which its own text is to be evaluated.
  std::function<DimensionedValue(const std::string &name, int depth)> value;
};

/// Evaluates an expression such as "radius + 2*(gap + 0.5 mm)". Throws ArithmeticError.
DimensionedValue evaluate(const std::string &text, const Names &names, int depth = 0);

/// Whether arithmetic would read it as one name.
bool is_name(const std::string &text);

/// Whether it is a built-in name.
bool is_reserved(const std::string &name);
} // namespace eddyheat::input
