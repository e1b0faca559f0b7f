#include <eddyheat/input/sections/sections.h>
#include <eddyheat/input/syntax/strings.h>

namespace eddyheat::input
{
namespace
{
const struct MeshEntries : Declaration
{
  MeshEntries() : Declaration("Mesh", Kind::single, "Where the mesh comes from, and how fine it must be.") {}

  const Entry &file = declare("File", quantities::words, "",
                              "A `.msh`, `.unv` or `.geo` file in `Length unit` that holds the regions and the air. A "
                              "`.geo` file is a script, which may neither start programs nor write to the disk.");
  const Entry &tolerance = declare("Tolerance", quantities::none, {"0.1 %", "1 %"},
                                   "The relative error allowed in each region's power and each coil's impedance.");
  const Entry &stray_tolerance = declare(
      "Stray field tolerance", quantities::none, {"1 %", "10 %"},
      "The relative error allowed in B at probes and along lines, where they lie outside the box round all regions.");
  const Entry &cell_size = declare("Cell size", quantities::length, "", "The start mesh's; else the program chooses.");
  const Entry &refinement = declare_choice("Refinement", {"adaptive", "uniform", "none"}, "adaptive",
                                           "With `none`, a missed tolerance only warns, and a `Cell size` gives an "
                                           "even grid that is not graded into the skin.");
  const Entry &maximum_unknowns = declare("Maximum unknowns", quantities::none, {"600000", "2000000"},
                                          "Refinement stops here, and a tolerance that is not met by then fails.");
} mesh_entries;
} // namespace

const Declaration &mesh_section = mesh_entries;

void read_mesh(Section &section, Case &problem)
{
  MeshSettings &mesh = problem.mesh;
  mesh.origin = section.has(mesh_entries.tolerance) ? section.origin(mesh_entries.tolerance) : section.origin();
  mesh.tolerance = section.number(mesh_entries.tolerance, ranges::positive);
  if (mesh.tolerance >= 1)
    section.refuse(mesh_entries.tolerance, "it allows an error of 100 % or more", "Give a smaller one, as in '0.1 %'");
  mesh.stray_tolerance =
      section.number(mesh_entries.stray_tolerance, {ranges::smallest, 1, "above 0 and at most 100 %"});
  mesh.cell_size = section.number_if_given(mesh_entries.cell_size, ranges::positive);
  if (section.has(mesh_entries.file))
  {
    mesh.file = section.geometry_file(mesh_entries.file);
    const std::string ending = lower_case(mesh.file->path.extension().string());
    if (ending != ".msh" && ending != ".unv" && ending != ".geo")
      section.refuse(mesh_entries.file, "it is no .msh, .unv or .geo file",
                     "Convert a mesh with Gmsh. Give a STEP, IGES or BREP solid as a region's File");
    if (ending != ".geo")
      section.forbid(mesh_entries.cell_size, "a mesh file, whose cells are given");
  }
  mesh.refinement = static_cast<Refinement>(section.choice(mesh_entries.refinement));
  mesh.maximum_unknowns = section.whole_number(mesh_entries.maximum_unknowns, 1, 2000000000);
}
} // namespace eddyheat::input
