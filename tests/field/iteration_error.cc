#include <eddyheat/field/nonlinear/iteration_error.h>

#include <gtest/gtest.h>

namespace eddyheat
{
namespace
{
TEST(IterationError, ItTrustsOnlyARateThatItHasSeen)
{
  IterationError fast, slow;
  EXPECT_EQ(fast.after(1, 0.05), slow.after(1, 0.05));
  const double unproven = fast.after(1, 1e-2);
  EXPECT_EQ(slow.after(1, 1e-2), unproven);
  fast.after(1, 1e-3);
  slow.after(1, 8e-3);

  fast.after(2, 0.05);
  slow.after(2, 0.05);
  const double of_fast = fast.after(2, 1e-2);
  EXPECT_LT(of_fast, unproven / 5);
  EXPECT_NEAR(slow.after(2, 1e-2) / of_fast, 8, 1e-9);
}

TEST(IterationError, ARateThatIsNotSeenAgainIsForgotten)
{
  IterationError error;
  const double unproven = error.after(0, 1e-2);
  for (const double change : {1e-3, 1e-4})
    error.after(0, change);
  double last = 0;
  for (int time = 1; time < 40; ++time)
    last = error.after(time, 1e-2);
  EXPECT_EQ(last, unproven);
  EXPECT_EQ(error.after(40, 0), 0);
}
} // namespace
} // namespace eddyheat
