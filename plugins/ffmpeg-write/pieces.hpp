// Pictures that are coded ahead of the writer, by the jobs of a farm. The writer is set up as for
// the pictures themselves, so the file is the same as if it had coded them.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::ffmpeg_write {

/// The step `ffmpeg-pieces`. It has the sink's parameters, and its path is the sink's.
PluginPtr pieces_step();

/// Whether the input is the packets of that step.
bool is_coded_ahead(const Setup& setup);

/// The input; or if it is coded ahead, the pictures that it was made of.
Stream given_stream(const Setup& setup);

} // namespace bp::ffmpeg_write
