#pragma once

/// Physical constants, in SI.
namespace eddyheat
{
constexpr double pi = 3.14159265358979323846;
constexpr double mu0 = 4e-7 * pi;                                  ///< H/m
constexpr double epsilon0 = 1 / (mu0 * 299792458.0 * 299792458.0); ///< F/m
constexpr double stefan_boltzmann = 5.670374419e-8;                ///< W/(m² K⁴)
constexpr double zero_celsius = 273.15;                            ///< K
constexpr double room_temperature = 293.15;                        ///< K; that of every region which is not heated
} // namespace eddyheat
