// The inner loops of the decoder, plain and quick. Both give the same results.
#pragma once

#include "dv100/video/macroblock.hpp"

namespace bp::dv100 {

/// So many bytes after a segment may be read, though they count for nothing.
inline constexpr int read_beyond_segment = 16;

struct DecodeKernels {
    /// All three passes. False, with the macroblocks undefined, if a block overruns.
    bool (*read)(const std::uint8_t* blocks, Macroblocks& macroblocks);
    /// False if a coefficient is larger than any picture has. The tile is written all the same.
    bool (*reconstruct)(const Macroblock& macroblock, const Spectrum& weights, Tile& tile);
};

/// As `reconstruct` takes them: times 64, in the layout of the levels.
Spectrum spread_weights(const Weights& weights);

DecodeKernels decode_kernels();
DecodeKernels reference_decode_kernels();

} // namespace bp::dv100
