#include <eddyheat/geometry/import/gmsh_script.h>

#include <eddyheat/geometry/import/cad_solids.h>
#include <eddyheat/geometry/import/gmsh_session.h>
#include <eddyheat/geometry/import/isolated_reader.h>
#include <eddyheat/geometry/import/mesh_content.h>
#include <eddyheat/geometry/import/sandbox.h>
#include <eddyheat/input/syntax/text_file.h>
#include <eddyheat/mesh/box.h>

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

// Where Gmsh's parser stands. They are no part of its interface, and a build that hides them costs only the line.
[[gnu::weak]] extern std::string gmsh_yyname;
[[gnu::weak]] extern int gmsh_yylineno;

namespace eddyheat::meshing
{
namespace
{
using nlohmann::json;

constexpr double seconds_for_script = 300;

const char *const mesh_it_yourself = "run it in Gmsh yourself, and give the .msh file that it saves";

/// " at FILE:LINE" while a statement runs. The parser has read that line's end.
std::string at_statement()
{
  if (&gmsh_yyname == nullptr || &gmsh_yylineno == nullptr || gmsh_yyname.empty())
    return "";
  return " at " + gmsh_yyname + ":" + std::to_string(std::max(1, gmsh_yylineno - 1));
}

double option(const std::string &name)
{
  double value = 0;
  gmsh::option::getNumber(name, value);
  return value;
}

/// A script can turn off the log that the GmshSession checks.
void require_no_silenced_error()
{
  std::string error;
  gmsh::logger::getLastError(error);
  if (!error.empty() && option("General.Verbosity") < 1)
    throw MeshingFailure(error);
}

/// For the child process of read_isolated(), which stays in the sandbox.
void run_script(const GeometryFile &file, const std::string &text)
{
  static const GeometryFile &script = file;
  std::atexit(
      [] { stop_reading(bad_file(script, "stopped Gmsh" + at_statement(), "Remove Exit, or write Abort instead")); });
  const auto refuse_program = [&]
  {
    stop_reading(bad_file(file, "would start a program" + at_statement() + ", which a case may not do",
                          std::string("Remove the SystemCall, OnelabRun or ExternalProcess field. Or, if you trust the "
                                      "script, ") +
                              mesh_it_yourself));
  };
  start_cad_readers();
  // Gmsh drops the last statement of a script whose last line has no end.
  if (!enter_sandbox({{file.path, text + '\n'}}, refuse_program))
    throw bad_file(file, "is a script, and this system has no seccomp sandbox to run it in",
                   std::string("If you trust it, ") + mesh_it_yourself);
  gmsh::open(file.path.string());
  require_no_silenced_error();
}

/// Gmsh applies it only to the files that it saves.
double scaling_factor()
{
  return option("Mesh.ScalingFactor");
}

/// `largest_size` is in the script's own unit.
json meshed_script(const GeometryFile &file, const std::string &text, double largest_size)
{
  const auto cap_size = [&]
  { gmsh::option::setNumber("Mesh.MeshSizeMax", std::min(option("Mesh.MeshSizeMax"), largest_size)); };
  gmsh::option::setNumber("Mesh.OptimizeThreshold", sliver_threshold);
  cap_size();
  run_script(file, text);
  cap_size();
  gmsh::option::setNumber("General.NumThreads", 1);
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, gmsh::model::getDimension());
  if (types.empty())
    gmsh::model::mesh::generate(std::max(1, gmsh::model::getDimension()));

  // Straight elements are bent onto the script's surfaces. Gmsh has no cubic prisms.
  constexpr int hexahedron = 5, prism = 6;
  gmsh::model::mesh::getElementTypes(types, gmsh::model::getDimension());
  if (const int last = types.empty() ? 0 : *boost::max_element(types); last <= prism)
    gmsh::model::mesh::setOrder(last <= hexahedron ? 3 : 2);
  require_no_silenced_error();
  json content = model_content();
  content["unit"] = scaling_factor() * file.length_unit;
  return content;
}
} // namespace

json script_content(const Case &problem)
{
  const GeometryFile &file = *problem.mesh.file;
  const std::string text = input::read_file(file.path, file.origin);
  double largest_size = unlimited;
  if (problem.mesh.cell_size)
  {
    // A script that meshes itself needs the size before it has told its scale, so it runs twice.
    const double factor = read_isolated(file, seconds_for_script,
                                        [&]
                                        {
                                          run_script(file, text);
                                          return json(scaling_factor());
                                        });
    largest_size = 2 * *problem.mesh.cell_size / std::abs(factor * file.length_unit);
  }
  return read_isolated(file, seconds_for_script, [&] { return meshed_script(file, text, largest_size); });
}
} // namespace eddyheat::meshing
