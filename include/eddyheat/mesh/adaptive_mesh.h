#pragma once

#include <eddyheat/mesh/coarse_mesh.h>

#include <memory>

namespace dealii
{
template <int dim, int spacedim>
class Triangulation;
} // namespace dealii

namespace eddyheat
{
/// A cell of the current mesh: a box within a coarse cell.
struct Cell
{
  int region = air_region, copy = 0;
  bool far = false;
  std::array<FaceKind, 6> faces{};
  std::array<int, 6> neighbor_regions{}; ///< air_region beyond the mesh's boundary
  int coarse = 0, level = 0;
  Vec3 corner{}; ///< in the coarse cell's unit coordinates; the box is 2^-level wide
};

/// A face of cell `fine` that is part of a face of cell `coarse`.
struct HangingFace
{
  int fine = 0, coarse = 0, face = 0;

  /// On that face, unit coordinate a of the coarse cell is start[a] + slope[a] * (coordinate along[a] of the fine
  /// cell). Across the face the slope is 0.
  Vec3 start{}, slope{};
  Index3 along{};
};

/// A global numbering of the Gauss-Lobatto nodes of some degree, the same from every cell and rank that shares a node.
struct Lattice
{
  std::vector<std::uint32_t> nodes; ///< (degree + 1)^dim for each visible cell, first direction fastest
  std::vector<long> offsets;        ///< where each rank's own numbers start
};

enum class Mark : std::uint8_t
{
  keep,
  refine,
  coarsen
};

/// The cell data of a solution transfer: for each cell none, or several sets of values at the Gauss-Lobatto nodes.
/// Refinement preserves them exactly; coarsening preserves their moments.
struct CellPolynomials
{
  int degree = 1;
  std::vector<std::vector<double>> values;
};

/// The one p4est mesh that field and heat share, distributed over the ranks.
///
/// Cells 0 to n_cells() - 1 are locally owned. The ghost cells follow in visible_cells().
class AdaptiveMesh
{
public:
  explicit AdaptiveMesh(CoarseMesh coarse);
  ~AdaptiveMesh();

  const CoarseMesh &coarse() const { return start; }
  Dimension dimension() const { return start.dimension; }
  int dim() const { return n_directions(start.dimension); }

  int n_cells() const { return n_own; }
  long n_global_cells() const;
  const Cell &cell(int index) const { return visible[index]; }
  const std::vector<Cell> &visible_cells() const { return visible; }
  const std::vector<HangingFace> &hanging_faces() const { return hanging; }
  CellMapping shape(int index) const;
  const CoarseCell &root(int index) const { return start.cells[visible[index].coarse]; }
  Vec3 in_root(int index, const Vec3 &unit) const
  {
    return visible[index].corner + std::ldexp(1.0, -visible[index].level) * unit;
  }
  bool is_on_root_face(int index, int face) const
  {
    return in_root(index, (face % 2) * Vec3{1, 1, 1})[face / 2] == face % 2;
  }
  /// That of the coarse cell's face, if the face is a part of it.
  FaceMark mark(int index, int face) const;

  /// What a size in the mesh is multiplied by to give the whole part's: the circumference in axisymmetric, and the
  /// mirror images.
  double depth(const Vec3 &position) const;

  /// The diagonal of the box round all regions, in m.
  double extent() const { return diagonal; }

  Lattice lattice(int degree) const;

  /// deal.II's own mesh, a parallel::distributed::Triangulation; `n_dims` must be dim(). Its cells are straight: see
  /// deal_ii_interface.h for the curved ones.
  template <int n_dims>
  const dealii::Triangulation<n_dims, n_dims> &triangulation() const;

  /// The index among visible_cells() of deal.II's cell with that active_cell_index().
  int index_of(unsigned int active_cell_index) const;

  /// Refines and coarsens by a mark for each own cell, with 2:1 balance, and repartitions.
  void adapt(const std::vector<Mark> &marks, const std::vector<CellPolynomials *> &carried = {});

private:
  class Forest;
  template <int n_dims>
  class ForestOf;

  CoarseMesh start;
  double diagonal = 0;
  int n_own = 0;
  std::vector<Cell> visible;
  std::vector<HangingFace> hanging;
  std::unique_ptr<Forest> forest;
};
} // namespace eddyheat
