#pragma once

#include <eddyheat/materials/steel.h>
#include <eddyheat/metallurgy/phases.h>

#include <algorithm>
#include <optional>

namespace eddyheat
{
/// A temperature that is linear in time, in K.
struct Ramp
{
  double from = 0, to = 0, seconds = 0;

  /// The time spent between two temperatures, and the temperatures at which that begins and ends.
  Ramp within(double lower, double upper) const;
};

/// The phase transformation kinetics of one steel. Austenite forms after Leblond and Devaux (1984), ferrite, pearlite
/// and bainite after Li et al. (1998), and martensite after Koistinen and Marburger (1959).
class Kinetics
{
public:
  explicit Kinetics(const Steel &steel);

  /// In K. Ae1 and Ae3 are Grange's (1961), and the martensite start is that of Andrews (1965) and of Kung and Rayment
  /// (1982).
  const double ae1, ae3, bainite_start, martensite_start;

  /// Without a `hardness`, in HV, it is that after cooling at 1 K/s.
  Phases initial(InitialPhase phase, double temperature, std::optional<double> hardness = {}) const;

  Phases after(Phases phases, const Ramp &ramp) const;

  /// Whether the fractions are sure to stay as they are. It is quick.
  bool rests(const Phases &phases, const Ramp &ramp) const
  {
    const auto [coldest, hottest] = std::minmax(ramp.from, ramp.to);
    return phases.austenite == 0 ? hottest <= ae1
                                 : hottest < martensite_start && coldest >= martensite_start - phases.undercooling;
  }

  /// In HV. Austenite counts as the martensite that it would become.
  double hardness(const Phases &phases) const;

  /// The enthalpy over that of ferrite and pearlite at the same temperature, J/m³.
  double heat(const Phases &phases) const;

private:
  /// The rate is factor (start - T)^power exp(-Q / R T), from `start` down to `end`.
  struct Reaction
  {
    double start, end, factor;
    int power;

    /// Adds to `progress`, and returns the share of what could still transform that does.
    double advance(double &progress, const Ramp &ramp) const;
  };

  double equilibrium_austenite(double temperature) const;
  double equilibrium_ferrite(double temperature) const;
  double austenite_after(double austenite, const Ramp &ramp) const;
  void austenitise(Phases &phases, const Ramp &ramp) const;
  void decompose(Phases &phases, const Ramp &ramp) const;

  Steel steel;
  Reaction to_ferrite, to_pearlite, to_bainite;
};
} // namespace eddyheat
