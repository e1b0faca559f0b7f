#include <eddyheat/geometry/import/sewing.h>

#include <eddyheat/base/algorithms.h>

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRepExtrema_DistShapeShape.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GProp_PrincipalProps.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Precision.hxx>
#include <ShapeFix_Shell.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Solid.hxx>
#include <gp_Lin.hxx>

namespace eddyheat::meshing
{
namespace
{
using Shells = std::vector<TopoDS_Shell>;

/// A shape's shells, and a shell for each of its other faces.
Shells shells_of(const TopoDS_Shape &shape)
{
  Shells shells;
  for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next())
    shells.push_back(TopoDS::Shell(shell.Current()));
  for (TopExp_Explorer face(shape, TopAbs_FACE, TopAbs_SHELL); face.More(); face.Next())
  {
    BRep_Builder().MakeShell(shells.emplace_back());
    BRep_Builder().Add(shells.back(), face.Current());
  }
  return shells;
}

using Faces = std::vector<TopoDS_Shape>;

Faces faces_of(const Shells &shells)
{
  Faces faces;
  for (const TopoDS_Shell &shell : shells)
    for (TopoDS_Iterator face(shell); face.More(); face.Next())
      faces.push_back(face.Value());
  return faces;
}

/// Cuts a list of faces wherever those so far leave no edge open. Files list one body after the other, and where
/// bodies touch, only that order tells which faces belong together.
std::vector<Faces> bodies_among(const Faces &faces, double tolerance)
{
  BRepBuilderAPI_Sewing sewing(tolerance);
  sewing.SetNonManifoldMode(true);
  Faces copies;
  for (const TopoDS_Shape &face : faces)
    sewing.Add(copies.emplace_back(BRepBuilderAPI_Copy(face).Shape()));
  sewing.Perform();

  std::vector<Faces> bodies;
  TopTools_MapOfShape open_edges;
  for (std::size_t k = 0; k < faces.size(); ++k)
  {
    (open_edges.IsEmpty() ? bodies.emplace_back() : bodies.back()).push_back(faces[k]);
    for (TopExp_Explorer edge(sewing.ModifiedSubShape(copies[k]), TopAbs_EDGE); edge.More(); edge.Next())
      if (!BRep_Tool::Degenerated(TopoDS::Edge(edge.Current())) && !open_edges.Remove(edge.Current()))
        open_edges.Add(edge.Current());
  }
  return bodies;
}

Shells sewn_together(const Faces &faces, double tolerance)
{
  Shells shells;
  for (const Faces &body : bodies_among(faces, tolerance))
  {
    BRepBuilderAPI_Sewing sewing(tolerance);
    for (const TopoDS_Shape &face : body)
      sewing.Add(face);
    sewing.Perform();
    boost::push_back(shells, shells_of(sewing.SewedShape()));
  }
  return shells;
}

/// Adds the closed shells of a part of the model to `closed`, and returns the open ones. Each of the file's groups is
/// first sewn by itself.
Shells sew(const TopoDS_Shape &part, double tolerance, Shells &closed)
{
  if (part.ShapeType() == TopAbs_SOLID || part.ShapeType() == TopAbs_COMPSOLID)
    return {};
  Shells shells;
  if (part.ShapeType() != TopAbs_COMPOUND)
    shells = shells_of(part);
  else
    for (TopoDS_Iterator child(part); child.More(); child.Next())
      boost::push_back(shells, sew(child.Value(), tolerance, closed));

  const auto is_closed = [](const TopoDS_Shell &shell) { return BRep_Tool::IsClosed(shell); };
  if (!all_of(shells, is_closed))
    shells = sewn_together(faces_of(shells), tolerance);
  Shells open;
  for (const TopoDS_Shell &shell : shells)
    (is_closed(shell) ? closed : open).push_back(shell);
  return open;
}

/// Files turn their faces either way.
TopoDS_Solid solid_within(const TopoDS_Shell &shell)
{
  ShapeFix_Shell turned(shell);
  turned.FixFaceOrientation(shell);
  return ShapeFix_Solid().SolidFromShell(turned.Shell());
}

TopoDS_Shape boundary_of(const TopoDS_Solid &solid)
{
  return TopoDS_Iterator(solid).Value();
}

/// With a wall all round.
bool lies_within(const TopoDS_Solid &inner, const TopoDS_Solid &outer, double tolerance)
{
  const TopExp_Explorer vertex(inner, TopAbs_VERTEX);
  return vertex.More() &&
         BRepClass3d_SolidClassifier(outer, BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current())), tolerance).State() ==
             TopAbs_IN &&
         BRepExtrema_DistShapeShape(boundary_of(inner), boundary_of(outer)).Value() > tolerance;
}

/// A shell that lies within an odd number of others bounds a cavity of the innermost of those.
std::vector<TopoDS_Shape> nested_solids(const Shells &closed, double tolerance)
{
  const std::vector<TopoDS_Solid> filled = mapped(closed, solid_within);
  std::vector<std::vector<std::size_t>> round(filled.size());
  for (std::size_t i = 0; i < filled.size(); ++i)
    for (std::size_t k = 0; k < filled.size(); ++k)
      if (k != i && lies_within(filled[i], filled[k], tolerance))
        round[i].push_back(k);

  std::vector<TopoDS_Shape> solids;
  for (std::size_t k = 0; k < filled.size(); ++k)
    if (round[k].size() % 2 == 0)
    {
      TopoDS_Solid solid;
      BRep_Builder().MakeSolid(solid);
      BRep_Builder().Add(solid, boundary_of(filled[k]));
      for (std::size_t i = 0; i < filled.size(); ++i)
        if (round[i].size() == round[k].size() + 1 && contains(round[i], k))
          BRep_Builder().Add(solid, boundary_of(filled[i]).Reversed());
      solids.push_back(solid);
    }
  return solids;
}
} // namespace

Sewn sew_loose_faces(const TopoDS_Shape &model, double tolerance)
{
  Shells closed;
  const Shells open = sew(model, tolerance, closed);
  return {nested_solids(closed, tolerance), open};
}

bool nearly_encloses(const TopoDS_Shell &shell)
{
  GProp_GProps surface;
  BRepGProp::SurfaceProperties(shell, surface);
  const GProp_PrincipalProps principal = surface.PrincipalProperties();
  IntCurvesFace_ShapeIntersector rays;
  rays.Load(shell, Precision::Confusion());
  int hidden = 0;
  for (const gp_Vec &axis :
       {principal.FirstAxisOfInertia(), principal.SecondAxisOfInertia(), principal.ThirdAxisOfInertia()})
    for (const gp_Vec &way : {axis, -axis})
    {
      rays.Perform(gp_Lin(surface.CentreOfMass(), way), Precision::Approximation(), Precision::Infinite());
      hidden += rays.NbPnt() > 0 ? 1 : 0;
    }
  return hidden > 3;
}
} // namespace eddyheat::meshing
