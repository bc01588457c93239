// The names that formats go by in options, JSON and messages.
#pragma once

#include <backporch/stream.hpp>

#include <string>

namespace bp::signal {

std::string name_of(Scan scan);           ///< progressive, tff, bff
std::string name_of(Matrix matrix);       ///< bt709
std::string name_of(Primaries primaries); ///< bt601-625
std::string name_of(Transfer transfer);   ///< bt709
std::string name_of(Range range);         ///< limited
std::string name_of(Siting siting);       ///< left
std::string name_of(Origin origin);       ///< from file

/// "top field first"
std::string in_words(Scan scan);
/// "25", "29.97"
std::string rate_name(Rational rate);
/// "1440x1080i25" for pictures, "PAL composite", or else the kind.
std::string raster_name(const Stream& stream);
/// "10-bit 4:2:2", "8-bit RGB"
std::string sampling_name(const PictureFormat& format);

/// "yuv422p10", "rgb8"
std::string pixels_name(const PictureFormat& format);
/// `format` with the depth, chroma sampling and colour model of such a name; FFmpeg's spellings
/// are taken too. A change of model brings its usual matrix and range. Refuses unknown names.
PictureFormat with_pixels(PictureFormat format, std::string_view name);

} // namespace bp::signal
