// For tests of kernels, which link Highway themselves.
#pragma once

#include <hwy/highway.h>

namespace bp::test {

/// Runs the body once for each set of instructions that is built and that this processor has.
template <typename Body> void on_every_target(const Body& body) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

} // namespace bp::test
