#pragma once

namespace eddyheat
{
/// The elements that the transformations depend on, in weight per cent.
struct Composition
{
  double c = 0, mn = 0, si = 0, ni = 0, cr = 0, mo = 0, v = 0, co = 0, cu = 0;
};

/// A steel that transforms.
struct Steel
{
  /// The heat that austenite gives off as it turns into ferrite, pearlite or bainite, and into martensite, in J/m³
  /// (Åkerström and Oldenburg 2006).
  static constexpr double diffusive_heat = 590e6, martensitic_heat = 640e6;

  Composition composition;
  double grain_size = 0;         ///< the austenite's ASTM number
  double austenitising_time = 0; ///< the time constant with which austenite forms, s
  bool has_heat = true;          ///< whether the transformations take and release heat
};

/// What a steel consists of at the start. The equilibrium is ferrite and pearlite, and austenite where it is hot.
enum class InitialPhase
{
  equilibrium,
  austenite,
  ferrite_pearlite,
  bainite,
  martensite
};
} // namespace eddyheat
