// Images as PNG files.
#pragma once

#include <backporch/frame.hpp>

#include <cstdint>
#include <string>

namespace bp::draw {

/// The bytes of an 8-bit RGB PNG file, from pixels of 0xFFRRGGBB.
std::string png_of(const Plane<const std::uint32_t>& image);

} // namespace bp::draw
