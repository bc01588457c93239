// What all tests use of GoogleTest, with a few additions.
#pragma once

#include <gmock/gmock.h>

namespace bp::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// The message of what `action` throws.
template <typename Action> std::string failure_of(const Action& action) {
    try {
        action();
    } catch (const std::exception& failure) {
        return failure.what();
    }
    return "nothing was thrown";
}

} // namespace bp::test
