#pragma once

#include <eddyheat/materials/steel.h>

#include <optional>

namespace eddyheat
{
/// The Vickers hardness of each product of austenite (Maynier et al. 1978).
struct ProductHardness
{
  /// `log_rate` is the decimal logarithm of the cooling rate at 700 C, in K/h.
  ProductHardness(const Composition &of, double log_rate);

  double martensite, ferrite_pearlite, bainite;
};

/// Between Vickers and Rockwell C, by the table of ASTM E140 for steels that are not austenitic. It spans 20 to 68 HRC:
/// a softer steel has the value 0, and a harder one 68.
double rockwell_of(double vickers);

/// Nothing outside the table.
std::optional<double> vickers_of(double rockwell);
} // namespace eddyheat
