// A few random chains; tests/long runs many more.
#include "crossing/chains/random_chains.hpp"

#include <gtest/gtest.h>

namespace bp::test {
namespace {

TEST(RandomChains, RunTheSameInAnyOrderOrSayWhatIsMissing) {
    // Enough for each step, scope and meter to have its turn.
    const Coverage coverage = try_random_chains(0, 72);
    EXPECT_GT(coverage.advice_followed, 30);
}

} // namespace
} // namespace bp::test
