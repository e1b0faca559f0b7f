#include <eddyheat/base/parallel/ranks.h>
#include <eddyheat/base/parallel/runtime.h>

#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char **argv)
{
  // The same random cases on every run and every rank. Set RC_PARAMS to try others.
  setenv("RC_PARAMS", "seed=1", 0);
  const eddyheat::Runtime runtime;
  if (eddyheat::ranks::mine() > 0)
    GTEST_FLAG_SET(brief, true);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
