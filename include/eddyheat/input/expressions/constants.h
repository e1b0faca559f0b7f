#pragma once

#include <eddyheat/input/expressions/arithmetic.h>
#include <eddyheat/input/syntax/scanner.h>

#include <map>
#include <set>

namespace eddyheat::input
{
/// The entries of the section Constants, which are named by the user, and their values.
class Constants
{
public:
  /// Takes that section out of the document, and evaluates all its entries. Throws InputError.
  explicit Constants(Document &document);

  enum class Place
  {
    length,   ///< where a bare number is in the Length unit
    formula,  ///< where it is in metres
    replaced, ///< in a value that the command line has replaced
    other
  };

  /// Evaluates the text between a pair of braces, and notes which constants it uses. Throws ArithmeticError.
  DimensionedValue use(const std::string &text, Place place);

  bool empty() const { return all.empty(); }

  /// Once all values are evaluated. Throws InputError if --set has changed a constant to no effect.
  std::vector<std::string> warnings(const Unit &length_unit) const;

  /// Their values, as comments for resolved.prm.
  std::string comments() const;

private:
  struct Constant
  {
    Assignment assignment;
    std::optional<DimensionedValue> value;
    std::set<std::string> needs;
    std::set<Place> places;
  };

  DimensionedValue evaluate_expression(const std::string &text, int depth, std::set<std::string> &needs);
  DimensionedValue value_of(const std::string &name, int depth);
  std::string advice_for_unknown(const std::string &name) const;

  std::map<std::string, Constant> all;
  std::vector<std::string> names;   ///< in the user's order
  std::vector<std::string> waiting; ///< each for the next
};
} // namespace eddyheat::input
