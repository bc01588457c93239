// Which primaries and transfer curves may stand for one another.
#pragma once

#include <backporch/formats.hpp>

namespace bp::convert {

/// BT.709, the two sets of BT.601, and SMPTE ST 240: practice changes only the matrix among them.
constexpr bool is_ordinary(Primaries primaries) {
    constexpr Primaries smpte240{7};
    return primaries == Primaries::bt709 || primaries == Primaries::bt601_625 ||
           primaries == Primaries::bt601_525 || primaries == smpte240;
}

/// The curves of standard dynamic range, which all suit an ITU-R BT.1886 display.
constexpr bool is_ordinary(Transfer transfer) {
    // ITU-T H.273, table 3: BT.709, BT.470 (two), BT.601, ST 240, xvYCC, BT.1361, sRGB, BT.2020.
    constexpr std::array codes{1, 4, 5, 6, 7, 11, 12, 13, 14, 15};
    return std::ranges::find(codes, static_cast<int>(transfer)) != codes.end();
}

} // namespace bp::convert
