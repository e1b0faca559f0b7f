#include <eddyheat/geometry/sizing.h>

#include <eddyheat/geometry/length_scales.h>
#include <eddyheat/geometry/roles.h>

#include <algorithm>

namespace eddyheat::meshing
{
namespace
{
/// A region's thickness is the least size of its cross-section or wall, and its span the greatest.
struct Constants
{
  int degree;             ///< for which the sizes below hold
  double tolerance;       ///< likewise
  double skin_layer;      ///< in skin depths
  double beside_skin;     ///< the air side of a skin, in skin depths
  double finest_beside;   ///< but no less than this share of the thickness
  double magnetic_corner; ///< share of the thickness
  double heated_corner;   ///< share of the thickness
  double finest_corner;   ///< a lower limit for thin sheets, as a share of the span
  double bulk;            ///< share of the span
  double growth;          ///< see Sizing
  int elements_per_turn;  ///< see Sizing
  double margin;          ///< see Sizing
  double air_share;       ///< of the tolerance
};
constexpr Constants in_2d{3, 1e-3, 1.0, 1.5, 0.03, 0.1, 0.5, 0.02, 0.25, 2.5, 12, 0.5, 0.01};
constexpr Constants in_3d{2, 1e-2, 1.0, 2.5, 0.15, 0.3, 0.5, 0.06, 0.3, 3.0, 8, 0.25, 0.05};

/// A heat tolerance counts as relative to this rise, in K.
constexpr double typical_heating = 1000;

/// The factor on all sizes. The error in a power goes with the size to twice the degree.
double coarseness(const Case &problem, const Constants &constants)
{
  if (!problem.electromagnetics)
    return 1;
  const double degree = problem.electromagnetics->degree;
  return std::clamp(degree / constants.degree * std::pow(problem.mesh.tolerance / constants.tolerance, 0.5 / degree),
                    0.4, 1.5);
}

RegionSizes sizes_of(const Case &problem, int region, const Constants &constants)
{
  if (is_plain_air(problem, region))
    return {};
  const LengthScales scales = length_scales(problem, region);
  const double factor = coarseness(problem, constants);
  double corner = scales.thickness;
  if (is_heated(problem, region))
    corner = constants.heated_corner * scales.thickness;
  if (is_magnetic(problem, region))
    corner = constants.magnetic_corner * scales.thickness;
  corner = std::max(corner, constants.finest_corner * scales.span * corner / scales.thickness);
  const double beside = std::max(constants.beside_skin * scales.skin_depth, constants.finest_beside * scales.thickness);

  RegionSizes sizes;
  sizes.layer = factor * std::min(constants.skin_layer * scales.skin_depth, scales.thermal_depth);
  sizes.surface = factor * std::min(corner, beside);
  sizes.bulk =
      factor * std::max(constants.bulk * scales.span, (has_substance(problem, region) ? 0.5 : 1) * scales.thickness);
  sizes.source = factor * std::sqrt(scales.thickness * scales.span);
  return sizes;
}
} // namespace

Sizing::Sizing(const Case &problem)
{
  const Constants &constants = problem.dimension == Dimension::three_d ? in_3d : in_2d;
  cell_size = problem.mesh.cell_size.value_or(unlimited);
  even = problem.mesh.cell_size && problem.mesh.refinement == Refinement::none;
  for (int region = 0; region < static_cast<int>(problem.regions.size()); ++region)
    regions.push_back(even ? RegionSizes{} : sizes_of(problem, region, constants));
  growth = constants.growth;
  slack = problem.mesh.cell_size ? 1e-9 : 0.2;

  double tolerance = problem.mesh.tolerance;
  if (problem.heat)
    tolerance = std::min(tolerance, problem.heat->tolerance / typical_heating);
  geometry_target = tolerance / 20;
  // The area of a circle of n arcs of degree 4 is out by about 1e-9 (8 / n)^8.
  sectors = 4 * static_cast<int>(std::ceil(2 * std::max(1.0, std::pow(1e-9 / geometry_target, 1.0 / 8))));
  sectors_off_axis = std::max(sectors, 12);
  elements_per_turn = constants.elements_per_turn;
  element_slope = 1;

  margin = constants.margin;
  shell_growth = 2.5;
  shell_acceleration = 1.3;
  air_target = std::max(constants.air_share * tolerance, 1e-11);
}
} // namespace eddyheat::meshing
