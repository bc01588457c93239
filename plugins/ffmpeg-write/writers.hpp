// The two nodes behind the `ffmpeg` sink.
#pragma once

#include "ffmpeg-write/choices.hpp"

#include <backporch/node.hpp>

namespace bp::ffmpeg_write {

/// Pictures and sound in one container.
std::unique_ptr<Consumer> movie_writer(const Setup& setup, const Choices& choices);
/// A file for each picture.
std::unique_ptr<Consumer> stills_writer(const Setup& setup, const Choices& choices);

} // namespace bp::ffmpeg_write
