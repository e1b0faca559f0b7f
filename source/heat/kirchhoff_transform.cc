#include <eddyheat/heat/kirchhoff_transform.h>

#include <algorithm>
#include <deque>

namespace eddyheat
{
bool KirchhoffTransform::is_needed(const Property &conductivity, Conditions at)
{
  constexpr double steep_ratio = 3, spacing = 5, highest = 2500;
  constexpr std::size_t samples_in_100_kelvin = 21;
  std::deque<double> window;
  try
  {
    for (; conductivity.depends_on(Variable::temperature) && at.temperature < highest; at.temperature += spacing)
    {
      window.push_back(conductivity(at));
      if (window.size() > samples_in_100_kelvin)
        window.pop_front();
      if (const auto [least, most] = std::minmax_element(window.begin(), window.end()); *most > steep_ratio * *least)
        return true;
    }
  }
  catch (const RunError &)
  {
    // A formula need not hold beyond the temperatures that the run reaches.
  }
  return false;
}

KirchhoffTransform::KirchhoffTransform(Property conductivity, const Conditions &reference)
    : conductivity(std::move(conductivity)), reference(reference)
{
  set_floor(reference.temperature);
}

void KirchhoffTransform::set_floor(double temperature)
{
  if (table && temperature == reference.temperature)
    return;
  reference.temperature = temperature;
  std::vector<double> corners = conductivity.corners(Variable::temperature);
  for (double &corner : corners)
    corner -= temperature;
  table.emplace(
      [law = conductivity, at = reference](double rise) {
        return law({at.temperature + rise, at.time, at.frequency, at.place});
      },
      corners);
}

Antiderivative::Value KirchhoffTransform::operator()(double temperature)
{
  // An iterate that has diverged must not make the table grow without end.
  constexpr double greatest_rise = 1e4;
  const double rise = temperature - reference.temperature, within = rise > 0 ? std::min(rise, greatest_rise) : 0;
  const Antiderivative::Value value = (*table)(within);
  return {value.integral + value.slope * (rise - within), value.slope};
}

double KirchhoffTransform::ratio(const Conditions &at)
{
  const bool varies = conductivity.depends_on(Variable::place) || conductivity.depends_on(Variable::time);
  return varies ? conductivity(at) / (*this)(at.temperature).slope : 1;
}
} // namespace eddyheat
