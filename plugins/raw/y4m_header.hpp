// The first line of a YUV4MPEG2 file, after yuv4mpeg(5), with FFmpeg's extensions and our own.
#pragma once

#include <backporch/formats.hpp>
#include <backporch/timecode.hpp>

#include <optional>
#include <string>

namespace bp::raw {

inline constexpr std::string_view y4m_magic = "YUV4MPEG2 ";
inline constexpr std::string_view y4m_frame_line = "FRAME\n";

struct Y4mHeader {
    PictureFormat picture; ///< What the line leaves out is assumed, and marked so.
    std::optional<Rational> rate;
    std::optional<Timecode> timecode;
    bool mixed_scan = false; ///< Each frame then gives its own.
};

/// Whether the line, without its newline, names samples other than three planes of Y'CbCr.
bool has_foreign_planes(std::string_view line);
/// Refuses a line that makes no sense.
Y4mHeader parse_y4m_header(std::string_view line);

/// The nearest format that Y4M has a name for and that loses nothing.
PictureFormat nearest_y4m_format(PictureFormat format);

struct Y4mLine {
    std::string text;         ///< With its newline.
    bool has_our_tag = false; ///< False if colour and timecode had to be left out.
};
/// For a header with a rate, and a picture that Y4M has a name for.
Y4mLine format_y4m_header(const Y4mHeader& header);

} // namespace bp::raw
