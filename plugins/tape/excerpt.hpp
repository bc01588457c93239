// The side data that `tape` leaves for its scope: some lines of the last generation's tape.
#pragma once

#include <backporch/frame.hpp>

namespace bp::tape {

struct Excerpt {
    static constexpr const char* record_id = "backporch.tape-excerpt/1";
    static constexpr std::uint32_t side_flags = 0;

    /// An array of floats from 0H of the first line: what the head reads, FM and colour together.
    /// A carrier in the middle of the deviation has an amplitude of 1.
    static constexpr const char* wave_id = "backporch.tape-wave/1";
    /// The same for the modulator's frequency in MHz, along the first line alone.
    static constexpr const char* drive_id = "backporch.tape-drive/1";

    FixedText<16> format;
    std::int32_t first_line = 0;
    std::int32_t last_line = 0;
    double samples_per_us = 0;
    double colour_under_mhz = 0;
    double sync_tip_mhz = 0;
    double peak_white_mhz = 0;
    double dark_clip_mhz = 0;
    double white_clip_mhz = 0;
};

} // namespace bp::tape
