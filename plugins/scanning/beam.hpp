// Where a beam is at each moment of a frame. Time counts in lines from the first field's start,
// and places are shares of the picture's width and height.
#pragma once

#include "analogue/scanning.hpp"
#include "lettering/sheet.hpp"

#include <algorithm>
#include <cmath>

namespace bp::scanning {

using lettering::Point;

/// The share of a line's time that has picture. Blanking is in the proportions of 625 lines.
inline constexpr double active_line = analogue::scanning_625.picture.length() / 64;

class Beam {
public:
    Beam(int lines, Scan scan)
        : lines_(lines), fields_(scan == Scan::progressive ? 1 : 2),
          first_phase_(scan == Scan::top_first ? 0.5 : 0) {
        const double with_blanking = lines * 625.0 / 576;
        // Interlace is nothing but an odd number of lines in the time of two fields.
        all_lines_ = fields_ == 2 ? std::max(static_cast<int>(with_blanking), lines + 2) | 1
                                  : static_cast<int>(std::lround(with_blanking));
    }

    /// Those that are seen, in all fields.
    [[nodiscard]] int lines() const { return lines_; }
    [[nodiscard]] int fields() const { return fields_; }
    [[nodiscard]] double frame_time() const { return all_lines_; }
    [[nodiscard]] double start_of(int field) const { return field * frame_time() / fields_; }
    /// How long the way down takes.
    [[nodiscard]] double descent() const { return static_cast<double>(lines_) / fields_; }

    /// The end of the frame belongs to its last field.
    [[nodiscard]] int field_at(double time) const {
        return std::min(static_cast<int>(time / start_of(1)), fields_ - 1);
    }

    /// When the line that is under way left the left edge. The top field starts in mid-line.
    [[nodiscard]] double line_start(double time) const {
        return std::floor(time + first_phase_) - first_phase_;
    }

    [[nodiscard]] bool is_lit(double time) const {
        return time - line_start(time) <= active_line &&
               time - start_of(field_at(time)) <= descent();
    }

    /// Both deflections are sawteeth that never stop.
    [[nodiscard]] Point place(double time) const {
        return {sawtooth(time - line_start(time), active_line, 1),
                sawtooth(time - start_of(field_at(time)), descent(), start_of(1))};
    }

private:
    static double sawtooth(double time, double rise, double period) {
        return time <= rise ? time / rise : (period - time) / (period - rise);
    }

    int lines_;
    int fields_;
    double first_phase_;
    int all_lines_ = 0;
};

} // namespace bp::scanning
