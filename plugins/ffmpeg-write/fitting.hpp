// Brings a stream into the form that the chosen codec and container can hold.
#pragma once

#include "ffmpeg-write/choices.hpp"

namespace bp::ffmpeg_write {

/// The input as it will be written. It requires what the `format` step can give, refuses what no
/// step gives unasked, and warns of each part of the description that the file has no place for.
Stream fitted_stream(const Setup& setup, const Choices& choices);

} // namespace bp::ffmpeg_write
