#pragma once

#include <eddyheat/bem/three_d/patch_basis.h>
#include <eddyheat/geometry/surfaces/boundary_element.h>
#include <eddyheat/geometry/surfaces/surface_topology.h>
#include <eddyheat/linalg/direct/supernodes.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// The stream-function space of divergence-free surface currents n × grad ψ. ψ is a polynomial on each element, and
/// continuous but for the loops' jumps. Hanging nodes are constrained to the longest side on their line.
///
/// Its functions are given by their PatchBasis coefficients, element by element. Vectors are replicated on all ranks.
class StreamSpace
{
public:
  StreamSpace(const SurfaceTopology &topology, const std::vector<BoundaryElement> &elements,
              const bem::PatchBasis &basis, int degree);

  int size() const { return n_unknowns; }

  /// The unknowns of each element.
  const Blocks &pattern() const { return blocks; }

  ComplexVector expanded(const ComplexVector &unknowns) const;

  /// Its transpose.
  ComplexVector restricted(const ComplexVector &functional) const;

  /// A symmetric form of an element's basis functions, as the packed() lower triangle for its unknowns.
  ComplexVector condensed(int element, const ComplexVector &form) const;

private:
  int n_basis, n_unknowns = 0;
  Blocks blocks;
  RealVector shares; ///< for each entry of the pattern, its factors of the element's basis
};
} // namespace eddyheat
