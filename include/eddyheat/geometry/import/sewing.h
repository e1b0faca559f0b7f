#pragma once

#include <TopoDS_Shape.hxx>
#include <TopoDS_Shell.hxx>

#include <vector>

namespace eddyheat::meshing
{
/// What becomes of the faces of a CAD model that belong to none of its solids.
struct Sewn
{
  std::vector<TopoDS_Shape> solids; ///< a closed shell within another is a cavity of that
  std::vector<TopoDS_Shell> open;
};

/// Joins the edges that meet to within `tolerance`.
Sewn sew_loose_faces(const TopoDS_Shape &model, double tolerance);

/// Whether an open shell hides its centre from most directions, as a body does that has lost a face.
bool nearly_encloses(const TopoDS_Shell &shell);
} // namespace eddyheat::meshing
