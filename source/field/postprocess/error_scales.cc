#include <eddyheat/field/postprocess/error_scales.h>

#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
FieldError error_between(const FieldSolution &present, const FieldSolution &enriched,
                         const std::vector<FrequencyComponent> &tones)
{
  FieldError error;
  error.loss_density = difference(enriched.loss_density, present.loss_density);
  const ErrorScales scales(enriched, tones);
  error.powers.resize(present.powers.size());
  error.coils.resize(present.totals.size());
  for (int listed = 0; listed <= tones.back().listed; ++listed)
  {
    double &worst = error.of_listed.emplace_back();
    const auto note = [&worst](double &most, double one)
    {
      most = std::max(most, one);
      worst = std::max(worst, one);
    };
    for (std::size_t region = 0; region < error.powers.size(); ++region)
    {
      const double change = scales.power(listed, region, enriched) - scales.power(listed, region, present);
      note(error.powers[region], relative(std::abs(change), scales.of_power(listed, region)));
    }
    for (std::size_t c = 0; c < error.coils.size(); ++c)
    {
      const auto change = [&](Complex CoilState::*quantity)
      { return relative(scales.magnitude(listed, c, quantity, &present), scales.of_coil(listed, c, quantity)); };
      // The sum bounds the impedance's relative error too.
      note(error.coils[c], change(&CoilState::voltage) + change(&CoilState::current));
    }
  }
  return error;
}
} // namespace eddyheat
