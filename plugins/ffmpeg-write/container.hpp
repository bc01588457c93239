// The kinds of file that can be written, and what each has room for.
#pragma once

#include <string>
#include <string_view>

namespace bp::ffmpeg_write {

enum class Wrapper { mov, mxf, mkv, mp4, avi, dv, ts, mpg, png };

struct Container {
    Wrapper wrapper;
    std::string_view name;
    std::string_view extensions; ///< Separated by '|'.
    const char* muxer;
    std::string_view codecs; ///< Separated by '|'. The first is the default.

    bool variable_rate = false;
    bool timecode = false;
    /// The sound is stored frame by frame: it cannot stand alone or outlast the pictures.
    bool sound_in_frames = false;
    bool speaker_labels = false;
    /// It holds what a codec plugin has made.
    bool takes_packets = false;
};

/// By the extension, in any letter case. Null if there is none such.
const Container* container_for(const std::string& path);

/// All of them, separated by '|'.
const std::string& container_extensions();
/// ".mov, .mkv, .avi"
std::string extensions_that_hold(std::string_view codec);

} // namespace bp::ffmpeg_write
