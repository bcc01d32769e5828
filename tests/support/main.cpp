#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // The same cases on every run. Set RC_PARAMS to explore others.
  setenv("RC_PARAMS", "seed=1959 max_success=40 noshrink=1", 0);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
