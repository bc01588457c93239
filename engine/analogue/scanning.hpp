// The two rasters of analogue television (SMPTE 170M, ITU-R BT.1700). Lines count from 1, and
// times are microseconds after 0H, the middle of the falling edge of line sync.
#pragma once

#include <backporch/formats.hpp>

#include <optional>

namespace bp::analogue {

struct Interval {
    double from = 0;
    double to = 0;

    [[nodiscard]] constexpr double middle() const { return (from + to) / 2; }
    [[nodiscard]] constexpr double length() const { return to - from; }
};

enum class Pulse { none, line, equalising, broad };

/// Both ends are included.
struct Lines {
    int first = 0;
    int last = 0;

    [[nodiscard]] constexpr bool contains(int line) const { return line >= first && line <= last; }
    [[nodiscard]] constexpr int count() const { return last - first + 1; }
};

inline constexpr double sync_us = 4.7;
/// Of ITU-R BT.601.
inline constexpr double digital_samples_per_us = 13.5;
inline constexpr int digital_width = 720;

struct Scanning {
    int lines = 0;
    Rational rate;
    /// Those with picture on them, for the fields in order of time.
    std::array<Lines, 2> fields{};
    /// The field whose first line is the top row.
    int top_field = 0;
    Interval picture;
    /// From the start of the top half line to the end of the bottom one.
    Interval halves;
    /// Field sync, in half lines: where each field's broad pulses start, and how many there are.
    std::array<int, 2> first_broad{};
    int broad_pulses = 0;
    double equalising_us = 0;
    /// From 10% to 90%.
    double sync_rise_us = 0;
    double blanking_rise_us = 0;
    /// Samples at 13.5 MHz from 0H to the digital line.
    int digital_start = 0;

    [[nodiscard]] double line_us() const { return 1e6 / rate.to_double() / lines; }
    [[nodiscard]] int rows() const { return 2 * fields[0].count(); }
    /// `half` is 0 at 0H and 1 at mid-line.
    [[nodiscard]] Pulse pulse(int line, int half) const;
    [[nodiscard]] double width_us(Pulse pulse) const;
    /// 0 or 1, in order of time.
    [[nodiscard]] int field_of(int line) const { return line > (lines + 1) / 2 ? 1 : 0; }
    [[nodiscard]] int line_of(int row) const;
    [[nodiscard]] std::optional<int> row_of(int line) const;
    /// Of a line that has a row.
    [[nodiscard]] Interval picture_on(int line) const;
    /// 720 samples of 10-bit 4:2:2.
    [[nodiscard]] PictureFormat digital_picture() const;
};

inline constexpr Scanning scanning_625{.lines = 625,
                                       .rate = 25,
                                       .fields = {{{23, 310}, {336, 623}}},
                                       .top_field = 0,
                                       .picture = {10.5, 62.5},
                                       .halves = {42.5, 30.5},
                                       .first_broad = {0, 625},
                                       .broad_pulses = 5,
                                       .equalising_us = 2.35,
                                       .sync_rise_us = 0.2,
                                       .blanking_rise_us = 0.3,
                                       .digital_start = 132};

inline constexpr Scanning scanning_525{.lines = 525,
                                       .rate = {30000, 1001},
                                       .fields = {{{21, 263}, {283, 525}}},
                                       .top_field = 1,
                                       .picture = {9.2, 62.06},
                                       .halves = {41.0, 30.28},
                                       .first_broad = {6, 531},
                                       .broad_pulses = 6,
                                       .equalising_us = 2.3,
                                       .sync_rise_us = 0.14,
                                       .blanking_rise_us = 0.14,
                                       .digital_start = 122};

/// How far an edge() reaches on each side of its middle.
constexpr double edge_reach(double rise) {
    return rise / 0.5903 / 2;
}

/// A raised-cosine step from 0 to 1 that is half-way at 0, and takes `rise` from 10% to 90%.
constexpr double edge(double time, double rise) {
    const double x = std::clamp(time / edge_reach(rise), -1.0, 1.0);
    const double square = x * x;
    // sin(x pi / 2), to a millionth.
    const double sine =
        x * (1.570791 + (square * (-0.645893 + (square * (0.079434 - (square * 0.004332))))));
    return (1 + sine) / 2;
}

} // namespace bp::analogue
