#pragma once

#include <eddyheat/field/excitation.h>
#include <eddyheat/field/fem/formulation.h>

namespace eddyheat
{
/// The Newton linearisation of saturation and magnetic loss: each material point's operating point and tangent, for the
/// tones that are solved together. Functions that change the points are collective, and may throw RunError.
class Linearisation
{
public:
  virtual ~Linearisation() = default;
  virtual std::unique_ptr<Linearisation> clone() const = 0;

  bool covers(int cell) const { return first_state[cell] >= 0; }

  /// Takes new curves, for each tone. H stays, since it is continuous along a skin while B is not.
  virtual void set_curves(const std::vector<MaterialConditions> &material_conditions) = 0;
  /// Back to zero field; set_curves() must follow.
  void forget();

  /// The linear law that gives H from B.
  enum class Law
  {
    increment, ///< the tangent, for a change of the field
    tangent,   ///< through the operating point
    isotropic  ///< likewise, but with the slope of write_means() where there is one tone
  };

  /// Adds what that law's H gives on a covered cell to `out`.
  virtual void apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, Law law) const = 0;

  /// Moves each point to its curve, after a solve with the tangents gave this field. The same B would overshoot going
  /// up a saturating curve, and the same H going down. So B + μ H stays, with the geometric mean of the tangent's
  /// permeabilities, as in the splitting of Peaceman and Rachford. A `share` below 1 stops short of that field.
  virtual void move(const Formulation &formulation, const ComplexVector &field, double share) = 0;

  /// From now on no tangent's dB/dH is less than this share of its B / H. With 1 the steps are those of Picard's
  /// iteration.
  virtual void set_slope_floor(double share) = 0;

  /// √2 times the rms H at all material points; zero where the material is linear.
  virtual PointValues field_strengths() const = 0;
  /// The covered cells that the field reaches: deep under a skin it is too weak to count. Collective.
  std::vector<int> reached_cells() const;
  /// Sets a tone's reluctivity and lag to those that a new MaterialCoefficients would have at field_strengths().
  virtual void write_secants(MaterialCoefficients &medium, int tone) const = 0;
  /// Sets its reluctivity to the geometric mean of the tangent's, for a preconditioner.
  virtual void write_means(MaterialCoefficients &medium) const = 0;
  /// In W/m³.
  struct LagLosses
  {
    PointValues magnetic; ///< all but the harmonics' eddy loss
    PointValues unmet;    ///< the part of a `Core loss` that the field cannot deliver
  };
  /// Adds the loss that a tone's lag of B stands for.
  virtual LagLosses add_loss(int tone, double angular_frequency, PointValues &loss_density) const = 0;

  /// Appends H to the polynomials of the covered cells, and takes it off again after the mesh has changed.
  void append_to(CellPolynomials &polynomials) const;
  void take_from(CellPolynomials &polynomials);

protected:
  Linearisation(const Case &problem, const MaterialPoints &points, std::size_t n_tones);

  /// The phasors of H at a point: each component's for all tones. set_curves() must follow a change.
  virtual void get_phasors(std::size_t state, Complex *phasors) const = 0;
  virtual void set_phasors(std::size_t state, const Complex *phasors) = 0;

  const Magnetism &magnetism_of(int cell) const
  {
    return problem.regions[points.mesh().cell(cell).region].material.magnetism;
  }
  std::size_t n_states() const { return cells.size() * n_points; }

  /// Calls `visit(index of the state, index of the material point)`.
  template <class Visit>
  void for_each(const Visit &visit) const
  {
    for (const int cell : cells)
      for (std::size_t q = 0; q < n_points; ++q)
        visit(first_state[cell] + q, points.first(cell) + q);
  }

  const Case &problem;
  const MaterialPoints &points;
  std::size_t dim, n_points, n_tones;
  std::vector<int> cells;
  std::vector<long> first_state; ///< of each own cell, or -1
};

/// A slope floor that ordinary steel is above in any field.
constexpr double low_slope_floor = 0.03;

/// For one tone, or for the instantaneous field. The law is H = ν(|B|) B with a complex ν. Its derivative is stiffer
/// along the phasor B than across it, so it is linear over the real numbers only.
std::unique_ptr<Linearisation> operating_points(const Case &problem, const MaterialPoints &points);

/// Harmonic balance, for several tones: H is their sum, and each tone's B is a Fourier coefficient of B(H).
std::unique_ptr<Linearisation> harmonic_balance(const Case &problem, const MaterialPoints &points,
                                                const std::vector<FrequencyComponent> &tones);
} // namespace eddyheat
