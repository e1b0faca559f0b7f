#include <eddyheat/coupling/diagnostics/runaway.h>

#include <eddyheat/base/format.h>

namespace eddyheat
{
namespace
{
/// Graphite sublimes near 3900 K, and no solid lasts much longer.
constexpr double hottest_solid = 4300;

/// Whether the part of the permeability that the material adds has fallen to a tenth of that at the start.
bool has_lost_its_magnetism(const DiscreteProblem &discrete, const Magnetism &magnetism, double temperature,
                            const Vec3 &place)
{
  Conditions at{discrete.heat->solved.floor(), 0, discrete.field->frequency(), place};
  const double cold = magnetism.relative_permeability(at) - 1;
  at.temperature = temperature;
  return magnetism.relative_permeability(at) - 1 < cold / 10;
}
} // namespace

void refuse_runaway(const DiscreteProblem &discrete, const RealVector &temperature, const RealVector &change)
{
  if (!discrete.field)
    return;
  const HeatEquation &heat = discrete.heat->solved;
  const MaterialPoints &points = discrete.points;
  const PointValues now = heat.at_points(temperature, 0), rise = heat.at_points(change, 0);
  const FieldSolution &field = discrete.field->solution();
  for (const int index : discrete.problem.heat->regions)
  {
    const Region &region = discrete.problem.regions[index];
    const bool is_core = field.magnetic_powers[index] > field.powers[index] / 2;
    double hottest = 0, hottest_rising = 0, demagnetised = 0; // of the points that do not fall
    const auto visit = [&](int cell)
    {
      if (discrete.mesh.cell(cell).region != index)
        return;
      for (std::size_t p = points.first(cell); p < points.first(cell) + points.n_per_cell(); ++p)
      {
        if (rise[p] >= 0)
          hottest = std::max(hottest, now[p]);
        if (rise[p] > 0)
          hottest_rising = std::max(hottest_rising, now[p]);
        if (is_core && has_lost_its_magnetism(discrete, region.material.magnetism, now[p], points.place(p)))
          demagnetised = std::max(demagnetised, now[p]);
      }
    };
    ranks::collectively([&] { std::for_each(points.cells().begin(), points.cells().end(), visit); });
    demagnetised = ranks::max(demagnetised);
    hottest = ranks::max(hottest);
    // Beyond this a balance would be owed to the cap on the loss alone.
    const bool is_capped = field.unmet_powers[index] > field.powers[index] / 20 && hottest > heat.floor() + 50;
    if (demagnetised > 0 || is_capped || ranks::max(hottest_rising) > hottest_solid)
      throw RunError(describe(discrete.problem.time.origin,
                              "there is no steady state: the region '" + region.name +
                                  "' runs away, making more heat than it can lose " +
                                  (demagnetised > 0 ? "until it passes its Curie point"
                                   : is_capped      ? "until its Core loss is more than the field can deliver"
                                                    : "even above " + rounded(hottest_solid - zero_celsius, 1) + " C"),
                              "Lower the drive or cool it better, or give End a time to watch it rise"));
  }
}
} // namespace eddyheat
