#pragma once

#include <eddyheat/case/case.h>

#include <nlohmann/json.hpp>

namespace eddyheat::meshing
{
/// What mesh_content() returns, from the text of an I-DEAS universal file (.unv). Throws InputError.
///
/// Gmsh's own reader skips the groups that Salome writes, cuts names at a space, and puts the elements that are in no
/// group into the one that has their material's number.
nlohmann::json universal_content(const GeometryFile &file, const std::string &text);
} // namespace eddyheat::meshing
