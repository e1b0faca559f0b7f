#pragma once

#include <eddyheat/materials/conditions.h>

#include <memory>
#include <string>
#include <vector>

namespace eddyheat
{
/// A muParser expression of T (K), TC (C), t (s), f (Hz), H (A/m), B (T) and x, y, z, r (m). Not thread-safe.
class Formula
{
public:
  /// Throws std::invalid_argument with the cause if `text` is not one expression. Unknown variables are no fault
  /// here, so that the caller can say which are allowed: they are listed by names(), and their value is NaN.
  explicit Formula(const std::string &text);
  Formula(Formula &&other) noexcept;
  Formula &operator=(Formula &&other) noexcept;
  ~Formula();

  double operator()(const Conditions &at) const;

  /// The variables that occur in the text.
  const std::vector<std::string> &names() const { return used; }

  bool depends_on(Variable variable) const;

  /// How formulas spell a variable.
  static std::vector<std::string> names_of(Variable variable);

private:
  struct Machine;
  std::unique_ptr<Machine> machine;
  std::vector<std::string> used;
  bool uses_radius = false;
};
} // namespace eddyheat
