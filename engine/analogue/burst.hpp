// Regenerates the subcarrier of NTSC and PAL from the bursts of a frame.
#pragma once

#include "analogue/sync.hpp"

namespace bp::analogue {

/// It lies inside every variant of the burst.
inline constexpr Interval burst_time{5.95, 7.55};
/// Nothing should be on the tip of sync, so it shows the noise.
inline constexpr Interval quiet_time{1.5, 3.1};

struct Subcarrier {
    struct Line {
        /// wt at 0H.
        double phase = 0;
        int v_sign = 1;
    };

    [[nodiscard]] const Line& operator[](int line) const { return lines[line - 1]; }
    /// The phase at a time after a line's 0H.
    [[nodiscard]] double phase_at(int line, double microseconds) const {
        return (*this)[line].phase + (radians_per_us * microseconds);
    }

    std::vector<Line> lines;
    double radians_per_us = 0;
    /// Of each field's bursts, peak to peak. It is 0 where a colour killer would act.
    std::array<double, 2> field_millivolts{};
    /// The mean of those that are not.
    double burst_millivolts = 0;
};

Subcarrier find_subcarrier(const Run& chroma, const Sync& sync, const System& system);

struct ColourFrame {
    /// In the colour sequence, from 0.
    int place = 0;
    double sch_degrees = 0;
};

/// The place that leaves SC/H within 90 degrees.
ColourFrame colour_frame_of(const Subcarrier& subcarrier, const System& system);

/// Whether a burst of this size, after sync of that depth, turns the colour on.
constexpr bool wakes_colour(double burst_millivolts, double sync_depth) {
    return burst_millivolts > sync_depth / 8;
}

/// The lines of a field that always have a burst, or SECAM's carrier.
Lines colour_lines(const Scanning& scanning, int field);

} // namespace bp::analogue
