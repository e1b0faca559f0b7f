#include <eddyheat/geometry/import/cad_solids.h>

#include <eddyheat/geometry/failures.h>
#include <eddyheat/geometry/import/sewing.h>
#include <eddyheat/input/syntax/strings.h>

#include <BRepBuilderAPI_Transform.hxx>
#include <BRepGProp.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <gmsh.h>
#include <gp_Trsf.hxx>

namespace eddyheat::meshing
{
namespace
{
/// In m: OpenCASCADE converts STEP and IGES files to millimetres.
constexpr double converted_unit = 1e-3;

/// In m.
constexpr double sewing_tolerance = 1e-6;

struct Model
{
  TopoDS_Shape shape; ///< null if the file holds none
  double unit = 0;    ///< in m
};

const char *const not_understood = "OpenCASCADE does not understand it";

TopoDS_Shape transferred(XSControl_Reader &reader, const GeometryFile &file)
{
  if (reader.ReadFile(file.path.c_str()) != IFSelect_RetDone)
    throw MeshingFailure(not_understood);
  reader.NbRootsForTransfer();
  reader.TransferRoots();
  return reader.OneShape();
}

Model model_in(const GeometryFile &file)
{
  Message::DefaultMessenger()->ChangePrinters().Clear(); // they write to the terminal
  if (format_of(file) == CadFormat::step)
  {
    STEPControl_Reader reader;
    return {transferred(reader, file), converted_unit};
  }
  if (format_of(file) == CadFormat::iges)
  {
    // OpenCASCADE leaves out the model space scale, which is the ratio of the model to the real part.
    IGESControl_Reader reader;
    const TopoDS_Shape shape = transferred(reader, file);
    const double scale = reader.IGESModel()->GlobalSection().Scale();
    return {shape, converted_unit / (scale > 0 ? scale : 1)};
  }
  TopoDS_Shape shape;
  if (!BRepTools::Read(shape, file.path.c_str(), BRep_Builder()))
    throw MeshingFailure(not_understood);
  BRepTools::Clean(shape);
  return {shape, file.length_unit};
}
} // namespace

CadFormat format_of(const GeometryFile &file)
{
  const std::string ending = input::lower_case(file.path.extension().string());
  return ending == ".brep" ? CadFormat::brep : ending[1] == 's' ? CadFormat::step : CadFormat::iges;
}

void start_cad_readers()
{
  IGESControl_Controller::Init();
}

struct CadSolids::Shapes
{
  double unit = 0; ///< in m
  std::vector<TopoDS_Shape> solids;
  bool has_own_solids = false;
  std::vector<TopoDS_Shell> open;
};

CadSolids::CadSolids(const GeometryFile &file) : shapes(std::make_unique<Shapes>())
{
  try
  {
    const auto [model, unit] = model_in(file);
    shapes->unit = unit;
    if (model.IsNull())
      return;
    for (TopExp_Explorer solid(model, TopAbs_SOLID); solid.More(); solid.Next())
      shapes->solids.push_back(solid.Current());
    shapes->has_own_solids = !shapes->solids.empty();
    const Sewn sewn = sew_loose_faces(model, sewing_tolerance / shapes->unit);
    boost::push_back(shapes->solids, sewn.solids);
    shapes->open = sewn.open;
  }
  catch (const Standard_Failure &failure)
  {
    throw MeshingFailure(std::string("OpenCASCADE failed: ") + failure.GetMessageString());
  }
}

CadSolids::~CadSolids() = default;

int CadSolids::size() const
{
  return static_cast<int>(shapes->solids.size());
}

CadSolids::OpenFaces CadSolids::open_faces() const
{
  OpenFaces faces;
  for (const TopoDS_Shell &shell : shapes->open)
  {
    faces.count += shell.NbChildren();
    if (faces.may_be_body)
      continue;
    faces.may_be_body = !shapes->has_own_solids || nearly_encloses(shell);
    GProp_GProps surface;
    BRepGProp::SurfaceProperties(shell, surface);
    const gp_Pnt centre = surface.CentreOfMass();
    faces.place = shapes->unit * Vec3{centre.X(), centre.Y(), centre.Z()};
  }
  return faces;
}

int CadSolids::draw(int number, double unit) const
{
  TopoDS_Shape solid = shapes->solids.at(number - 1);
  if (shapes->unit != unit)
  {
    gp_Trsf scaling;
    scaling.SetScaleFactor(shapes->unit / unit);
    solid = BRepBuilderAPI_Transform(solid, scaling).Shape();
  }
  gmsh::vectorpair drawn;
  gmsh::model::occ::importShapesNativePointer(&solid, drawn);
  return drawn.at(0).second;
}
} // namespace eddyheat::meshing
