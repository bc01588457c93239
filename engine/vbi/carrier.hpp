// Where a stream keeps its vertical interval: in a composite signal, beside its pictures, or in
// their top rows.
#pragma once

#include "analogue/run.hpp"

#include <backporch/composite.hpp>

namespace bp::vbi {

/// The lines of each field that services may use.
std::array<analogue::Lines, 2> service_lines(const analogue::Scanning& scanning);

/// The rows that IMX and D-10 keep above the picture.
inline constexpr int interval_rows = 32;

constexpr int rows_above_picture(int height) {
    return height == 576 + interval_rows || height == 480 + interval_rows ? interval_rows : 0;
}

/// Nothing unless pictures of this height are standard definition.
const analogue::Scanning* scanning_of_height(int height);
/// Nothing unless their rate is right too.
const analogue::Scanning* scanning_of(const Stream& pictures);

/// The row of a line in a picture of this height, which may keep part of the vertical interval.
std::optional<int> row_of_line(int height, int line);

/// From the luma of a row above the picture, where the height is 512 or 608. Nothing if it is
/// empty.
std::optional<VbiLine> line_on_row(std::span<const float> levels, int height, int row);

/// Of a frame with rows above the picture, some files give the shape of the whole.
Rational aspect_below_rows(const PictureFormat& format);

/// Writes the luma of a line over its row. The subcarrier of a test signal has no place there.
void write_on_row(const VbiLine& line, const NewFrame& frame, const PictureFormat& format, int row);

/// Whether it is a composite signal, or pictures of 525 or 625 lines.
bool has_analogue_lines(const Stream& stream);
/// Throws a Refusal that tells how to get them.
void require_analogue_lines(const Stream& stream);

class Carrier {
public:
    /// Refuses all but composite signals, and pictures of 525 or 625 lines.
    explicit Carrier(const Setup& setup);

    [[nodiscard]] const analogue::Scanning& scanning() const { return *scanning_; }
    [[nodiscard]] const std::optional<analogue::Input>& composite() const { return composite_; }
    /// Only if it is not composite.
    [[nodiscard]] const PictureFormat& picture() const { return picture_; }

    /// Whether its pictures have rows above those of digital television, as 486, 512 and 608 have.
    [[nodiscard]] bool keeps_rows() const;

private:
    std::optional<analogue::Input> composite_;
    PictureFormat picture_;
    const analogue::Scanning* scanning_ = nullptr;
};

} // namespace bp::vbi
