#pragma once

#include "outcome.h"

#include <eddyheat/geometry/import/gmsh_session.h>
#include <output/scratch_folder.h>

#include <gmock/gmock.h>
#include <gmsh.h>

namespace eddyheat
{
/// Expects that reading or meshing the case is refused with all these words.
inline void expect_refusal(const case_text::Entries &entries, const std::vector<std::string> &words)
{
  try
  {
    const Simulation simulation(case_text::case_of(entries));
    ADD_FAILURE() << "accepted, instead of a refusal that mentions '" << words.front() << "'";
  }
  catch (const InputError &error)
  {
    for (const std::string &word : words)
      EXPECT_THAT(error.what(), testing::HasSubstr(word));
  }
}

/// Tests that let Gmsh write their files.
class Drawn : public testing::Test
{
protected:
  using Options = std::map<std::string, double>;

  std::string path(const std::string &name) const { return (scratch.path / name).string(); }

  std::string written(const std::string &name, const std::string &text) const
  {
    scratch.write(name, text);
    return path(name);
  }

  /// Runs a script, meshes it up to that dimension, and saves it in the format of the name's ending.
  std::string saved(const std::string &name, const std::string &script, int dim, const Options &options = {}) const
  {
    const std::string source = written("source.geo", script + "\n");
    if (ranks::mine() == 0)
    {
      const meshing::GmshSession session;
      for (const auto &[option, value] : options)
        gmsh::option::setNumber(option, value);
      gmsh::open(source);
      if (dim > 0)
        gmsh::model::mesh::generate(dim);
      std::cout.setstate(std::ios::failbit); // OpenCASCADE talks
      gmsh::write(path(name));
      std::cout.clear();
      session.check();
    }
    ScratchFolder::wait_for_all();
    return path(name);
  }

  ScratchFolder scratch;
};
} // namespace eddyheat
