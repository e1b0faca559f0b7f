#pragma once

#include <eddyheat/bem/patch_basis.h>
#include <eddyheat/geometry/sheets.h>
#include <eddyheat/geometry/tiles.h>
#include <eddyheat/linalg/supernodes.h>
#include <eddyheat/linalg/vector.h>

namespace eddyheat
{
/// The surface currents without divergence: n × grad ψ, where ψ is a polynomial of some degree on each tile, and
/// continuous but for the loops' jumps. Where tiles of different sizes meet, the longest side sets the values on a
/// line.
///
/// Its functions are given by their factors of a PatchBasis, tile after tile. All vectors are whole on each rank.
class StreamSpace
{
public:
  StreamSpace(const Sheets &sheets, const std::vector<Tile> &tiles, const bem::PatchBasis &basis, int degree);

  int size() const { return n_unknowns; }

  /// The unknowns of each tile.
  const Blocks &pattern() const { return blocks; }

  ComplexVector expanded(const ComplexVector &unknowns) const;

  /// Its transpose.
  ComplexVector restricted(const ComplexVector &functional) const;

  /// A symmetric form of a tile's basis functions, as the packed() lower triangle for its unknowns.
  ComplexVector condensed(int tile, const ComplexVector &form) const;

private:
  int n_basis, n_unknowns = 0;
  Blocks blocks;
  RealVector shares; ///< for each entry of the pattern, its factors of the tile's basis
};
} // namespace eddyheat
