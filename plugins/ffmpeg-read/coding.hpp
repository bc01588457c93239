// What a container says of its pictures, for a codec plugin to decode them.
#pragma once

#include "ffmpeg-read/container.hpp"

#include <backporch/packets.hpp>

namespace bp::reading {

Packets packets_of(const Track& track);

/// The codec's name, from the start of the file alone. Empty if that does not tell.
std::string codec_in(const std::string& path);

} // namespace bp::reading
