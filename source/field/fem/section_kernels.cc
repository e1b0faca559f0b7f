#include <eddyheat/field/fem/section_kernels.h>

#include <eddyheat/linalg/vectorised.h>

namespace eddyheat
{
namespace
{
using Pair = Register<Complex>;

std::array<Pair::Type, 2> curl_at(const PointFields &at, int q)
{
  return curl(at.metrics[q], Pair::load(at.values[q]), Pair::load(at.slopes[q]), Pair::load(at.slopes[at.n + q]));
}

/// The transpose: what is to be integrated for a vector times the curl, and a number times the value.
void test_at(const PointFields &at, int q, Pair::Type first, Pair::Type second, Pair::Type number)
{
  const PointMetric m = at.metrics[q];
  at.values[q] = Pair::value(m.inverse_radius * first + number);
  for (int d = 0; d < 2; ++d)
    at.slopes[d * at.n + q] = Pair::value(m.gradients[d][0] * first + m.gradients[d][1] * second);
}
} // namespace

EDDYHEAT_VECTORISED Complex weigh(PointFields at, CellCoefficients coefficients, Complex psi)
{
  const Pair::Factor mass_factor = Pair::factor(Pair::load(coefficients.mass_factor));
  Pair::Type sum{};
  for (int q = 0; q < at.n; ++q)
  {
    const PointMetric &m = at.metrics[q];
    Pair::Type current{};
    if (coefficients.conductivity != nullptr)
    {
      current = coefficients.conductivity[q] * m.volume * mass_factor.times(at.values[q] - m.inverse_depth * psi);
      sum -= m.inverse_depth * current;
    }
    if (coefficients.reluctivity == nullptr)
    {
      at.values[q] = Pair::value(current);
      continue;
    }
    const double stiffness = coefficients.reluctivity[q] * m.volume;
    const auto [first, second] = curl_at(at, q);
    test_at(at, q, stiffness * first, stiffness * second, current);
  }
  return Pair::value(sum);
}

EDDYHEAT_VECTORISED void take_curls(PointFields at, Complex *out)
{
  for (int q = 0; q < at.n; ++q)
  {
    const auto [first, second] = curl_at(at, q);
    out[q] = Pair::value(first);
    out[at.n + q] = Pair::value(second);
  }
}

EDDYHEAT_VECTORISED void test_with_curls(PointFields at, const Complex *vectors)
{
  for (int q = 0; q < at.n; ++q)
  {
    const double volume = at.metrics[q].volume;
    test_at(at, q, volume * Pair::load(vectors[q]), volume * Pair::load(vectors[at.n + q]), Pair::Type{});
  }
}
} // namespace eddyheat
