#pragma once

#include <eddyheat/geometry/cells.h>

namespace eddyheat::meshing
{
/// A copy of the elements of highest dimension in Gmsh's current model. They may be triangles, quadrilaterals,
/// tetrahedra, prisms or hexahedra of order up to 4. Each is split into one cell for each of its corners.
class GmshElements
{
public:
  /// Gmsh's coordinates times `length_unit` are in m. Throws MeshingFailure for an entity without elements.
  GmshElements(Dimension dimension, double length_unit);

  /// Flattens curved elements until none is near to folding, and returns a box round each that needed it. Throws
  /// MeshingFailure for an element that is degenerate even with straight edges.
  std::vector<Box> unfold();

  /// Each cell's region is the tag of its entity.
  CoarseMesh split() const;

private:
  /// The cell at one corner of a type of element.
  struct Part
  {
    std::array<std::vector<int>, 8> centers; ///< each of its corners is the centre of these corners of the element
    std::vector<double> basis;               ///< the element's, at the cell's nodes
  };

  struct Type
  {
    int n_corners = 0;
    std::vector<double> linear_basis; ///< that of the straight element, at the nodes
    std::vector<Part> parts;
  };

  struct Element
  {
    int type = 0, entity = 0;
    bool mirrored = false;
    std::vector<std::size_t> nodes;
  };

  static Type describe(int type);
  void read_entity(int entity);
  bool is_curved(const Element &element) const;

  /// An element's cell with its edges bent or straight.
  CellShape shape_of(const Element &element, const Part &part, bool bent) const;

  bool is_near_folding(const Element &element) const;

  Dimension dimension;
  std::map<int, Type> types;
  std::vector<Element> elements;
  std::vector<Vec3> straight, bend; ///< by node: where it would be on a straight element, and its way from there
};
} // namespace eddyheat::meshing
