#include <eddyheat/geometry/cad_file.h>

#include <eddyheat/geometry/body.h>
#include <eddyheat/geometry/gmsh_session.h>
#include <eddyheat/geometry/trial_reader.h>
#include <eddyheat/input/text_file.h>
#include <eddyheat/input/words.h>

#include <gmsh.h>

#include <iostream>
#include <regex>

namespace eddyheat::meshing
{
namespace
{
namespace occ = gmsh::model::occ;

constexpr double millimetre = 1e-3;

std::string format_of(const GeometryFile &file)
{
  const std::string ending = input::lower_case(file.path.extension().string());
  return ending == ".brep" ? "brep" : ending[1] == 's' ? "step" : "iges";
}

/// OpenCASCADE takes what it can from a file that was cut short.
void require_whole(const GeometryFile &file)
{
  const std::string text = input::read_file(file.path, file.origin), format = format_of(file);
  const std::string tail = text.substr(text.size() - std::min<std::size_t>(text.size(), 400));
  const char *ending = format == "step"   ? "END-ISO-10303-21;"
                       : format == "iges" ? R"(S[ 0-9]{7}G[ 0-9]{7}D[ 0-9]{7}P)"
                                          : R"([-+][0-9]+ [0-9]+\s*0?\s*$)";
  if (!std::regex_search(tail, std::regex(ending)))
    throw bad_file(file, "is truncated, or not in the format that its name says", "Export it again");
}

/// The file's solids in their place. IGES mostly holds loose faces, which are sewn together.
gmsh::vectorpair import_solids(const Shape &shape, double unit)
{
  const std::string format = format_of(shape.file);
  gmsh::option::setString("Geometry.OCCTargetUnit", "MM");
  gmsh::option::setNumber("Geometry.OCCImportLabels", 0);
  gmsh::option::setNumber("Geometry.OCCScaling", (format == "brep" ? shape.file.length_unit : millimetre) / unit);
  gmsh::vectorpair found;
  for (const int sews : {0, 1})
  {
    gmsh::option::setNumber("Geometry.OCCSewFaces", sews);
    gmsh::option::setNumber("Geometry.OCCMakeSolids", sews);
    gmsh::option::setNumber("Geometry.Tolerance", sews == 1 ? 1e-6 / unit : 1e-8);
    std::cout.setstate(std::ios::failbit); // OpenCASCADE talks
    occ::importShapes(shape.file.path.string(), found, true, format);
    std::cout.clear();
    if (!found.empty() && found[0].first == 3)
      break;
    occ::remove(found, true);
    found.clear();
  }
  gmsh::option::setNumber("Geometry.Tolerance", 1e-8);

  for (int d = 0; d < 3; ++d)
    if (const Vec3 axis = unit_vector(d); shape.placement.angles[d] != 0)
      occ::rotate(found, 0, 0, 0, axis[0], axis[1], axis[2], shape.placement.angles[d]);
  if (const Vec3 shift = 1 / unit * shape.placement.shift; shift != Vec3{})
    occ::translate(found, shift[0], shift[1], shift[2]);
  return found;
}

/// For each solid its volume, its area and the box round it, in mm.
nlohmann::json measure_solids(const Shape &shape)
{
  const gmsh::vectorpair solids = import_solids(shape, millimetre);
  gmsh::option::setNumber("Geometry.OCCBoundsUseStl", 1);
  occ::synchronize();
  nlohmann::json all = nlohmann::json::array();
  for (const auto &solid : solids)
  {
    double volume = 0, area = 0;
    occ::getMass(3, solid.second, volume);
    gmsh::vectorpair faces;
    gmsh::model::getBoundary({solid}, faces, false, false);
    for (const auto &face : faces)
    {
      double own = 0;
      occ::getMass(2, face.second, own);
      area += own;
    }
    Vec3 lower{}, upper{};
    occ::getBoundingBox(3, solid.second, lower[0], lower[1], lower[2], upper[0], upper[1], upper[2]);
    all.push_back({{"volume", volume}, {"area", area}, {"lower", lower}, {"upper", upper}});
  }
  return all;
}
} // namespace

void measure_cad(Shape &shape)
{
  require_whole(shape.file);
  const nlohmann::json solids =
      read_apart(shape.file, 2 * seconds_to_read(shape.file), [&](const auto &) { return measure_solids(shape); });
  if (solids.empty())
    throw bad_file(shape.file, "holds no solid, and its faces enclose none",
                   "Export the part as a solid, best as STEP");
  if (shape.solids.empty())
    for (int number = 1; number <= static_cast<int>(solids.size()); ++number)
      shape.solids.push_back(number);

  Box box;
  double volume = 0, area = 0;
  for (const int number : shape.solids)
  {
    if (number > static_cast<int>(solids.size()))
      throw bad_file(shape.file, "has no solid " + std::to_string(number),
                     "Choose Solids from 1 to " + std::to_string(solids.size()));
    const nlohmann::json &solid = solids[number - 1];
    if (!(solid["volume"] > 0))
      throw bad_file(shape.file, "has a solid that is open or inside out", "Repair it in the CAD program");
    volume += solid["volume"].get<double>();
    area += solid["area"].get<double>();
    box.include({millimetre * solid["lower"].get<Vec3>(), millimetre * solid["upper"].get<Vec3>()});
  }
  set_extents(shape, box);
  shape.thickness = millimetre * 2 * volume / area;
}

int draw_cad(const Shape &shape, int number, double unit)
{
  gmsh::vectorpair others = import_solids(shape, unit);
  if (number > static_cast<int>(others.size()))
    throw MeshingFailure("a solid of " + shape.file.path.string() + " was lost");
  const int tag = others[number - 1].second;
  others.erase(others.begin() + number - 1);
  occ::remove(others, true);
  return tag;
}
} // namespace eddyheat::meshing
