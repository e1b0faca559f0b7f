#include <eddyheat/base/bisection.h>
#include <eddyheat/fem/degree_prolongation.h>
#include <eddyheat/field/preconditioners/edge_preconditioners.h>
#include <eddyheat/field/sources/edge_sources.h>

#include <random>

namespace eddyheat
{
namespace
{
constexpr int chebyshev_degree = 2;

/// The smoother damps the eigenvalues down to this share of the largest.
constexpr double smoothed_share = 0.1;

class PMultigrid : public Preconditioner
{
public:
  PMultigrid(const Formulation &formulation, const MaterialPoints &points)
      : formulation(formulation), n_turns(n_own_turns(points.mesh())),
        lowest(points.mesh(), Element::nedelec(1), formulation.space().rules()), embedding(lowest, formulation.space()),
        jacobi(hybrid_jacobi(formulation.space(), points)), coarse(low_order_ams(lowest, points, false))
  {
  }

  void update(const MaterialCoefficients &medium, bool is_exact) override
  {
    turn = std::polar(1.0, -std::arg(medium.rate()) / 2);
    definite = medium.definite();
    jacobi->update(*definite, is_exact);
    coarse->update(*definite, is_exact);
    if (highest == 0)
      highest = highest_eigenvalue();
  }

  ComplexVector operator()(const ComplexVector &source) override
  {
    ComplexVector x(source.size()), residual = source;
    smooth(x, residual, true);
    const ComplexVector step = embedding((*coarse)(embedding.transposed(residual)));
    add(x, 1.0, step);
    add(residual, -1.0, product(step));
    smooth(x, residual, false);
    return scaled(turn, std::move(x));
  }

private:
  ComplexVector product(const ComplexVector &x) const
  {
    return formulation.space().apply(x, [&](int cell, const Complex *in, Complex *out)
                                     { apply_medium(formulation, *definite, cell, true, in, out); });
  }

  /// Richardson steps with the roots of Chebyshev's polynomial.
  void smooth(ComplexVector &x, ComplexVector &residual, bool keeps_residual)
  {
    for (int k = 0; k < chebyshev_degree; ++k)
    {
      const double share = (1 + std::cos(pi * (k + 0.5) / chebyshev_degree)) / 2;
      const double length = 1 / (highest * (smoothed_share + (1 - smoothed_share) * share));
      const ComplexVector step = (*jacobi)(residual);
      add(x, length, step);
      if (keeps_residual || k + 1 < chebyshev_degree)
        add(residual, -length, product(step));
    }
  }

  /// Of Jacobi times the matrix, by Lanczos' method and with a margin. It depends on the cells' shapes, not on the
  /// medium.
  double highest_eigenvalue()
  {
    constexpr int steps = 10;
    std::minstd_rand random(1 + ranks::mine());
    ComplexVector noise(formulation.space().n_owned());
    std::generate(noise.begin(), noise.end() - n_turns,
                  [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
    ComplexVector residual = product(noise), direction(residual.size());
    std::vector<double> diagonal, beside; // of the tridiagonal matrix that conjugate gradients imply
    for (double before = 1, length = HUGE_VAL; diagonal.size() < steps;)
    {
      ComplexVector step = (*jacobi)(residual);
      const double energy = std::abs(inner(residual, step)), ratio = energy / std::exchange(before, energy);
      add(step, ratio, direction);
      direction = std::move(step);
      const ComplexVector image = product(direction);
      beside.push_back(std::sqrt(ratio) / length);
      diagonal.push_back(ratio / length);
      length = energy / std::abs(inner(direction, image));
      diagonal.back() += 1 / length;
      add(residual, -length, image);
    }
    // Bisection: the pivots of the matrix less a bound are all negative if that lies above every eigenvalue.
    const auto is_above_all = [&](double bound)
    {
      double pivot = -1;
      for (std::size_t k = 0; k < steps && pivot < 0; ++k)
        pivot = diagonal[k] - bound - beside[k] * beside[k] / pivot;
      return pivot < 0;
    };
    return 1.1 * bisect(is_above_all, 0, 3 * *std::max_element(diagonal.begin(), diagonal.end()), 20).second;
  }

  const Formulation &formulation;
  int n_turns;
  FunctionSpace lowest;
  DegreeProlongation embedding;
  std::unique_ptr<Preconditioner> jacobi, coarse;
  std::optional<MaterialCoefficients> definite;
  double highest = 0;
  Complex turn;
};
} // namespace

bool suits_p_multigrid(const FunctionSpace &edges, const MaterialPoints &points)
{
  constexpr double skewed_cosine = 0.3, flat_ratio = 10;
  std::vector<double> counts(3); // all, skewed, flat
  for (const int cell : edges.cells())
    if (!points.is_void(cell) && !points.mesh().cell(cell).far)
    {
      const auto [u, v, w] = points.mesh().shape(cell).frames(grid(3, {0.5}))[0].tangents;
      const auto [shortest, longest] = std::minmax({length(u), length(v), length(w)});
      const auto cosine = [](const Vec3 &a, const Vec3 &b) { return std::abs(dot(normalised(a), normalised(b))); };
      counts[0] += 1;
      counts[1] += std::max({cosine(u, v), cosine(v, w), cosine(w, u)}) > skewed_cosine ? 1 : 0;
      counts[2] += longest > flat_ratio * shortest ? 1 : 0;
    }
  ranks::sum(counts);
  return edges.element().degree > 1 && counts[1] > counts[0] / 2 && counts[2] < counts[0] / 200;
}

std::unique_ptr<Preconditioner> p_multigrid(const Formulation &formulation, const MaterialPoints &points)
{
  return std::make_unique<PMultigrid>(formulation, points);
}
} // namespace eddyheat
