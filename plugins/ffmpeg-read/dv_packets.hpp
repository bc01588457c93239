// FFmpeg decodes DV's pictures, but neither notices damage in their blocks nor finds its way past
// it.
#pragma once

#include "ffmpeg-read/picture_reader.hpp"

namespace bp::reading {

/// Fills in all but the picture. Returns the packet to decode, or null if there is none.
libav::PacketPtr examine_dv(const AVPacket& packet, DecodedPicture& result);

} // namespace bp::reading
