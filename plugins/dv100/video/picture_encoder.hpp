// Codes the macroblocks of a picture.
#pragma once

#include "dv100/video/encode_kernels.hpp"
#include "dv100/video/picture_decoder.hpp"

namespace bp::dv100 {

/// Any number of threads may use it at once. The same picture always gives the same bytes.
class PictureEncoder {
public:
    PictureEncoder(const dif::System& system, Quality quality,
                   const EncodeKernels& kernels = encode_kernels());

    /// Writes all but the IDs of the video blocks that hold macroblocks, with an STA of 0.
    void encode(const Planes<const std::uint8_t>& planes, int half, std::span<std::uint8_t> picture,
                const ForEach& for_each) const;

private:
    const dif::System& system_;
    Quality quality_;
    Ladder ladder_;
    EncodeKernels kernels_;
};

} // namespace bp::dv100
