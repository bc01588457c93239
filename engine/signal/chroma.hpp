// Where the chroma samples of a picture lie among its luma samples.
#pragma once

#include <backporch/formats.hpp>

namespace bp::signal {

/// The place of the first chroma sample, in luma samples after the first luma sample.
constexpr double chroma_offset_x(const PictureFormat& format) {
    return format.siting == Siting::centre ? ((1 << format.chroma_shift_x) - 1) / 2.0 : 0;
}

/// The same downwards, in a progressive picture.
constexpr double chroma_offset_y(const PictureFormat& format) {
    return format.siting == Siting::top_left ? 0 : ((1 << format.chroma_shift_y) - 1) / 2.0;
}

/// The chroma row that serves a luma row. In an interlaced picture it is of the same field.
constexpr int chroma_row(const PictureFormat& format, int luma_row) {
    if (!format.is_interlaced()) {
        return luma_row >> format.chroma_shift_y;
    }
    const int row = (((luma_row / 2) >> format.chroma_shift_y) * 2) + (luma_row % 2);
    return row < format.shape(1).height ? row : std::max(row - 2, 0);
}

/// A row of chroma with a sample for each luma sample, by linear interpolation. It reads one sample
/// before `in` and one after its end.
void interpolate_chroma(const PictureFormat& format, const std::uint16_t* in, std::uint16_t* out);

} // namespace bp::signal
