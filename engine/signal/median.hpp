// The middle one of some values, which a few wild ones cannot move.
#pragma once

#include <algorithm>
#include <vector>

namespace bp::signal {

/// The higher of the middle two, if there are two. 0 if there are no values.
template <typename Value> Value median_of(std::vector<Value> values) {
    if (values.empty()) {
        return 0;
    }
    const auto middle = values.begin() + (std::ssize(values) / 2);
    std::ranges::nth_element(values, middle);
    return *middle;
}

} // namespace bp::signal
