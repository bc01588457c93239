// The figures of VHS (IEC 60774-1) and S-VHS (IEC 60774-3). Frequencies are in MHz.
#pragma once

#include "analogue/system.hpp"

namespace bp::tape {

/// The edge of a filter.
struct Slope {
    double pass = 0;
    double stop = 0;

    [[nodiscard]] double gain(double mhz) const { return analogue::roll_off(mhz, pass, stop); }
};

struct Format {
    const char* title = "";
    double sync_tip = 0;
    double peak_white = 0;
    /// Where sync tip is 0 and peak white is 1.
    double dark_clip = 0;
    double white_clip = 0;

    // These are the deck's and the tape's, and so our own.
    Slope record_filter;
    Slope playback_filter;
    /// The tape's output falls in a straight line, to nothing here.
    double highest = 0;

    [[nodiscard]] constexpr double deviation() const { return peak_white - sync_tip; }
    [[nodiscard]] constexpr double frequency_of(double level) const {
        return sync_tip + (level * deviation());
    }
};

inline constexpr Format vhs_525{"VHS", 3.4, 4.4, -0.4, 1.6, {1.6, 3.8}, {2.6, 4.2}, 6.8};
inline constexpr Format vhs_625{"VHS", 3.8, 4.8, -0.4, 1.6, {1.6, 3.8}, {2.6, 4.2}, 7.2};
inline constexpr Format super_vhs{"S-VHS", 5.4, 7.0, -0.7, 2.1, {3.4, 6.2}, {4.6, 6.6}, 11};

/// Pre-emphasis starts to rise at this time constant, and levels out at so many times the gain.
inline constexpr double emphasis_us = 1.3;
inline constexpr double emphasis_gain = 5;

/// It keeps the FM's lower sidebands off the colour.
inline constexpr Slope fm_high_pass{1.6, 0.7};
/// Of the distance from the subcarrier, once in recording and once in playback.
inline constexpr Slope colour_filter{0.2, 0.8};
/// The amplitude of colour on the tape, where that of the FM is 1. A burst has about a tenth.
inline constexpr double colour_level_per_millivolt = 1 / 1500.0;

inline double colour_under_mhz(const analogue::System& system) {
    return (system.colour == analogue::Colour::pal ? 40.125 : 40) / system.scanning->line_us();
}

/// The right angles by which colour turns from line to line, on the track of each field.
constexpr int rotation_of(analogue::Colour colour, int field) {
    if (field == 1) {
        return -1;
    }
    return colour == analogue::Colour::pal ? 0 : 1;
}

/// After so many lines, the rotation has inverted the next track's colour.
constexpr int comb_lines(analogue::Colour colour) {
    return colour == analogue::Colour::pal ? 2 : 1;
}

/// At four samples a cycle, it is also an odd number of the subcarrier's half cycles.
inline int comb_samples(const analogue::System& system) {
    return comb_lines(system.colour) * system.row_samples();
}

} // namespace bp::tape
