// What the two painters share about the images that they make.
#pragma once

#include "draw/nodes.hpp"

namespace bp::draw {

using Pixels = Plane<std::uint32_t>;

inline constexpr std::uint32_t opaque = 0xFF000000;
inline constexpr int largest_side = 16384;

/// Makes the output a stream of images, and returns their size once it has been checked.
inline Size declare_images(Setup& setup, Size size) {
    if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > largest_side) {
        throw Refusal("an image must be from 1 to " + std::to_string(largest_side) +
                      " pixels each way, not " + std::to_string(size.width) + "x" +
                      std::to_string(size.height));
    }
    setup.output.set_format(DataFormat{image_type});
    return size;
}

inline NewFrame new_image(const Call& call, Size size) {
    return call.new_frame({{size.width, size.height, sizeof(std::uint32_t)}});
}

} // namespace bp::draw
