#include "pipeline/memo.h"

#include <gtest/gtest.h>

#include "geometry/progress.h"

namespace alphasolid {
namespace {

TEST(Memo, ComputesAgainOnlyWhenTheKeyChanges) {
  Memo<char, int> memo;
  int runs = 0;
  const auto compute = [&] { return ++runs; };
  EXPECT_EQ(memo.get('a', compute), 1);
  EXPECT_EQ(memo.get('a', compute), 1);
  EXPECT_EQ(memo.get('b', compute), 2);
}

TEST(Memo, KeepsTheLastResultThroughACancelledRun) {
  Memo<char, int> memo;
  const auto cancel = []() -> int { throw Cancelled(); };
  memo.get('a', [] { return 7; });
  EXPECT_THROW(memo.get('b', cancel), Cancelled);
  EXPECT_EQ(memo.get('a', cancel), 7);
}

}  // namespace
}  // namespace alphasolid
