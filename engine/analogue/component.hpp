// The voltages that analogue component video has by each convention.
#pragma once

#include "analogue/system.hpp"

namespace bp::analogue {

struct Convention {
    const char* title;
    Levels luma;
    /// Of Pb and Pr for 100% bars, peak to peak.
    double chroma_millivolts;
};

inline constexpr const char* convention_choices = "ebu|betacam|mii";

/// In the order of the choices. Betacam and MII are those of 525 lines. Sources differ on MII's
/// chroma; here it shrinks with luma, to 486 mV for 75% bars.
inline constexpr std::array conventions{
    Convention{"EBU", {300, 0, 700}, 700},
    Convention{"Betacam",
               {40 * millivolts_per_ire, setup_millivolts, 100 * millivolts_per_ire},
               700 / 0.75},
    Convention{"MII", {300, 52.5, 700}, 700 * 0.925}};

} // namespace bp::analogue
