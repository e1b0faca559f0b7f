#include <eddyheat/input/expressions/arithmetic.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/input/limits.h>
#include <eddyheat/input/syntax/strings.h>
#include <eddyheat/materials/functions.h>

#include <algorithm>
#include <charconv>

namespace eddyheat::input
{
namespace
{
bool is_digit(char c)
{
  return c >= '0' && c <= '9';
}

/// All beyond ASCII counts as a letter.
bool is_in_name(char c)
{
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
}

/// Recursive descent, with the usual precedence: ^ binds before a sign.
class Evaluator
{
public:
  Evaluator(const std::string &text, const Names &names) : text(text), names(names) {}

  DimensionedValue whole(int depth)
  {
    DimensionedValue result = sum(depth);
    if (peek() != '\0')
      refuse_rest();
    return result;
  }

private:
  char peek()
  {
    at = std::min(text.find_first_not_of(' ', at), text.size());
    return text[at];
  }

  bool take(char c)
  {
    const bool found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  std::string word_at(std::size_t start) const
  {
    std::size_t end = start;
    while (is_in_name(text[end]))
      ++end;
    return text.substr(start, end - start);
  }

  [[noreturn]] void refuse_rest()
  {
    throw ArithmeticError(peek() == '\0' ? "it ends too early" : "it cannot go on with " + quote(text.substr(at)),
                          "Write one number or sum, as in 'radius + 2*gap + 0.5 mm', with decimal points");
  }

  DimensionedValue sum(int depth)
  {
    DimensionedValue result = product(depth);
    while (peek() == '+' || peek() == '-')
      result = text[at++] == '+' ? result + product(depth) : result + -product(depth);
    return result;
  }

  DimensionedValue product(int depth)
  {
    DimensionedValue result = factor(depth);
    while (peek() == '*' || peek() == '/')
      result = text[at++] == '*' ? result * factor(depth) : result / factor(depth);
    return result;
  }

  DimensionedValue factor(int depth)
  {
    if (depth > limits::nesting)
      throw ArithmeticError("its brackets and constants nest deeper than " + limits::stated(limits::nesting, "levels"),
                            "Define the inner parts first, as constants");
    const bool negative = take('-');
    if (!negative)
      take('+');

    // -20 C is a temperature, and not the negative of one.
    const bool is_number = is_digit(peek()) || peek() == '.';
    const std::size_t start = at;
    DimensionedValue base = is_number ? number("") : operand(depth);
    if (take('^'))
      base = base.to_the(factor(depth + 1));
    else if (is_number && negative)
    {
      at = start;
      return number("-");
    }
    return negative ? -base : base;
  }

  DimensionedValue operand(int depth)
  {
    for (const char *brackets : {"()", "{}"})
      if (take(brackets[0]))
      {
        DimensionedValue inner = sum(depth + 1);
        if (!take(brackets[1]))
          refuse_rest();
        return inner;
      }
    const std::string name = word_at(at);
    if (name.empty())
      refuse_rest();
    at += name.size();
    if (take('('))
      return call(name, depth + 1);
    if (name == "pi")
      return {"3.14159265358979323846", ""};
    if (name == "mu0")
      return {"1.25663706143591729539e-6", "H/m"};
    return names.value(name, depth + 1);
  }

  DimensionedValue call(const std::string &name, int depth)
  {
    if (const auto &known = math_functions<long double>(); known.count(lower_case(name)) == 0)
      throw ArithmeticError("there is no function " + quote(name),
                            "Write a product with '*', or use " +
                                alternatives(mapped(known, [](const auto &one) { return one.first; })));
    std::vector<DimensionedValue> arguments{sum(depth)};
    while (take(','))
      arguments.push_back(sum(depth));
    if (!take(')'))
      refuse_rest();
    return DimensionedValue::call(lower_case(name), arguments);
  }

  DimensionedValue number(const std::string &sign)
  {
    double ignored = 0;
    const auto [end, error] = std::from_chars(&text[at], text.data() + text.size(), ignored);
    if (error != std::errc())
      throw ArithmeticError(quote(text.substr(at)) + " does not begin with a finite number", "Correct it");
    const std::string digits(&text[at], end);
    at += digits.size();
    const std::string symbol = unit();
    peek();
    const std::string word = word_at(at), mark = lower_case(word);
    const bool is_marked = mark == "rms" || mark == "peak";
    if (!word.empty() && !is_marked && !is_digit(word[0]))
      throw ArithmeticError("unknown unit " + quote(word),
                            names.has(word) ? "Write a product with '*'" : "Give one such as mm, kHz or A rms");
    at += is_marked ? mark.size() : 0;
    return {sign + digits, symbol, is_marked ? mark : ""};
  }

  /// The longest text that is a unit. A sign, or a space beside an operator, ends it: "3 mm-1 mm" is a difference.
  std::string unit()
  {
    constexpr std::size_t longest = 40;
    peek();
    std::string run = text.substr(at, longest);
    for (const char *stop : {" *", "* ", " /", "/ "})
      run = run.substr(0, run.find(stop));
    for (std::size_t i = 0; i < run.size(); ++i)
      if (run[i] == '-' && (i == 0 || run[i - 1] != '^'))
        run.resize(i);
    for (; !run.empty(); run.pop_back())
      if (run.back() != ' ' && !is_in_name(text[at + run.size()]) && text[at + run.size()] != '.' && parse_unit(run))
        break;
    for (std::size_t i = 1; i < run.size(); ++i)
      if (const std::string word = word_at(at + i);
          !is_in_name(run[i - 1]) && names.has(word) && run.find_first_of("*/") < i)
        throw ArithmeticError("in " + quote(run) + ", " + quote(word) + " may be the unit or the constant",
                              "Rename the constant; or, if it is meant, put spaces round the operator");
    at += run.size();
    return run;
  }

  const std::string &text;
  const Names &names;
  std::size_t at = 0;
};
} // namespace

DimensionedValue evaluate(const std::string &text, const Names &names, int depth)
{
  if (text.size() > limits::formula_bytes)
    throw ArithmeticError("it is longer than " + limits::stated(limits::formula_bytes, "bytes"),
                          "Define parts of it as constants");
  return Evaluator(text, names).whole(depth);
}

bool is_name(const std::string &text)
{
  return !text.empty() && !is_digit(text[0]) && all_of(text, is_in_name);
}

bool is_reserved(const std::string &name)
{
  return name == "pi" || name == "mu0";
}
} // namespace eddyheat::input
