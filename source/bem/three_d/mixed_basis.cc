#include <eddyheat/bem/three_d/mixed_basis.h>

#include <eddyheat/base/algorithms.h>
#include <eddyheat/linalg/vectorised.h>

#include <numeric>

namespace eddyheat::bem
{
namespace
{
EDDYHEAT_VECTORISED void scale_and_reflect(int n, const float *scales, const float *normal, int width, float *rows,
                                           float *sums)
{
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < width; ++j)
      sums[j] += normal[i] * (rows[i * width + j] *= scales[i]);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < width; ++j)
      rows[i * width + j] -= normal[i] * sums[j];
}
} // namespace

MixedBasis::MixedBasis(const PatchBasis &basis, const std::vector<double> &norms)
{
  // The two even currents have the strongest far field. No two weights are the same.
  for (int f = 0; f < basis.size(); ++f)
    normal.push_back(static_cast<float>((basis.order(f, 0) + basis.order(f, 1) == 1 ? basis.degree() : 1) *
                                        (1 + 0.3 * std::sin(f))));
  const float scale = std::sqrt(2 / std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0F));
  for (float &entry : normal)
    entry *= scale;
  scales = mapped(norms, [](double norm) { return static_cast<float>(1 / norm); });
}

std::vector<float> MixedBasis::factors(std::size_t patch, int function) const
{
  std::vector<float> all(normal.size());
  for (int f = 0; f < static_cast<int>(all.size()); ++f)
    all[f] = ((f == function ? 1.0F : 0.0F) - normal[f] * normal[function]) * scales[patch * all.size() + f];
  return all;
}

void MixedBasis::mix(std::size_t patch, double factor, float *values) const
{
  const std::size_t n = normal.size();
  for (std::size_t f = 0; f < n; ++f)
    values[f] *= static_cast<float>(factor) * scales[patch * n + f];
  const float sum = std::transform_reduce(normal.begin(), normal.end(), values, 0.0F);
  for (std::size_t f = 0; f < n; ++f)
    values[f] -= sum * normal[f];
}

void MixedBasis::mix_rows(std::size_t patch, int width, float *rows) const
{
  std::vector<float> sums(width);
  scale_and_reflect(static_cast<int>(normal.size()), &scales[patch * normal.size()], normal.data(), width, rows,
                    sums.data());
}

void MixedBasis::reflect(Complex *values) const
{
  Complex sum = 0;
  for (std::size_t f = 0; f < normal.size(); ++f)
    sum += static_cast<double>(normal[f]) * values[f];
  for (std::size_t f = 0; f < normal.size(); ++f)
    values[f] -= static_cast<double>(normal[f]) * sum;
}

void MixedBasis::unmix(std::size_t patch, Complex *values) const
{
  reflect(values);
  for (std::size_t f = 0; f < normal.size(); ++f)
    values[f] /= static_cast<double>(scales[patch * normal.size() + f]);
}

void MixedBasis::to_mixed(std::size_t patch, double factor, const Complex *plain, Complex *mixed) const
{
  for (std::size_t f = 0; f < normal.size(); ++f)
    mixed[f] = factor / scales[patch * normal.size() + f] * plain[f];
  reflect(mixed);
}
} // namespace eddyheat::bem
