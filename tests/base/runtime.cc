#include <eddyheat/base/parallel/runtime.h>

#include <gtest/gtest.h>

#include <iostream>

namespace eddyheat
{
namespace
{
/// In the program nothing catches such an exception; here GoogleTest would.
template <class Exception>
void leave_uncaught(const Exception &exception)
{
  try
  {
    throw Exception(exception);
  }
  catch (const Exception &)
  {
    std::terminate();
  }
}
} // namespace

TEST(RuntimeDeathTest, AnUncaughtExceptionEndsWithOneLineAndStatusOne)
{
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(leave_uncaught(std::logic_error("two\n  lines")), testing::ExitedWithCode(1),
              "^error: internal failure: two lines\n$");
}

TEST(RuntimeDeathTest, LastWordsGetTheMessage)
{
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const AbortHandler last_words([](const std::string &message) { std::cerr << "saved " << message; });
  EXPECT_EXIT(leave_uncaught(std::bad_alloc()), testing::ExitedWithCode(1), "saved out of memory");
}
} // namespace eddyheat
