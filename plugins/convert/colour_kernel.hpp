// Takes rows of 4:4:4 samples through linear light to other primaries and another curve.
#pragma once

#include "signal/mixing.hpp"

#include <array>
#include <cstdint>

namespace bp::convert {

struct ColourPlan {
    /// Light further outside the gamut than this counts as clipped, and not as rounding.
    static constexpr float clip_tolerance = 0.01F;

    signal::ColourMix codes_to_levels{};
    /// By the square root of the level. In roots, the curves are smooth even at black.
    signal::CurveTable<2> light;
    signal::ColourMix light_to_light{};
    /// By the fourth root of the light.
    signal::CurveTable<2> level;
    signal::ColourMix levels_to_codes{};
    float lowest_code = 0;
    float highest_code = 0;
};

using ColourRows = std::array<std::uint16_t*, 3>;

/// Works in place, and gives the number of samples that were clipped. Light is held between black
/// and white, or as far beyond them as the sample was before. Rows need no alignment or padding.
int convert_colours(const ColourPlan& plan, const ColourRows& rows, int count);
int convert_colours_plainly(const ColourPlan& plan, const ColourRows& rows, int count);

} // namespace bp::convert
