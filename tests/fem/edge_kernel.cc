#include <eddyheat/fem/assembly/edge_kernel.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <random>

namespace eddyheat
{
namespace
{
RC_GTEST_PROP(EdgeKernel, ItsProductsAreTheSumsOverThePoints, ())
{
  const Element element = Element::nedelec(*rc::gen::inRange(1, 4));
  const bool is_single = *rc::gen::arbitrary<bool>(), of_curls = *rc::gen::arbitrary<bool>();
  std::mt19937 random(*rc::gen::arbitrary<unsigned int>());
  const auto any = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };

  constexpr std::size_t n = 64;
  std::vector<SymmetricTensor> tensors;
  std::vector<double> weights;
  for (std::size_t q = 0; q < n; ++q)
  {
    tensors.push_back({{any(), any(), any()}, {any(), any(), any()}});
    weights.push_back(any());
  }
  std::vector<Complex> in(element.size()), found(in.size(), 1), wanted = found, values(3 * n);
  std::generate(in.begin(), in.end(), [&] { return Complex(any(), any()); });
  const Complex factor = of_curls ? 1 : Complex(any(), any());

  const EdgeBasis basis(element, grid(3, gauss(4).points));
  of_curls ? basis.curls(in.data(), values.data()) : basis.values(in.data(), values.data());
  for (std::size_t q = 0; q < n; ++q)
    tensors[q].transform(factor * weights[q], values[q], values[n + q], values[2 * n + q]);
  of_curls ? basis.integrate_curls(values.data(), wanted.data()) : basis.integrate_values(values.data(), wanted.data());

  CellTensors stored(n, n, is_single);
  stored.append(tensors);
  const EdgeKernel kernel(element, gauss(4).points, false);
  of_curls ? kernel.add_curl_curl(stored.from(0), weights.data(), in.data(), found.data())
           : kernel.add_mass(stored.from(0), weights.data(), factor, in.data(), found.data());
  double largest = 0, error = 0;
  for (std::size_t i = 0; i < in.size(); ++i)
  {
    largest = std::max(largest, std::abs(wanted[i]));
    error = std::max(error, std::abs(found[i] - wanted[i]));
  }
  RC_ASSERT(error < (is_single ? 1e-6 : 1e-13) * largest);
}
} // namespace
} // namespace eddyheat
