#pragma once

#include <boost/math/tools/roots.hpp>

namespace eddyheat
{
/// The bracket round the place where `is_beyond` turns true, after so many halvings. The ends are taken as false and
/// true untested, so where it does not turn, the bracket closes on one of them.
template <class Test>
std::pair<double, double> bisect(const Test &is_beyond, double lower, double upper, int halvings)
{
  if (!(lower < upper))
    return {upper, upper};
  const auto sign = [&](double x) { return x == upper || (x != lower && is_beyond(x)) ? 1.0 : -1.0; };
  return boost::math::tools::bisect(sign, lower, upper, [&](double, double) { return halvings-- == 0; });
}
} // namespace eddyheat
