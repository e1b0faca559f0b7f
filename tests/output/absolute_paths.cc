#include <eddyheat/output/report/page.h>

#include <output/scratch_folder.h>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

namespace eddyheat
{
TEST(AbsolutePaths, OtherSlashesStay)
{
  for (const std::string text : {"Coil inductor/Current: 5 W/(m K), a / b and 1 /s", "formula 2 /x/y + 3 /z/4.5", "/",
                                 "= /", "see https://example.org/a/b.html", "../data/k.csv:3: out/summary.json"})
    EXPECT_EQ(without_absolute_paths(text), text);
}

TEST(AbsolutePaths, OnesThatAreGoneAreKnownByTheirForm)
{
  EXPECT_EQ(without_absolute_paths("/no/such/case.prm:3: cannot find '/nowhere/k.csv' (/case.prm)."),
            "case.prm:3: cannot find 'k.csv' (case.prm).");
}

RC_GTEST_PROP(AbsolutePaths, AFolderOfAnyNameIsLeftOut, ())
{
  const ScratchFolder scratch;
  const auto word = rc::gen::nonEmpty(rc::gen::container<std::string>(rc::gen::elementOf(std::string("ab :,'\"(=-"))));
  std::filesystem::path folder = scratch.path;
  for (const std::string &name : *rc::gen::container<std::vector<std::string>>(*rc::gen::inRange(0, 4), word))
    folder /= name;
  std::filesystem::create_directories(folder);
  const std::string file = folder / "my case.prm";
  RC_ASSERT(without_absolute_paths(file + ":7: Air/Radius: '" + file + "' is in W/m.") ==
            "my case.prm:7: Air/Radius: 'my case.prm' is in W/m.");
}
} // namespace eddyheat
