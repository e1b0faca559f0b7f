#pragma once

#include <eddyheat/base/constants.h>
#include <eddyheat/base/vec3.h>

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>

/// Fields that are known in closed form, in SI and peak phasors with e^(+jωt).
namespace eddyheat::closed_forms
{
struct Conductor
{
  double conductivity, relative_permeability, frequency;

  Complex j_omega() const { return {0, 2 * pi * frequency}; }
  double permeability() const { return mu0 * relative_permeability; }
  Complex wavenumber() const { return std::sqrt(j_omega() * permeability() * conductivity); }
};

/// I(order + 1, z) / I(order, z) of the modified Bessel functions, by their continued fraction.
inline Complex bessel_ratio(double order, Complex z)
{
  Complex ratio = 0;
  for (int k = 50 + static_cast<int>(std::abs(z)); k > 0; --k)
    ratio = z / (2 * (order + k) + z * ratio);
  return ratio;
}

/// The impedance of one turn between the radii `inner` and `outer`, round a slice of an endless rod.
inline Complex rod_impedance(const Conductor &rod, double radius, double inner, double outer, double height)
{
  const Complex k = rod.wavenumber();
  const double width = outer - inner;
  const double air = pi * (inner * inner - radius * radius) + 2 * pi * width * (inner / 3 + width / 12);
  return rod.j_omega() / height * (rod.permeability() * 2 * pi * radius * bessel_ratio(0, k * radius) / k + mu0 * air);
}

/// The same for an endless slab, with the turn going and returning between |x| = `inner` and `outer`.
inline Complex slab_impedance(const Conductor &slab, double half_width, double inner, double outer, double height)
{
  const Complex k = slab.wavenumber();
  return 2.0 * slab.j_omega() / height *
         (slab.permeability() * std::tanh(k * half_width) / k + mu0 * (inner - half_width + (outer - inner) / 3));
}

/// Of a round wire with the flux out to `air_radius`, for each metre.
inline Complex wire_impedance(const Conductor &wire, double radius, double air_radius)
{
  const Complex k = wire.wavenumber();
  return (k / (radius * wire.conductivity * bessel_ratio(0, k * radius)) +
          wire.j_omega() * mu0 * std::log(air_radius / radius)) /
         (2 * pi);
}

/// One turn spread evenly over a rectangle in r and z.
struct Ring
{
  double inner, outer, bottom, top;

  template <class Function>
  double mean(const Function &f) const
  {
    using Gauss = boost::math::quadrature::gauss<double, 15>;
    const auto along_z = [&](double r) { return Gauss::integrate([&](double z) { return f(r, z); }, bottom, top); };
    return Gauss::integrate(along_z, inner, outer) / (outer - inner) / (top - bottom);
  }
};

/// Maxwell's formula for two coaxial circles, by the arithmetic-geometric mean, which stays accurate when they nearly
/// touch.
inline double mutual_inductance(double r1, double r2, double distance)
{
  const double farthest = std::hypot(r1 + r2, distance), nearest = std::hypot(r1 - r2, distance);
  double a = farthest, b = nearest, sum = 0;
  for (double weight = 1; a - b > 1e-14 * a; weight *= 2)
  {
    sum += weight * (a - b) * (a - b) / 4;
    const double geometric = std::sqrt(a * b);
    a = (a + b) / 2;
    b = geometric;
  }
  return mu0 * pi / 2 * sum / a;
}

/// The flux of one ampere in the ring through a circle that lies outside it.
inline double flux(const Ring &ring, double radius, double height)
{
  return ring.mean([&](double r, double z) { return mutual_inductance(r, radius, z - height); });
}

inline double mutual_inductance(const Ring &a, const Ring &b)
{
  return a.mean([&](double r, double z) { return flux(b, r, z); });
}

/// The inner mean is taken over four rectangles, with the points drawn towards their common, singular corner.
/// In a solid ring a direct current's density falls as 1 / r.
inline double self_inductance(const Ring &ring, bool is_solid = false)
{
  const auto density = [&](double r)
  { return is_solid ? (ring.outer - ring.inner) / (r * std::log(ring.outer / ring.inner)) : 1; };
  const auto own_flux = [&](double r, double z)
  {
    double sum = 0;
    for (const double width : {ring.inner - r, ring.outer - r})
      for (const double height : {ring.bottom - z, ring.top - z})
        sum += std::abs(width * height) * Ring{0, 1, 0, 1}.mean(
                                              [&](double u, double v) {
                                                return 4 * u * v * density(r + width * u * u) *
                                                       mutual_inductance(r, r + width * u * u, height * v * v);
                                              });
    return density(r) * sum / (ring.outer - ring.inner) / (ring.top - ring.bottom);
  };
  return ring.mean(own_flux);
}

/// B in r and z for one ampere, from the derivatives of the flux.
inline std::array<double, 2> flux_density(const Ring &ring, double r, double z)
{
  const double step = 1e-4 * r, area = 2 * step * 2 * pi * r;
  return {(flux(ring, r, z - step) - flux(ring, r, z + step)) / area,
          (flux(ring, r + step, z) - flux(ring, r - step, z)) / area};
}

/// Bz on the axis for one ampere.
inline double on_axis(const Ring &ring, double height)
{
  return ring.mean([&](double r, double z) { return mu0 * r * r / 2 / std::pow(std::hypot(r, z - height), 3); });
}

/// The impedance of a ring beside a sphere at the origin. The ring's potential there is a sum of multipoles
/// (r / radius)^n P_n^1(cos θ), and the sphere reflects each of them.
inline Complex sphere_impedance(const Conductor &sphere, double radius, const Ring &ring)
{
  const Complex ka = sphere.wavenumber() * radius;
  Complex inductance = self_inductance(ring);
  for (int n = 1; n <= 30; ++n)
  {
    const double strength = ring.mean(
        [&](double r, double z)
        {
          const double distance = std::hypot(r, z);
          return r / distance * std::pow(radius / distance, n) * std::assoc_legendre(n, 1, z / distance);
        });
    const Complex slope = (n + 1.0 + ka * bessel_ratio(n + 0.5, ka)) / sphere.relative_permeability;
    const Complex reflection = (2 * n + 1.0) / (slope + 1.0 * n) - 1.0;
    inductance += mu0 * pi * radius * strength * strength / (n * (n + 1.0)) * reflection;
  }
  return sphere.j_omega() * inductance;
}
} // namespace eddyheat::closed_forms
