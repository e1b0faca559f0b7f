#include "formats.h"

#include <eddyheat/base/constants.h>

namespace eddyheat
{
namespace
{
using testing::HasSubstr;

class CadFormats : public FileFormats
{
protected:
  Outcome check_cad(const std::string &name, Words settings = {}, int n_ranks = 1) const
  {
    settings.insert(settings.end(), {"Region part/Shape=CAD", "Region part/File=" + stored(name)});
    return check(settings, n_ranks);
  }

  /// In mm³, and without a warning.
  void expect_volume(const std::string &name, double volume, const Words &settings = {}, int n_ranks = 1) const
  {
    SCOPED_TRACE(name);
    const Outcome outcome = check_cad(name, settings, n_ranks);
    EXPECT_NEAR(size_in(outcome) / volume, 1, 2e-3);
    EXPECT_EQ(outcome.errors, "");
  }
};

TEST_F(CadFormats, ACubeHasItsVolumeInEachFormatAndUnit)
{
  for (const char *name : {"cube.igs", "cube-in-inches.IGES", "cube-in-metres-as-solid.iges", "cube-in-inches.stp"})
    expect_volume(name, 1000, {"Length unit=cm"});
  expect_volume("cube.brep", 1e6, {"Length unit=cm"});
}

TEST_F(CadFormats, AnIgesModelAtTwiceTheRealSizeIsHalved)
{
  scratch.write("large.igs", replaced(scratch.read(stored("cube.igs")), "\n,1.,2,2HMM", "\n,2.,2,2HMM"));
  EXPECT_NEAR(size_in(check({"Region part/Shape=CAD", "Region part/File=large.igs"})), 125, 1e-6);
}

TEST_F(CadFormats, CurvedIgesFacesAreSewn)
{
  expect_volume("pin.igs", pi * 25 * 20);
  expect_volume("ball.igs", 4 * pi / 3 * 125);
}

TEST_F(CadFormats, EachIgesBodyIsASolid)
{
  expect_volume("two-bodies.igs", 1000 + 8000, {}, 2);
  expect_volume("touching.igs", 1500);
  expect_volume("touching.igs", 500, {"Region part/Solids=2"});
  expect_volume("touching-faces.brep", 1500);
  expect_volume("touching-faces.brep", 500, {"Region part/Solids=2"});
  expect_volume("touching-edges.brep", 250, {"Region part/Solids=2"});
}

TEST_F(CadFormats, AShellWithinAnotherIsACavityAndOneWithinThatABody)
{
  expect_volume("nested.igs", 1000 - 4 * pi / 3 * 64 + 8);
}

TEST_F(CadFormats, AClosedShellIsASolidThatIsNumberedAfterTheFilesOwn)
{
  expect_volume("solid-and-shell.step", 1000 + 8000);
  expect_volume("shell-and-solid.brep", 1000, {"Region part/Solids=1"});
  expect_volume("shell-and-solid.brep", 500, {"Region part/Solids=2"});
}

TEST_F(CadFormats, OpenFacesAreRefusedWhereTheyMayBeABodyAndElseNamed)
{
  expect_error(check_cad("solid-and-open-block.brep"), 2,
               {"solid-and-open-block.brep", "5 faces", "Solids to take: 1"});
  expect_error(check_cad("shell-and-sheet.brep"), 2, {"a face", "(0.02, 0.005, 0.005) m"});
  for (const Outcome &outcome :
       {check_cad("solid-and-sheet.brep"), check_cad("solid-and-open-block.brep", {"Region part/Solids=1"})})
  {
    EXPECT_NEAR(size_in(outcome), 1000, 1e-6);
    EXPECT_THAT(outcome.errors, HasSubstr("no volume"));
  }
}
} // namespace
} // namespace eddyheat
