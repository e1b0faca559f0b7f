#include <eddyheat/field/field_solver.h>

#include <eddyheat/geometry/length_scales.h>

namespace eddyheat
{
FieldSolver::FieldSolver(const Case &problem, const MaterialPoints &points, const Windings &windings,
                         std::vector<FrequencyComponent> tones)
    : problem(problem), points(points), windings(windings), all_tones(std::move(tones)), network(problem, all_tones)
{
  if (has_nonlinear_skin(problem))
    skin_strengths.assign(all_tones.size(), PointValues(points.size(), meshing::typical_field_strength(problem)));
}

MaterialConditions FieldSolver::material_conditions(std::size_t tone, const ThermalState &thermal, double time) const
{
  return {
      thermal,          problem.coupling.frozen ? 0 : time, excitation.frequency(all_tones[tone]),
      inverse_step,     all_tones[tone].is_instantaneous(), skin_strengths.empty() ? nullptr : &skin_strengths[tone],
      excitation.shifts};
}

const MaterialCoefficients &FieldSolver::medium() const
{
  const auto highest = std::max_element(excitation.frequencies.begin(), excitation.frequencies.end());
  return media[highest - excitation.frequencies.begin()];
}

std::vector<double> FieldSolver::winding_resistances(const MaterialCoefficients &medium) const
{
  const std::vector<double> of_regions = points.integrals(medium.winding_loss, problem.regions.size());
  std::vector<double> of_coils(problem.coils.size());
  for (std::size_t c = 0; c < of_coils.size(); ++c)
    for (const CoilPart &part : problem.coils[c].parts)
      of_coils[c] += of_regions[part.region];
  return of_coils;
}
} // namespace eddyheat
