// The member of BemFieldSolver that estimates how strongly its concentrators are magnetised.
#include <eddyheat/field/bem/bem_field_solver.h>

#include <algorithm>
#include <numeric>

namespace eddyheat
{
// The circulation of μ0 Y round a cross-section is the flux of the polarisation J through it. So on a rod of radius t,
// and on a plate of thickness t, μ0 Y is J t / 2; where the flux enters a plate from one side, it is twice that there.
std::vector<double> BemFieldSolver::concentrator_polarisations() const
{
  struct Piece
  {
    double potential, area; ///< the first is the rms of μ0 Y over it
  };
  std::vector<std::vector<Piece>> pieces(problem.regions.size());
  const int n = mesh.n_basis();
  for (int element = 0; element < mesh.n_elements(); ++element)
  {
    if (mesh.conducts(element))
      continue;
    double area = 0, square = 0;
    for (const auto &[u, v, weight] : mesh.setting.integrals.nodes())
      area += weight * length(mesh.patches[element].patch.at(u, v).normal());
    for (const Answer &answer : answers)
      for (int k = 0; k < n * n; ++k)
        square +=
            mesh.mass(element)[k] * (std::conj(answer.y[element * n + k / n]) * answer.y[element * n + k % n]).real();
    pieces[mesh.region(element)].push_back({mu0 * std::sqrt(std::max(square, 0.0) / area), area});
  }

  const std::vector<double> volumes = points.integrals(PointValues(points.size(), 1), problem.regions.size());
  std::vector<double> polarisations(pieces.size());
  for (std::size_t region = 0; region < pieces.size(); ++region)
  {
    std::vector<Piece> &own = pieces[region];
    boost::sort(own, [](const Piece &a, const Piece &b) { return a.potential > b.potential; });
    const double area = sum_over(own, &Piece::area);
    // As elsewhere, the highest twentieth does not count.
    double left = area / 20;
    const auto high = boost::find_if(own, [&](const Piece &one) { return (left -= one.area) < 0; });
    if (high != own.end() && volumes[region] > 0)
      polarisations[region] = high->potential * area / volumes[region];
  }
  return polarisations;
}
} // namespace eddyheat
