#pragma once

#include <eddyheat/field/circuit.h>
#include <eddyheat/field/field_equations.h>

namespace eddyheat
{
/// A field with the coils' currents that make it, and how it answers more current in the coils that the circuit sets.
struct Superposition
{
  /// Zero, on that level.
  Superposition(const FieldEquations::Level &level, std::vector<int> free_coils);

  /// The same in the richer space. Collective.
  Superposition embedded(const FieldEquations &equations) const;

  /// The source of the present currents.
  ComplexVector source() const { return level->source(currents); }

  /// Adds the responses to the field so that the circuit meets the demand, and returns its state. `resistances` are
  /// each coil's stranded windings'. `damping` adds that share of each free coil's impedance to its resistance.
  /// Collective; may throw RunError.
  std::vector<CoilState> obey(const Circuit &circuit, const Demand &demand, const std::vector<double> &resistances,
                              double angular_frequency, double damping = 0);

  const FieldEquations::Level *level;
  ComplexVector field;
  Circuit::PerCoil currents;
  std::vector<int> free;
  /// For each free coil: to one more ampere of real current, and of imaginary current.
  std::vector<std::array<ComplexVector, 2>> responses;
};

/// The phasors of those two amperes.
constexpr std::array<Complex, 2> unit_currents{Complex(1, 0), Complex(0, 1)};
} // namespace eddyheat
