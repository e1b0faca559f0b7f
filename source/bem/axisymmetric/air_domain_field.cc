// The members of AirDomain that give the field in the air.
#include <eddyheat/bem/axisymmetric/air_domain.h>

#include <eddyheat/bem/axisymmetric/ring_kernel.h>

namespace eddyheat::bem
{
namespace
{
/// The flux densities at x of a unit surface current and of a unit charge at y.
std::array<Vec3, 2> unit_fields(const Vec3 &x, const Vec3 &y)
{
  const RingKernel kernel(x[0], y[0], x - y);
  const Vec3 gradient = kernel.flux_gradient_at_x();
  return {Vec3{gradient[1], -gradient[0], 0}, -1 * kernel.potential_gradient_at_x()};
}
} // namespace

AirDomain::Sources AirDomain::sources_of(ComplexVector potential) const
{
  ComplexVector current(moving.currents.last);
  now.coupling.add_product(-1, false, potential.data(), current.data());
  now.single.solve_triangle(false, current.data());
  return {std::move(potential), std::move(current)};
}

std::array<Complex, 2> AirDomain::densities(const Sources &sources, std::size_t face, const BasisPoint &at) const
{
  const int n = integrals.basis.n_currents();
  Complex current = 0, charge = 0;
  for (int i = 0; i < n; ++i)
    current += at.currents[i] * sources.current[face * n + i];
  for (int i = 0; i <= n; ++i)
    if (const int unknown = faces[face].unknowns[i]; unknown >= 0)
      charge += at.charges[i] * sources.potential[unknown];
  return {current, charge};
}

template <class Visit>
void AirDomain::for_each_source(std::size_t face, const Vec3 &point, const Visit &visit)
{
  const Vec3 relative = point - Vec3{0, shift_of(faces[face]), 0};
  const auto walk = [&](PairIntegrals::Sampled &panel, double factor)
  {
    integrals.quadrature.for_point(panel.panel, relative, stretches);
    for (const Quadrature::Stretch &stretch : stretches)
      for (const BasisPoint &source : integrals.points_on(panel, stretch, 0))
      {
        const auto [of_current, of_charge] = unit_fields(relative, source.position);
        visit(source, factor * of_current, factor * of_charge);
      }
  };
  walk(panels[face], 1);
  if (mirror != 0)
    walk(images[face], mirror);
}

ComplexVec3 AirDomain::flux_density(const Sources &sources, const Vec3 &point)
{
  ComplexVec3 sum{};
  for (std::size_t face = 0; face < faces.size(); ++face)
    for_each_source(face, point,
                    [&](const BasisPoint &source, const Vec3 &of_current, const Vec3 &of_charge)
                    {
                      const auto [current, charge] = densities(sources, face, source);
                      for (const int d : {0, 1})
                        sum[d] += current * of_current[d] + charge * of_charge[d];
                    });
  return sum;
}

ComplexVector AirDomain::functional(const std::vector<Vec3> &points, const std::vector<ComplexVec3> &weights)
{
  const int n = integrals.basis.n_currents();
  ComplexVector potential(names.size()), current(moving.currents.last);
  for (std::size_t p = 0; p < points.size(); ++p)
    for (std::size_t face = 0; face < faces.size(); ++face)
      for_each_source(face, points[p],
                      [&](const BasisPoint &source, const Vec3 &of_current, const Vec3 &of_charge)
                      {
                        const auto weighted = [&](const Vec3 &b)
                        { return weights[p][0] * b[0] + weights[p][1] * b[1]; };
                        for (int i = 0; i < n; ++i)
                          current[face * n + i] += source.currents[i] * weighted(of_current);
                        for (int i = 0; i <= n; ++i)
                          if (const int unknown = faces[face].unknowns[i]; unknown >= 0)
                            potential[unknown] += source.charges[i] * weighted(of_charge);
                      });
  now.single.solve_triangle(true, current.data());
  now.coupling.add_product(-1, true, current.data(), potential.data());
  return potential;
}

double AirDomain::force(const Sources &sources, int body)
{
  double sum = 0;
  Quadrature::PairRule rule;
  std::vector<std::array<Complex, 2>> of_others;
  const auto add_pair_of = [&](std::size_t a, std::size_t b)
  {
    const Vec3 shift{0, shift_of(faces[b]) - shift_of(faces[a]), 0};
    integrals.quadrature.for_pair(faces[a].panel, faces[b].panel.shifted(shift[1]), rule);
    for (const auto &[own, other] : rule.products)
    {
      const std::vector<BasisPoint> &others = integrals.points_on(panels[b], other, 1);
      of_others.clear();
      for (const BasisPoint &y : others)
        of_others.push_back(densities(sources, b, y));
      for (const BasisPoint &x : integrals.points_on(panels[a], own, 0))
      {
        const auto [current, charge] = densities(sources, a, x);
        for (std::size_t j = 0; j < others.size(); ++j)
        {
          const auto [of_current, of_charge] = unit_fields(x.position, others[j].position + shift);
          const auto &[other_current, other_charge] = of_others[j];
          const Complex radial = other_current * of_current[0] + other_charge * of_charge[0],
                        axial = other_current * of_current[1] + other_charge * of_charge[1];
          sum += (x.position[0] * current * std::conj(radial) + charge * std::conj(axial)).real() / 2;
        }
      }
    }
  };
  for (std::size_t a = 0; a < faces.size(); ++a)
    for (std::size_t b = 0; b < faces.size() && faces[a].body == body; ++b)
      if (faces[b].body != body)
        add_pair_of(a, b);
  return sum;
}
} // namespace eddyheat::bem
