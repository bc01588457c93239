// Reads a segment's codes plainly, and says what became of each block (ITU-R BT.1620, 4.6).
#pragma once

#include "dv100/video/macroblock.hpp"

namespace bp::dv100 {

struct BlockReading {
    enum class End {
        /// The bits ran out first, which is allowed.
        open,
        marked,
        /// Its codes go on past the last coefficient.
        overrun
    };

    End end = End::open;
    /// With its header.
    int bits = header_bits;
};

using MacroblockReading = std::array<BlockReading, macroblock_blocks>;
using SegmentReading = std::array<MacroblockReading, dif::segment_macroblocks>;

constexpr int bits_in(const MacroblockReading& reading) {
    int bits = 0;
    for (const BlockReading& block : reading) {
        bits += block.bits;
    }
    return bits;
}

/// Only the first `sharing` macroblocks take part in the third pass.
SegmentReading read_segment(dif::Bytes blocks, int sharing, Macroblocks& macroblocks);

} // namespace bp::dv100
