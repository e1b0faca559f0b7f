#include <eddyheat/materials/magnetic/equivalent_permeability.h>

#include <eddyheat/base/errors.h>

#include <cmath>
#include <tuple>

namespace eddyheat
{
namespace
{
/// The curve is sampled at 2^`sample_bits` points in each octave, from `weakest` on.
constexpr int sample_bits = 3, n_octaves = HarmonicsCorrection::last_exponent - HarmonicsCorrection::first_exponent;
const double weakest = std::ldexp(1, HarmonicsCorrection::first_exponent);

double sample_point(double first, int index, int bits)
{
  return std::ldexp(first * (1 + std::ldexp(index % (1 << bits), -bits)), index >> bits);
}

/// A value among points, 2^`bits` in each octave: the index of the one below, and the share of the way to the next.
struct Bracket
{
  /// Below the first point the index is -1, for the value 0. From the last one on it is constant.
  Bracket(double value, int least_exponent, int count, int bits)
  {
    const OctaveIndex own(value, bits);
    index = static_cast<int>(own.count) - ((OctaveIndex::exponent_bias + least_exponent) << bits);
    share = (value - own.start) / OctaveIndex(value, 0).start * (1 << bits);
    if (index < 0)
      std::tie(index, share) = std::pair(-1, std::ldexp(value, -least_exponent));
    else if (index >= count - 1)
      std::tie(index, share) = std::pair(count - 1, 0.0);
  }

  /// That of the point above, unless it does not count.
  int next() const { return share > 0 ? index + 1 : index; }

  int index;
  double share;
};
} // namespace

EquivalentPermeability::EquivalentPermeability(const std::function<double(double)> &polarisation,
                                               const std::function<ValueAndSlope(double)> &fundamental,
                                               double curvature)
    : curvature(curvature)
{
  for (int i = 0; i <= n_octaves << sample_bits; ++i)
  {
    field_strengths.push_back(sample_point(weakest, i, sample_bits));
    try
    {
      const double value = polarisation(field_strengths.back());
      fundamentals.push_back(fundamental(field_strengths.back()));
      polarisations.push_back(value);
    }
    catch (const RunError &)
    {
      fundamentals.push_back({fundamentals.empty() ? 0 : fundamentals.back().value, 0});
      polarisations.push_back(polarisations.back());
    }
  }
}

const HarmonicsCorrection &EquivalentPermeability::table(int factor_index, int thickness_index) const
{
  if (factor_index < 0 || thickness_index < 0)
    return none;
  const HarmonicsCorrection *made = tables[factor_index][thickness_index].load(std::memory_order_acquire);
  return made != nullptr ? *made : make_table(factor_index, thickness_index);
}

const HarmonicsCorrection &EquivalentPermeability::make_table(int factor_index, int thickness_index) const
{
  std::atomic<const HarmonicsCorrection *> &slot = tables[factor_index][thickness_index];
  const std::lock_guard lock(guard);
  if (const HarmonicsCorrection *made = slot.load())
    return *made;

  const double factor = std::ldexp(1, least_factor + factor_index);
  PolygonalCurve curve{field_strengths, {0}};
  for (std::size_t i = 1; i < field_strengths.size(); ++i)
    curve.flux_densities.push_back(
        std::max(mu0 * field_strengths[i] + factor * polarisations[i],
                 curve.flux_densities.back() + 1e-3 * mu0 * (field_strengths[i] - field_strengths[i - 1])));
  std::vector<Cubic> cubics;
  for (std::size_t i = 0; i + 1 < fundamentals.size(); ++i)
    cubics.push_back(
        cubic_between(fundamentals[i], fundamentals[i + 1], field_strengths[i + 2] - field_strengths[i + 1]));
  cubics.push_back({fundamentals.back().value, 0, 0, 0});
  const auto fundamental = [&](double field_strength)
  {
    const OctaveIndex index(field_strength, sample_bits);
    const std::size_t i =
        std::min<std::size_t>(index.count - OctaveIndex(weakest, sample_bits).count, cubics.size() - 1);
    return mu0 * field_strength + factor * cubic_at(cubics[i], field_strength - index.start).value;
  };
  CrossSection section;
  if (thickness_index < n_thicknesses)
    section = {std::sqrt(sample_point(std::ldexp(1, least_thickness), thickness_index, thickness_bits) / factor),
               curvature};
  slot = owned.emplace_back(std::make_unique<HarmonicsCorrection>(curve, fundamental, section)).get();
  return *owned.back();
}

EquivalentPermeability::Section EquivalentPermeability::at(double factor) const
{
  const Bracket factors(factor, least_factor, n_factors, 0);
  Section section;
  section.owner = this;
  section.half_spaces = {&table(factors.index, n_thicknesses), &table(factors.next(), n_thicknesses)};
  section.share = factors.share;
  section.factor = factor;
  return section;
}

// The H at which the flux fills the section goes with the product of factor and thickness. Tables that share it differ
// little.
EquivalentPermeability::Value EquivalentPermeability::Section::in_section(double thickness, double field_strength,
                                                                          double permeability) const
{
  const double own_share = std::clamp(2 - 2 * thickness * permeability / thick, 0.0, 1.0);
  Value value{};
  value.add(1 - own_share, in_half_space(field_strength));
  if (own_share == 0)
    return value;
  const HarmonicsCorrection::Position position(field_strength);
  const Bracket factors(factor, least_factor, n_factors, 0),
      thicknesses(factor * thickness, least_thickness, n_thicknesses, thickness_bits);
  for (const auto &[index, weight] : {std::pair(factors.index, 1 - factors.share), {factors.next(), factors.share}})
    value.add(own_share * weight, owner->table(index, thicknesses.index)
                                      .blended(owner->table(index, thicknesses.next()), thicknesses.share, position));
  return value;
}
} // namespace eddyheat
