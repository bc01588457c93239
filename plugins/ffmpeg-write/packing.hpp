// From our planes to the layouts that FFmpeg's encoders take.
#pragma once

#include "libav/libav.hpp"

#include <backporch/frame.hpp>

namespace bp::ffmpeg_write {

/// Fills a frame of the same size and depth, which is planar or else packed RGB.
void pack(const Frame& source, const PictureFormat& picture, AVFrame& target);

} // namespace bp::ffmpeg_write
