#pragma once

#include <eddyheat/field/newton.h>
#include <eddyheat/field/stray_points.h>

namespace eddyheat
{
/// What a time step needs of the field before it.
struct FieldState
{
  std::vector<ComplexVector> potentials, rates; ///< of each tone: A, and its time derivative -E
  Circuit::PerPort linkages;
  Circuit::Charges charges;

  /// Becomes `own` times itself plus `factor` times the other.
  void blend(double own, double factor, const FieldState &other);
};

/// What a field is solved for. In an implicit time step, the rate of x is (jω + inverse_step) x less x's `past`.
struct Instant
{
  const ThermalState &thermal;
  double time;
  Demand demand;
  double inverse_step = 0;
  const FieldState *past = nullptr;
};

/// The field at some tones, with its circuit, at one instant. All but sample() is collective, and may throw RunError.
class Phasors
{
public:
  Phasors(Discretisation &spaces, std::vector<Tone> tones);

  const std::vector<Tone> &tones() const { return all_tones; }
  bool is_linear() const { return !groups[0].tangents; }
  /// Whether it is proportional to its currents, which a surface impedance that saturates is not.
  bool scales() const { return is_linear() && skin_strengths.empty(); }
  Circuit &circuit() { return network; }

  /// Takes the materials. `loss_density` says where a change of them counts.
  void prepare(const Instant &instant, const PointValues &loss_density);

  /// After prepare(): until the error's energy norm is `accuracy` times the field's. Adds to `work`.
  FieldSolution solve(double accuracy, const PointValues &loss_density, LinearWork &work);

  /// Meets other amplitudes with no solve, if the field is linear.
  FieldSolution rescale(const Demand &other);

  /// Takes a state and its ports in place of a solve.
  FieldSolution adopt(Instant instant, const FieldState &state, const std::vector<CoilState> &ports);

  /// The rest is for a field that has been solved or adopted.
  FieldState state() const;

  /// That of the highest listed frequency.
  const Medium &medium() const;
  PointValues field_strengths() const;

  /// How far the materials at this temperature are from the present ones: see Medium::distance().
  double drift(const ThermalState &thermal, double time, const PointValues &loss_density) const;

  /// What the same electric field would put into the materials at another temperature.
  PointValues loss_density_at(const ThermalState &thermal, double time) const;

  /// Row by row, in H, at the first tone and with the other coils open. Saturation stays as it is.
  std::vector<double> inductances();

  /// The mean force on each region, in N and the mesh's components. Zero where it is not known.
  std::vector<Vec3> forces() const;

  FieldError estimate_error(const FieldSolution &present, double accuracy);
  /// Each cell's share in the goal's error: the product of its errors in the solution and in the goal's dual.
  std::vector<double> indicators(const FieldSolution &present, const FieldError &error, const FieldGoal &goal);

  /// Takes the temperature at the same points.
  std::vector<FieldSample> sample(int cell, const Grid &unit_points, const ThermalState &thermal, double time) const;

  /// In air that has no cells. Collective.
  std::vector<FieldSample> sample_open_space(const std::vector<Vec3> &places) const;

  /// What the field on the next mesh starts from: H where it saturates, after all other polynomials.
  void append_to(CellPolynomials &carried) const;
  void take_from(CellPolynomials &carried);

private:
  /// Tones that are solved together: all of them if anything saturates, else each alone.
  struct Group
  {
    std::size_t first_tone;
    FieldEquations equations;
    std::unique_ptr<Tangents> tangents;  ///< none if all materials are linear
    std::vector<RecentSolutions> recent; ///< of a linear field: for the given currents, then for each free coil
    double response_accuracy = HUGE_VAL; ///< likewise, under the present matrix
  };

  Circumstances circumstances(std::size_t tone, const ThermalState &thermal, double time) const;
  ComplexVector past_source(const Group &group) const;
  FieldSolution solve_as_prepared(double accuracy, const PointValues &loss_density, LinearWork &work);
  bool follow_skin(const PointValues &loss_density, double allowed_change, double &change);
  std::vector<FieldSample> sample_skin(int cell, const Grid &unit_points, const ThermalState &thermal, double time,
                                       std::size_t tone) const;
  void solve_linear(Group &group, Superposition &field, double accuracy, LinearWork &work);
  void solve_with_tangents(double accuracy, const PointValues &loss_density, LinearWork &work);
  std::vector<CoilState> obey(std::vector<Superposition> &superpositions, double damping = 0) const;
  FieldSolution publish();

  /// Of the tone's part of a field on either level.
  ComplexVector rate_of(const ComplexVector &potential, std::size_t tone) const;
  FieldSolution losses_of(const std::vector<Superposition> &superpositions,
                          const std::vector<const Tangents *> &tangents, const std::vector<Medium> &of_tones,
                          std::vector<CoilState> of_ports) const;
  std::vector<const Tangents *> all_tangents() const;

  bool compares_coils() const;
  FieldEquations &unit_equations();
  std::vector<ComplexVector> unit_fields();
  void estimate_inductances(FieldError &error, double accuracy);
  void estimate_stray_field(FieldError &error, const std::vector<Superposition> &enriched, const FieldSolution &richer);
  ComplexVector dual_source(const Group &group, const Superposition &field, const FieldSolution &present,
                            const FieldGoal &goal) const;

  Discretisation &spaces;
  const Case &problem;
  const MaterialPoints &points;
  std::vector<Tone> all_tones;
  Circuit network;
  std::vector<Group> groups;
  std::vector<Superposition> fields; ///< of each group
  bool has_responses = false;

  Demand demand;
  double inverse_step = 0;
  std::optional<FieldState> past;
  std::vector<Medium> media; ///< of each tone
  std::vector<CoilState> ports;
  std::vector<std::array<ComplexVector, 2>> extended; ///< each tone's potential, and with a past its rate

  /// For the inductances, where the field has no linear response to each coil.
  struct Frozen
  {
    FieldEquations equations;
    std::vector<RecentSolutions> recent;
    std::vector<ComplexVector> fields; ///< of one ampere in each coil; empty once the media have changed
  };
  std::optional<Frozen> frozen;
  /// Only where a surface impedance depends on the field: each tone's peak H, and the instant to prepare() again for.
  std::vector<PointValues> skin_strengths;
  ThermalState skin_thermal;
  double skin_time = 0;

  mutable std::optional<std::vector<Vec3>> known_forces;
  std::optional<StrayPoints> stray; ///< from the first estimate on
};
} // namespace eddyheat
