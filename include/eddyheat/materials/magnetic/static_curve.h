#pragma once

#include <eddyheat/materials/magnetic/bh_table.h>
#include <eddyheat/materials/property.h>

#include <optional>

namespace eddyheat
{
/// The anhysteretic B-H curve, before the Curie factor.
class StaticCurve
{
public:
  /// A formula is read between these, in A/m. Below, B is proportional to H; above, it goes on with slope μ0.
  static constexpr double weakest = 0x1p-10, strongest = 0x1p24;

  /// Of H or not. Where one of H is less than 1, it is taken as 1, so that every B is reached.
  static StaticCurve from_permeability(Property relative_permeability, const Origin &origin = {});

  /// B in T, of H. Where it is less than μ0 H, it is taken as that.
  static StaticCurve from_flux_density(Property flux_density, const Origin &origin = {});

  /// As for BhTable.
  static StaticCurve through(const std::vector<double> &field_strengths, const std::vector<double> &flux_densities);

  /// What it was made from, for those who ask what it depends on.
  const Property &property() const { return given; }

  /// Of a table that stops short of saturation.
  std::optional<BhTable::Continuation> continuation() const { return table ? table->continuation() : std::nullopt; }

  /// J = B - μ0 H in T, at `at.field_strength`. Throws RunError if a formula fails.
  double polarisation(const Conditions &at) const;

  /// For a curve that depends on H: throws RunError if B falls anywhere below `at.field_strength`.
  void require_rise(const Conditions &at) const;

private:
  StaticCurve(Property given, bool is_permeability, Origin origin);

  double formula_value(Conditions at, double field_strength) const;

  Property given;
  bool is_permeability, of_field;
  Origin origin;
  std::optional<BhTable> table;
};
} // namespace eddyheat
