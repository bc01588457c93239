// Which digital pictures fit the two analogue rasters.
#pragma once

#include "analogue/scanning.hpp"

#include <backporch/call.hpp>

#include <fmt/core.h>

namespace bp::analogue {

/// Nothing unless that many rows are the picture of 625 or 525 lines.
constexpr const Scanning* scanning_of_rows(int rows) {
    if (rows == 576) {
        return &scanning_625;
    }
    return rows == 480 || rows == 486 ? &scanning_525 : nullptr;
}

/// Refuses pictures of other heights or rates, and tells how to convert them.
inline const Scanning& require_standard_definition(const Stream& stream) {
    const int rows = stream.picture().height;
    const Scanning* const scanning = scanning_of_rows(rows);
    if (scanning == nullptr || scanning->rate != stream.rate) {
        throw Refusal(fmt::format(
            "it takes 576 rows at 25 frames a second, or 480 or 486 at 29.97, not {} at {:.4g}; "
            "add the step convert:to=576i25 or convert:to=486i29.97 before it",
            rows, stream.rate.to_double()));
    }
    return *scanning;
}

} // namespace bp::analogue
