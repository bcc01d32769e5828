#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <string>

namespace shoal::test {

/// Makes dynamic dispatch choose one instruction set, or the best again for 0.
inline void use_target(std::int64_t target) { hwy::SetSupportedTargetsForTest(target); }

class OnEachTarget : public testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { use_target(GetParam()); }
  void TearDown() override { use_target(0); }
};

inline std::string target_name(const testing::TestParamInfo<std::int64_t>& info) {
  return hwy::TargetName(info.param);
}

}  // namespace shoal::test
