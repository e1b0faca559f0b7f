// The members of FemFieldSolver that read its unknowns anywhere.
#include <eddyheat/field/bem/bem_coupling.h>
#include <eddyheat/field/fem/solver/fem_field_solver.h>

namespace eddyheat
{
std::vector<FieldSolver::VolumeValue> FemFieldSolver::volume_values(std::size_t tone, int cell,
                                                                    const Grid &unit_points) const
{
  const Level &level = spaces.solved();
  const auto values_of = [&](const ComplexVector &unknowns)
  { return level.formulation->sample(cell, level.space().read(cell, unknowns).data(), unit_points); };
  const std::vector<FieldValue> values = values_of(extended[tone][0]),
                                rates = past ? values_of(extended[tone][1]) : values;
  const Complex factor = past ? 1 : media[tone].rate();
  std::vector<VolumeValue> all;
  for (std::size_t q = 0; q < values.size(); ++q)
  {
    const ComplexVec3 &rate = rates[q].potential;
    all.push_back({values[q].flux_density, {factor * rate[0], factor * rate[1], factor * rate[2]}});
  }
  return all;
}

std::vector<FieldSolver::SkinValue> FemFieldSolver::skin_values(std::size_t tone, const SkinFace &face,
                                                                const Grid &unit_points,
                                                                const std::vector<Conditions> &at) const
{
  const Level &level = spaces.solved();
  const std::vector<FieldValue> values =
      level.formulation->sample(face.cell, level.space().read(face.cell, extended[tone][0]).data(), unit_points);
  std::vector<SkinValue> all;
  for (std::size_t q = 0; q < values.size(); ++q)
  {
    std::size_t nearest = face.first;
    for (std::size_t p = face.first; p < face.first + points.n_per_face(); ++p)
      nearest = length(points.place(p) - at[q].place) < length(points.place(nearest) - at[q].place) ? p : nearest;
    all.push_back({values[q].potential, skin_strengths.empty() ? 0 : skin_strengths[tone][nearest]});
  }
  return all;
}

std::vector<ComplexVec3> FemFieldSolver::flux_densities_in_air(std::size_t tone, const std::vector<Vec3> &places) const
{
  return spaces.solved().formulation->bem_coupling()->flux_densities(excitation.shifts, extended[tone][0], places);
}
} // namespace eddyheat
