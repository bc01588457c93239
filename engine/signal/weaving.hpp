// A frame from the fields of two. Chroma rows alternate as luma rows do, in 4:2:0 too.
#pragma once

#include "signal/pictures.hpp"

namespace bp::signal {

/// The first field of one picture and the second of another of its format.
inline NewFrame woven(const Call& call, Scan order, const Frame& first, const Frame& second) {
    const std::vector shapes{first.raw_plane(0).shape, first.raw_plane(1).shape,
                             first.raw_plane(2).shape};
    NewFrame result = call.new_frame(shapes);
    for (int plane = 0; plane < 3; ++plane) {
        const std::array sources{first.raw_plane(plane), second.raw_plane(plane)};
        const bp_plane to = result.raw_plane(plane);
        for (int y = 0; y < to.shape.height; ++y) {
            const bp_plane& from = sources[y % 2 == parity_of(order, 0) ? 0 : 1];
            std::copy_n(static_cast<const std::byte*>(from.data) + (y * from.stride),
                        to.shape.width * to.shape.sample_bytes,
                        static_cast<std::byte*>(to.data) + (y * to.stride));
        }
    }
    return result;
}

} // namespace bp::signal
