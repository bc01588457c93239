// Copies a decoded picture into a frame. Sample values are kept as they are.
#pragma once

#include "ffmpeg-read/layout.hpp"

namespace bp::reading {

NewFrame unpack(const AVFrame& picture, const Layout& layout, const Call& call);

NewFrame black_frame(const PictureFormat& format, const Call& call);

} // namespace bp::reading
