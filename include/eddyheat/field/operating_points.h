#pragma once

#include <eddyheat/field/formulation.h>

namespace eddyheat
{
/// Where each material point that saturates or has a magnetic loss stands on its curve, and the tangent there.
///
/// The law is H = ν(|B|) B with a complex ν. Its derivative is stiffer along the phasor B than across it, so it is
/// linear over the real numbers only. Functions that change the points are collective, and may throw RunError.
class OperatingPoints
{
public:
  /// All at zero field.
  OperatingPoints(const Case &problem, const MaterialPoints &points);

  bool covers(int cell) const { return first_state[cell] >= 0; }

  /// Takes new curves. H stays, since it is continuous along a skin while B is not.
  void set_curves(const Circumstances &circumstances);
  /// Back to zero field; set_curves() must follow.
  void forget();

  /// Adds what the tangent's H gives on a covered cell to `out`. With `whole`, `in` is a field; else a change of one.
  void apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, bool whole) const;

  /// Moves each point to its curve, after a solve with the tangents gave this field. The same B would overshoot going
  /// up a saturating curve, and the same H going down. So B + μ H stays, with the geometric mean of the tangent's two
  /// permeabilities, as in the splitting of Peaceman and Rachford. A `share` below 1 stops short of that field.
  void move(const Formulation &formulation, const ComplexVector &field, double share = 1);

  /// Peak H at all material points; zero where the material is linear.
  PointValues field_strengths() const;
  /// Sets the medium's reluctivity and lag to those of the points.
  void write_chords(Medium &medium) const;
  /// Sets its reluctivity to the geometric mean of the tangent's two, for a preconditioner.
  void write_means(Medium &medium) const;
  /// Adds the magnetic loss, and returns the part of a `Core loss` that the field cannot deliver. Both in W/m³.
  PointValues add_loss(double angular_frequency, PointValues &loss_density) const;

  /// Appends H to the polynomials of the covered cells, and takes it off again after the mesh has changed.
  void append_to(CellPolynomials &polynomials) const;
  void take_from(CellPolynomials &polynomials);

private:
  struct State
  {
    ComplexVec3 direction{1, 0, 0}; ///< of B, a unit phasor
    Complex chord;                  ///< ν
    Complex stiffening;             ///< |B| dν/d|B|
    Magnetism::Point point;
  };

  template <class Visit>
  void for_each(const Visit &visit) const;
  void place(std::size_t index, const Magnetism::Point &point);

  const Case &problem;
  const MaterialPoints &points;
  std::size_t dim, n_points;
  std::vector<int> cells;
  std::vector<long> first_state; ///< of each own cell, or -1
  std::vector<Magnetism::Curve> curves;
  std::vector<bool> has_loss;
  std::vector<State> states;
  mutable ComplexVector work;
};
} // namespace eddyheat
