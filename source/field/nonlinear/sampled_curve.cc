#include <eddyheat/field/nonlinear/sampled_curve.h>

#include <eddyheat/linalg/blas.h>

#include <functional>
#include <numeric>

namespace eddyheat
{
namespace
{
/// How many periods each tone goes through while the samples go through one.
struct Lattice
{
  std::vector<int> multiples;
  int n_samples;
};

/// The tones as multiples of one frequency, if there is one of which they are low multiples.
std::optional<Lattice> common_period(const Electromagnetics &settings, const std::vector<FrequencyComponent> &tones)
{
  constexpr int highest_multiple = 16;
  const std::vector<Property> &listed = settings.frequencies;
  if (listed.size() > 1 && !std::all_of(listed.begin(), listed.end(), std::mem_fn(&Property::is_constant)))
    return std::nullopt;
  for (int first = 1; first <= highest_multiple; ++first)
  {
    std::vector<int> multiples;
    for (const FrequencyComponent &tone : tones)
      if (const double ratio = first * listed[tone.listed]({}) / settings.frequency();
          std::abs(ratio - std::round(ratio)) < 1e-9 && ratio < highest_multiple + 0.5 && ratio > 0.5)
        multiples.push_back(tone.order * static_cast<int>(std::lround(ratio)));
    if (multiples.size() == tones.size())
      return Lattice{multiples, std::max(96, 16 * *std::max_element(multiples.begin(), multiples.end()))};
  }
  return std::nullopt;
}

/// Unrelated frequencies meet in every combination of phases. A rank-1 lattice covers those evenly, if each multiple
/// in turn is chosen for the least worst-case error P2 (Sloan and Reztsov 2002).
Lattice all_phases(std::size_t n_tones)
{
  Lattice lattice{{}, n_tones == 2 ? 256 : 1024};
  const int n = lattice.n_samples;
  const auto kernel = [n](int multiple, int sample)
  {
    const double x = static_cast<double>(multiple * sample % n) / n;
    return 1 + 2 * pi * pi * (x * x - x + 1.0 / 6);
  };
  std::vector<double> product(n, 1);
  while (lattice.multiples.size() < n_tones)
  {
    int best = 1;
    double least = HUGE_VAL;
    for (int multiple = 1; multiple < n / 2; multiple += 2)
    {
      double error = 0;
      for (int sample = 0; sample < n; ++sample)
        error += product[sample] * kernel(multiple, sample);
      if (error < least * (1 - 1e-9))
        std::tie(least, best) = std::pair(error, multiple);
    }
    lattice.multiples.push_back(best);
    for (int sample = 0; sample < n; ++sample)
      product[sample] *= kernel(best, sample);
  }
  return lattice;
}
} // namespace

SampledCurve::SampledCurve(const Electromagnetics &settings, const std::vector<FrequencyComponent> &tones, int dim,
                           double offset)
    : dim(dim), n_parts(2 * static_cast<int>(tones.size()))
{
  const std::optional<Lattice> periodic = common_period(settings, tones);
  const Lattice lattice = periodic ? *periodic : all_phases(tones.size());
  // With odd multiples alone, the second half of the samples mirrors the first.
  const bool is_odd = std::all_of(lattice.multiples.begin(), lattice.multiples.end(), [](int n) { return n % 2 == 1; });
  n_samples = lattice.n_samples / (is_odd ? 2 : 1);
  for (const int multiple : lattice.multiples)
    for (const double shift : {0.0, pi / 2})
      for (int sample = 0; sample < n_samples; ++sample)
        waves.push_back(std::cos(2 * pi * multiple * (sample + offset) / lattice.n_samples + shift));
  for (int r = 0; r < n_parts; ++r)
    for (int s = 0; s <= r; ++s)
      for (int sample = 0; sample < n_samples; ++sample)
        products.push_back(2.0 / n_samples * waves[r * n_samples + sample] * waves[s * n_samples + sample]);
  const int n_pairs = dim * (dim + 1) / 2;
  instantaneous.resize(dim * n_samples);
  slopes.resize(n_pairs * n_samples);
  sums.resize(n_pairs * n_parts * (n_parts + 1) / 2);
}

void SampledCurve::evaluate(const Magnetism::Curve &curve, const double *field_strength, double *flux_density,
                            double *derivative) const
{
  std::fill(instantaneous.begin(), instantaneous.end(), 0);
  for (int d = 0; d < dim; ++d)
    for (int r = 0; r < n_parts; ++r)
      for (int sample = 0; sample < n_samples; ++sample)
        instantaneous[d * n_samples + sample] += field_strength[d * n_parts + r] * waves[r * n_samples + sample];

  // A knee that is far sharper than the samples resolve would make B jump whenever a zero of H passes one. So near 0,
  // |H| is rounded off over a small share of the amplitude, unless the knee is wider than that anyway.
  constexpr double resolved_share = 0.01;
  const double amplitude = std::sqrt(std::inner_product(field_strength, field_strength + size(), field_strength, 0.0));
  const double knee = curve.at_field_strength(amplitude).flux_density / curve.at_field_strength(0).slope;
  const double rounding = std::max(std::pow(resolved_share * amplitude, 2) - knee * knee, 0.0);

  for (int sample = 0; sample < n_samples; ++sample)
  {
    Vec3 h{};
    for (int d = 0; d < dim; ++d)
      h[d] = instantaneous[d * n_samples + sample];
    const double square = dot(h, h) + rounding;
    const Magnetism::Point point = curve.at_field_strength(std::sqrt(square));
    const double chord = square > 0 ? point.flux_density / point.field_strength : point.slope;
    const double along = square > 0 ? (point.slope - chord) / square : 0;
    for (int d = 0, pair = 0; d < dim; ++d)
    {
      instantaneous[d * n_samples + sample] = 2.0 / n_samples * chord * h[d];
      for (int e = 0; e <= d; ++e, ++pair)
        slopes[pair * n_samples + sample] = (d == e ? chord : 0) + along * h[d] * h[e];
    }
  }

  blas::product_with_transpose(dim, n_parts, n_samples, instantaneous.data(), waves.data(), flux_density);
  blas::product_with_transpose(dim * (dim + 1) / 2, n_parts * (n_parts + 1) / 2, n_samples, slopes.data(),
                               products.data(), sums.data());
  const double *sum = sums.data();
  const auto set = [&](int row, int column)
  { derivative[row * size() + column] = derivative[column * size() + row] = *sum; };
  for (int d = 0; d < dim; ++d)
    for (int e = 0; e <= d; ++e)
      for (int r = 0; r < n_parts; ++r)
        for (int s = 0; s <= r; ++s, ++sum)
        {
          set(d * n_parts + r, e * n_parts + s);
          set(d * n_parts + s, e * n_parts + r);
        }
}
} // namespace eddyheat
