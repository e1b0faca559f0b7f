#include <command/program.h>

namespace eddyheat
{
namespace
{
using testing::HasSubstr;
using LibraryCommand = Program;

TEST_F(LibraryCommand, ItListsSourcesAndRanges)
{
  const Outcome outcome = run({"--materials"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("\n42CrMo4 (also 4140"), HasSubstr("range 0 C to 1084 C"),
                                          HasSubstr("Source: Matula 1979")));
}

TEST_F(LibraryCommand, AnInstalledTreeFindsItsOwnLibraryAfterAMove)
{
  const std::string command = "cd '" + scratch.path.string() +
                              "' && '" EDDYHEAT_CMAKE "' --install '" EDDYHEAT_BUILD_DIR "' --prefix first >log"
                              " && mv first moved && folder=$(dirname $(find moved -name copper.prm))"
                              " && printf 'subsection Material dropped in\\nend\\n' >$folder/own.prm"
                              " && env -i PATH=\"$PATH\" HOME=\"$HOME\" LD_LIBRARY_PATH=\"$LD_LIBRARY_PATH\""
                              " $(find moved -type f -name eddyheat) --materials >listing";
  ASSERT_EQ(std::system(command.c_str()), 0);
  EXPECT_THAT(scratch.read("listing"), testing::AllOf(HasSubstr("\ndropped in\n"), HasSubstr("\ncopper ")));
  EXPECT_THAT(scratch.read("listing"), testing::Not(HasSubstr(EDDYHEAT_SOURCE_DIR "/prm")));
}
} // namespace
} // namespace eddyheat
