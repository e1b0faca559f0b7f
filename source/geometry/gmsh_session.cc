#include <eddyheat/geometry/gmsh_session.h>

#include <gmsh.h>

namespace eddyheat::meshing
{
GmshSession::GmshSession()
{
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.Verbosity", 1);
  gmsh::option::setNumber("General.AbortOnError", 0);
  gmsh::option::setNumber("General.NumThreads", 1);
  gmsh::option::setNumber("Geometry.OCCParallel", 0);
  gmsh::logger::start();
}

GmshSession::~GmshSession()
{
  gmsh::logger::stop();
  gmsh::clear();
  gmsh::finalize();
}

void GmshSession::check() const
{
  std::vector<std::string> log;
  gmsh::logger::get(log);
  const std::string prefix = "Error: ";
  for (const std::string &line : log)
    if (line.rfind(prefix, 0) == 0)
      throw MeshingFailure(line.substr(prefix.size()));
}
} // namespace eddyheat::meshing
