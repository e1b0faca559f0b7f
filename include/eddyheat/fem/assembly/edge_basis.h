#pragma once

#include <eddyheat/fem/element.h>

namespace eddyheat
{
/// The four edges round a face of a Nédélec element's lattice, with the signs +, -, -, +: their sum is the flux.
using Loop = std::array<int, 4>;
constexpr std::array<double, 4> loop_signs{1, -1, -1, 1};

/// The lattice's faces: those normal to x first, each block in lexicographic order.
std::vector<Loop> loops_of(const Element &element);

/// Sum-factorised values and curls of a Nédélec element at points of the unit cube. An array of values holds all x
/// components, then all y, then all z.
class EdgeBasis
{
public:
  EdgeBasis(const Element &element, const Grid &points, bool lumped = false);

  int n_points() const { return value_blocks[0].n_points(); }

  template <class Number>
  void values(const Number *unknowns, Number *at_points) const
  {
    for (std::size_t d = 0; d < 3; ++d)
      value_blocks[d].evaluate(unknowns + d * value_blocks[d].n_functions(), at_points + d * n_points());
  }

  /// The transpose of values(), added to `unknowns`.
  template <class Number>
  void integrate_values(const Number *at_points, Number *unknowns) const
  {
    for (std::size_t d = 0; d < 3; ++d)
      value_blocks[d].integrate(at_points + d * n_points(), unknowns + d * value_blocks[d].n_functions());
  }

  template <class Number>
  void curls(const Number *unknowns, Number *at_points) const
  {
    std::vector<Number> &fluxes = scratch<Number>();
    for (std::size_t f = 0; f < loops.size(); ++f)
      fluxes[f] = (unknowns[loops[f][0]] - unknowns[loops[f][1]]) - (unknowns[loops[f][2]] - unknowns[loops[f][3]]);
    for (std::size_t d = 0; d < 3; ++d)
      curl_blocks[d].evaluate(&fluxes[d * curl_blocks[d].n_functions()], at_points + d * n_points());
  }

  /// The transpose of curls(), added to `unknowns`.
  template <class Number>
  void integrate_curls(const Number *at_points, Number *unknowns) const
  {
    std::vector<Number> &fluxes = scratch<Number>();
    std::fill(fluxes.begin(), fluxes.end(), Number());
    for (std::size_t d = 0; d < 3; ++d)
      curl_blocks[d].integrate(at_points + d * n_points(), &fluxes[d * curl_blocks[d].n_functions()]);
    for (std::size_t f = 0; f < loops.size(); ++f)
      for (int k = 0; k < 4; ++k)
        unknowns[loops[f][k]] += loop_signs[k] * fluxes[f];
  }

private:
  template <class Number>
  std::vector<Number> &scratch() const
  {
    thread_local std::vector<Number> fluxes;
    fluxes.resize(loops.size());
    return fluxes;
  }

  std::array<TensorProduct, 3> value_blocks, curl_blocks;
  std::vector<Loop> loops;
};
} // namespace eddyheat
