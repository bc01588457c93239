// The sink's parameters, checked against each other and against the output's extension.
#pragma once

#include "ffmpeg-write/container.hpp"

#include <backporch/call.hpp>

namespace bp::ffmpeg_write {

class Codec;

enum class Tracks { automatic, pairs, mono };

struct Choices {
    const Container& container;
    const Codec& codec;
    std::optional<std::int64_t> bitrate; ///< Bits a second.
    std::string pixels;                  ///< Empty leaves them to the codec.
    std::string profile;                 ///< The same.
    Tracks tracks = Tracks::automatic;
    std::int64_t first_number = 0; ///< Of a sequence of stills.
};

std::vector<Parameter> sink_parameters();
Choices read_choices(const Setup& setup);

} // namespace bp::ffmpeg_write
