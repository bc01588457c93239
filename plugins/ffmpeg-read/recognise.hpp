// Tells what a file is from its content, and what is wrong with its outermost structure.
#pragma once

#include "ffmpeg-read/file.hpp"

#include "libav/libav.hpp"

#include <backporch/stream.hpp>

namespace bp::reading {

/// Refuses, with the cause, what is not media or only names other files.
const AVInputFormat& recognise(const File& file);

/// Compares the first of the demuxer's names.
bool is_one_of(const AVInputFormat& format, std::initializer_list<std::string_view> names);
bool is_still(const AVInputFormat& format);

/// A top-level box of a QuickTime or MP4 file, or a top-level chunk of a RIFF file.
struct Box {
    std::string type;
    Span content; ///< As its header says, so perhaps beyond the end of the file.
};
/// Empty for other formats.
std::vector<Box> boxes_of(const File& file, const AVInputFormat& format);

} // namespace bp::reading
