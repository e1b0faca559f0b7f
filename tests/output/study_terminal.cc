#include <eddyheat/output/studies/study_terminal.h>

#include <gmock/gmock.h>

#include <sstream>

namespace eddyheat::design
{
namespace
{
using testing::HasSubstr;

TEST(StudyOnTerminal, TheBarFitsItsLineGivesWayToTextAndStaysOutOfLogs)
{
  std::ostringstream screen, log, errors;
  StudyTerminal terminal(screen, errors, false, 38), logger(log, errors, false, 0);
  for (StudyTerminal *one : {&terminal, &logger})
  {
    one->progress(1, 2, 4);
    one->line("next");
  }
  EXPECT_EQ(screen.str(), "\r\033[K[######..................] 1 of 4, 2 \r\033[Knext\n");
  EXPECT_EQ(log.str(), "next\n");
}

TEST(StudyOnTerminal, AWarningThatDiffersOnlyInItsNumbersIsShownForTheFirstVariant)
{
  std::ostringstream out, errors;
  StudyTerminal terminal(out, errors, true, 80);
  terminal.warn_once_of_its_kind("a", "part 1 is at 1100 C");
  terminal.warn_once_of_its_kind("a", "part 2 is at 1200 C");
  terminal.warn_once_of_its_kind("b", "part 1 is at 1234.5 C");
  terminal.warn_once_of_its_kind("b", "the skin is thick");
  terminal.progress(1, 1, 2);
  EXPECT_EQ(errors.str(),
            "warning: a: part 1 is at 1100 C\nwarning: a: part 2 is at 1200 C\nwarning: b: the skin is thick\n");
  EXPECT_EQ(out.str(), "");
}

TEST(StudyOnTerminal, TheTableIsShortAndShowsWhatChanges)
{
  StudyTable table;
  table.entries = {{"Constants/gap", {}, {}, ""}};
  for (int k = 0; k < 60; ++k)
  {
    table.entries[0].texts.push_back(std::to_string(k) + " mm");
    table.rows.push_back({Status::done, "", {}, {{"yoke.power_W", 0}, {"rod.power_W", 100 + k}, {"run.cells", k}}, ""});
  }
  std::ostringstream out;
  StudyTerminal(out, out, false, 0).table(table);
  EXPECT_THAT(out.str(), HasSubstr("  Constants/gap  status  rod.power_W\n           0 mm    done          100\n"));
  EXPECT_THAT(out.str(), HasSubstr("149\n  and 10 more\n"));
}
} // namespace
} // namespace eddyheat::design
