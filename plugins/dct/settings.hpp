// What is kept of a block, and how finely. The step and the scopes share these parameters.
#pragma once

#include "dct/kernels.hpp"

#include <backporch/call.hpp>

#include <vector>

namespace bp::dct {

/// The places of a block's coefficients, in the order of sending.
using ScanOrder = std::array<std::uint8_t, block_size>;

std::vector<Parameter> coding_parameters();

struct Settings {
    /// At the call's frame.
    explicit Settings(const Context& context);

    int keep;
    double scale;
    bool has_field_blocks;
    ScanOrder scan;
    Block steps{};
    /// One over the step, or 0 for a coefficient that is dropped.
    Block gains{};
};

} // namespace bp::dct
