#include <eddyheat/field/nonlinear/linearisation.h>

#include <eddyheat/field/nonlinear/sampled_curve.h>
#include <eddyheat/linalg/blas.h>
#include <eddyheat/linalg/vectorised.h>

namespace eddyheat
{
namespace
{
double magnitude(const double *x, std::size_t n)
{
  return std::sqrt(std::inner_product(x, x + n, x, 0.0));
}

double magnitude(const RealVector &x)
{
  return magnitude(x.data(), x.size());
}

/// y += a x, for a symmetric n x n matrix.
EDDYHEAT_VECTORISED void add_product(std::size_t n, const float *__restrict a, const double *__restrict x,
                                     double *__restrict y)
{
  for (std::size_t j = 0; j < n; ++j)
    for (std::size_t i = 0; i < n; ++i)
      y[i] += a[j * n + i] * x[j];
}

/// It is H that has only the given tones, and not B: in saturation B is nearly a square wave while H stays smooth.
/// A magnetic loss then turns each tone's H ahead, by the angle that its own amplitude would have. An equivalent
/// permeability turns H and scales B too, as far as one tone outweighs the others.
class HarmonicBalance : public Linearisation
{
public:
  HarmonicBalance(const Case &problem, const MaterialPoints &points, const std::vector<FrequencyComponent> &tones)
      : Linearisation(problem, points, tones.size()), tones(tones), n(2 * dim * n_tones), static_curves(n_states()),
        curves(n_states() * n_tones), strengths(n_states() * n), fluxes(strengths.size()),
        reluctivities(strengths.size() * n), means(n_states()), turns(curves.size(), 1), ratios(curves.size(), 1),
        scratch(ComplexVector(n_tones * dim * n_points)), derivative(n * n)
  {
    for (const int cell : cells)
      materials.insert(materials.end(), n_points, &magnetism_of(cell));
    // A square wave's edge falls between two samples. Other offsets at a cell's points let that error cancel.
    const std::size_t n_line = points.rule().points.size();
    for (std::size_t k = 0; k < n_line; ++k)
      laws.emplace_back(*problem.electromagnetics, tones, static_cast<int>(dim),
                        (static_cast<double>(k) + 0.5) / static_cast<double>(n_line));
  }

  std::unique_ptr<Linearisation> clone() const override { return std::make_unique<HarmonicBalance>(*this); }

  void set_curves(const std::vector<MaterialConditions> &material_conditions) override
  {
    const auto visit = [&](std::size_t i, std::size_t p)
    {
      static_curves[i] = material_conditions[0].curve(*materials[i], points, p, true);
      for (std::size_t k = 0; k < n_tones; ++k)
        curves[i * n_tones + k] = material_conditions[k].curve(*materials[i], points, p);
      evaluate(i, &strengths[i * n], &fluxes[i * n]);
      settle(i);
    };
    ranks::collectively([&] { for_each(visit); });
  }

  void apply(const Formulation &formulation, int cell, const Complex *in, Complex *out, Law law) const override
  {
    read(formulation, cell, in);
    ComplexVector &work = *scratch;
    RealVector change(n), strength(n);
    for (std::size_t q = 0, i = first_state[cell]; q < n_points; ++q, ++i)
    {
      tangent_at(i, q, law != Law::increment, change, strength);
      for (std::size_t d = 0, r = 0; d < dim; ++d)
        for (std::size_t k = 0; k < n_tones; ++k, r += 2)
          work[(k * dim + d) * n_points + q] = turns[i * n_tones + k] * Complex(strength[r], strength[r + 1]);
    }
    for (std::size_t k = 0; k < n_tones; ++k)
      formulation.add_field_strengths(cell, &work[k * dim * n_points], out + k * formulation.space().n_per_cell());
  }

  void move(const Formulation &formulation, const ComplexVector &field, double share) override
  {
    const FunctionSpace &space = formulation.space();
    std::vector<ComplexVector> extended;
    for (auto part = field.begin(); extended.size() < n_tones; part += space.n_owned())
      extended.push_back(space.extend(ComplexVector(part, part + space.n_owned())));
    ComplexVector in(n_tones * space.n_per_cell());
    RealVector change(n), strength(n), sum(n);
    const auto visit = [&](int cell)
    {
      for (std::size_t k = 0; k < n_tones; ++k)
        space.read(cell, extended[k], &in[k * space.n_per_cell()]);
      read(formulation, cell, in.data());
      for (std::size_t q = 0, i = first_state[cell]; q < n_points; ++q, ++i)
      {
        tangent_at(i, q, true, change, strength);
        for (std::size_t r = 0; r < n; ++r)
        {
          strength[r] = share * strength[r] + (1 - share) * strengths[i * n + r];
          sum[r] = fluxes[i * n + r] + share * change[r] + means[i] * strength[r];
        }
        place_on_line(i, sum, strength, 0.05 * share * magnitude(change) + 1e-12 * magnitude(sum));
      }
    };
    ranks::collectively([&] { std::for_each(cells.begin(), cells.end(), visit); });
  }

  /// It takes effect with the next move.
  void set_slope_floor(double share) override { slope_floor = share; }

  PointValues field_strengths() const override
  {
    PointValues result(points.size());
    for_each([&](std::size_t i, std::size_t p) { result[p] = whole_strength(i); });
    return result;
  }

  void write_secants(MaterialCoefficients &medium, int tone) const override
  {
    const auto visit = [&](std::size_t i, std::size_t p)
    {
      const Magnetism::Curve &curve = curves[i * n_tones + tone];
      const Magnetism::Point point = curve.at_field_strength(whole_strength(i));
      medium.reluctivity[p] = secant_reluctivity(point);
      medium.lag[p] = curve.lag(point).sine;
    };
    ranks::collectively([&] { for_each(visit); });
  }

  void write_means(MaterialCoefficients &medium) const override
  {
    medium.lag.clear();
    for_each([&](std::size_t i, std::size_t p) { medium.reluctivity[p] = 1 / means[i]; });
  }

  LagLosses add_loss(int tone, double angular_frequency, PointValues &loss_density) const override
  {
    LagLosses losses{PointValues(points.size()), PointValues(points.size())};
    const auto visit = [&](std::size_t i, std::size_t p)
    {
      const Complex turn = turns[i * n_tones + tone] * ratios[i * n_tones + tone];
      if (turn == 1.0)
        return;
      Complex product = 0;
      for (std::size_t d = 0; d < dim; ++d)
        product += phasor(strengths, i, d, tone) * std::conj(phasor(fluxes, i, d, tone));
      const double loss = angular_frequency / 2 * ((turn - 1.0) * product).imag();
      loss_density[p] += loss;
      const Magnetism::Lag lag = lag_of(i, tone);
      losses.magnetic[p] = lag.magnetic_sine > 0 ? loss * lag.magnetic_sine * std::abs(turn) / turn.imag() : 0;
      losses.unmet[p] = lag.unmet_loss;
    };
    ranks::collectively([&] { for_each(visit); });
    return losses;
  }

private:
  void get_phasors(std::size_t state, Complex *phasors) const override
  {
    for (std::size_t r = 0; r < n; r += 2)
      phasors[r / 2] = {strengths[state * n + r], strengths[state * n + r + 1]};
  }

  void set_phasors(std::size_t state, const Complex *phasors) override
  {
    for (std::size_t r = 0; r < n; ++r)
      strengths[state * n + r] = r % 2 == 0 ? phasors[r / 2].real() : phasors[r / 2].imag();
  }

  Complex phasor(const RealVector &values, std::size_t i, std::size_t d, std::size_t k) const
  {
    const std::size_t r = i * n + 2 * (d * n_tones + k);
    return {values[r], values[r + 1]};
  }

  double whole_strength(std::size_t i) const { return magnitude(&strengths[i * n], n); }

  double squared_strength(std::size_t i, std::size_t k) const
  {
    double square = 0;
    for (std::size_t d = 0; d < dim; ++d)
      square += std::norm(phasor(strengths, i, d, k));
    return square;
  }

  /// The harmonics of a saturated field go round no loops of their own.
  Magnetism::Lag lag_of(std::size_t i, std::size_t k) const
  {
    if (!materials[i]->has_loss() || (tones[k].order > 1 && materials[i]->saturates()))
      return {};
    const Magnetism::Curve &curve = curves[i * n_tones + k];
    return curve.lag(curve.at_field_strength(std::sqrt(squared_strength(i, k))));
  }

  void set_turn_and_ratio(std::size_t i, std::size_t k)
  {
    const double own = std::sqrt(squared_strength(i, k));
    double sum = 0;
    for (std::size_t other = 0; other < n_tones; ++other)
      sum += std::sqrt(squared_strength(i, other));
    // Only a tone that is stronger than all others together reverses the flux as it would alone.
    const double share = 2 * own > sum ? 2 * own / sum - 1 : 0;
    const auto [ratio, eddy_lag] = curves[i * n_tones + k].correction(share > 0 ? own : 0);
    const double sine = std::min(lag_of(i, k).magnetic_sine + share * eddy_lag.value, Magnetism::greatest_sine);
    turns[i * n_tones + k] = {std::sqrt(1 - sine * sine), sine};
    ratios[i * n_tones + k] = 1 + share * (ratio.value - 1);
  }

  /// The flux densities of a cell into the scratch memory, tone by tone.
  void read(const Formulation &formulation, int cell, const Complex *in) const
  {
    for (std::size_t k = 0; k < n_tones; ++k)
      formulation.flux_densities(cell, in + k * formulation.space().n_per_cell(), &(*scratch)[k * dim * n_points]);
  }

  /// For point q of those: how B differs from the state's, and the tangent's H. Unless `whole`, both are changes.
  void tangent_at(std::size_t i, std::size_t q, bool whole, RealVector &change, RealVector &strength) const
  {
    for (std::size_t d = 0, r = 0; d < dim; ++d)
      for (std::size_t k = 0; k < n_tones; ++k, r += 2)
      {
        const Complex value =
            (*scratch)[(k * dim + d) * n_points + q] / ratios[i * n_tones + k] - (whole ? phasor(fluxes, i, d, k) : 0);
        change[r] = value.real();
        change[r + 1] = value.imag();
      }
    for (std::size_t r = 0; r < n; ++r)
      strength[r] = whole ? strengths[i * n + r] : 0;
    add_product(n, &reluctivities[i * n * n], change.data(), strength.data());
  }

  /// Also sets `derivative`.
  void evaluate(std::size_t i, const double *strength, double *flux)
  {
    if (static_curves[i].saturates())
    {
      const std::size_t n_line = laws.size(), q = i % n_points;
      return laws[(q + q / n_line + q / n_line / n_line) % n_line].evaluate(static_curves[i], strength, flux,
                                                                            derivative.data());
    }
    std::fill(derivative.begin(), derivative.end(), 0);
    for (std::size_t r = 0; r < n; ++r)
    {
      derivative[r * n + r] = curves[i * n_tones + r / 2 % n_tones].at_field_strength(0).slope;
      flux[r] = derivative[r * n + r] * strength[r];
    }
  }

  void invert_derivative()
  {
    if (!blas::invert_definite(static_cast<int>(n), derivative.data()))
      throw RunError("the saturating field is not finite. Look for extreme drives, or a B-H curve that falls.");
  }

  /// Takes the tangent, after evaluate() at the state.
  void settle(std::size_t i)
  {
    const double initial = derivative[0], strength = whole_strength(i);
    const double chord = strength > 0 ? magnitude(&fluxes[i * n], n) / strength : initial;
    // The least slope is that along H.
    double along = 0;
    const double *const field = &strengths[i * n];
    for (std::size_t r = 0; r < n; ++r)
      along += field[r] * std::inner_product(field, field + n, &derivative[r * n], 0.0);
    for (std::size_t r = 0; r < n && strength > 0; ++r)
      derivative[r * n + r] += std::max(slope_floor * chord - along / (strength * strength), 0.0);
    invert_derivative();
    double trace = 0;
    for (std::size_t r = 0; r < n; ++r)
      trace += derivative[r * n + r];
    // As for one tone: the chord, and about the least slope. The greatest says only how a zero of H falls on the
    // samples.
    means[i] = std::sqrt(chord * trace) / magnitude(derivative);
    std::transform(derivative.begin(), derivative.end(), &reluctivities[i * n * n],
                   [](double x) { return static_cast<float>(x); });
    for (std::size_t k = 0; k < n_tones; ++k)
      set_turn_and_ratio(i, k);
  }

  /// Newton's method for B + μ H = sum, from `guess`. Any H lies on the curve, so it need not get far.
  void place_on_line(std::size_t i, const RealVector &sum, RealVector guess, double allowed)
  {
    double *const strength = &strengths[i * n], *const flux = &fluxes[i * n];
    RealVector residual(n), step(n);
    double least = HUGE_VAL, length = 1;
    for (int trial = 0; trial < 60; ++trial)
    {
      for (std::size_t r = 0; r < n; ++r)
        strength[r] = guess[r] + length * step[r];
      evaluate(i, strength, flux);
      for (std::size_t r = 0; r < n; ++r)
        residual[r] = sum[r] - flux[r] - means[i] * strength[r];
      const double left = magnitude(residual);
      if (left <= allowed || trial == 59)
        break;
      if (left > (1 - length / 4) * least)
      {
        length /= 3;
        continue;
      }
      least = left;
      length = 1;
      guess.assign(strength, strength + n);
      for (std::size_t r = 0; r < n; ++r)
        derivative[r * n + r] += means[i];
      invert_derivative();
      blas::product(static_cast<int>(n), static_cast<int>(n), derivative.data(), residual.data(), step.data());
    }
    settle(i);
  }

  std::vector<FrequencyComponent> tones;
  std::vector<SampledCurve> laws;
  std::size_t n; ///< real numbers in the phasors of a point
  std::vector<const Magnetism *> materials;
  std::vector<Magnetism::Curve> static_curves, curves; ///< the second for each tone
  RealVector strengths, fluxes;     ///< H before its turn and B before its ratio, as SampledCurve lays them out
  std::vector<float> reluctivities; ///< dH/dB. Its round-off slows Newton's method no more than that.
  RealVector means;                 ///< a permeability between the tangent's extremes
  ComplexVector turns;
  RealVector ratios;
  double slope_floor = low_slope_floor;
  threads::Scratch<ComplexVector> scratch;
  RealVector derivative;
};
} // namespace

std::unique_ptr<Linearisation> harmonic_balance(const Case &problem, const MaterialPoints &points,
                                                const std::vector<FrequencyComponent> &tones)
{
  return std::make_unique<HarmonicBalance>(problem, points, tones);
}
} // namespace eddyheat
