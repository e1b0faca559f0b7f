#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <variant>

namespace eddyheat
{
/// Of one, two or three numbers, or of a list of one or more.
template <class Real>
using MathFunction =
    std::variant<Real (*)(Real), Real (*)(Real, Real), Real (*)(Real, Real, Real), Real (*)(const Real *, int)>;

/// The functions of formulas, in double, and of the arithmetic in braces, in long double. Unlike muParser's own, `min`,
/// `max` and `if` hide no NaN, and `asinh` does not cancel below zero.
template <class Real>
const std::map<std::string, MathFunction<Real>> &math_functions()
{
  static const auto all = []
  {
    const std::map<std::string, Real (*)(Real)> of_one{
        {"sin", std::sin},     {"cos", std::cos},     {"tan", std::tan},   {"asin", std::asin},  {"acos", std::acos},
        {"atan", std::atan},   {"sinh", std::sinh},   {"cosh", std::cosh}, {"tanh", std::tanh},  {"asinh", std::asinh},
        {"acosh", std::acosh}, {"atanh", std::atanh}, {"exp", std::exp},   {"log", std::log},    {"ln", std::log},
        {"log2", std::log2},   {"log10", std::log10}, {"sqrt", std::sqrt}, {"abs", std::fabs},   {"erf", std::erf},
        {"erfc", std::erfc},   {"floor", std::floor}, {"ceil", std::ceil}, {"round", std::round}};
    std::map<std::string, MathFunction<Real>> functions(of_one.begin(), of_one.end());
    functions["rint"] = [](Real x) { return std::floor(x + Real(0.5)); };
    functions["sign"] = [](Real x) -> Real { return (x > 0) - (x < 0); };
    functions["pow"] = [](Real x, Real y) { return std::pow(x, y); };
    functions["atan2"] = [](Real y, Real x) { return std::atan2(y, x); };
    // Unlike fmod it has the sign of the period, and so is periodic through zero.
    functions["mod"] = [](Real x, Real period)
    {
      const Real remainder = std::fmod(x, period);
      return remainder != 0 && (remainder < 0) != (period < 0) ? remainder + period : remainder;
    };
    functions["if"] = [](Real test, Real yes, Real no) { return std::isnan(test) ? test : test != 0 ? yes : no; };
    functions["sum"] = [](const Real *x, int n) { return std::accumulate(x, x + n, Real()); };
    functions["avg"] = [](const Real *x, int n) { return std::accumulate(x, x + n, Real()) / n; };
    functions["min"] = [](const Real *x, int n)
    { return *std::min_element(x, x + n, [](Real a, Real b) { return a < b || std::isnan(a); }); };
    functions["max"] = [](const Real *x, int n)
    { return *std::max_element(x, x + n, [](Real a, Real b) { return a < b || std::isnan(b); }); };
    return functions;
  }();
  return all;
}
} // namespace eddyheat
