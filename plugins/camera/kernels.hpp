// The inner loops, on rows of levels. Rows need no alignment or padding.
#pragma once

#include "signal/mixing.hpp"

#include <array>
#include <span>

namespace bp::camera {

/// The way of one sample through the camera.
struct Plan {
    using Table = signal::CurveTable<4>;

    /// Light further below black than this counts as clipped, and not as rounding.
    static constexpr float clip_tolerance = 0.01F;

    signal::ColourMix to_rgb{};
    /// By the level.
    Table light;
    /// Exposure, white balance and matrix.
    signal::ColourMix grade{};
    /// The black clip lies at this many times the sample's least light, if that is negative.
    float most_gain = 1;
    float knee_light = 1;
    float knee_slope = 1;
    /// By the fourth root of the light, in which a power is smooth even at black.
    Table level;
    float white_clip = 0;
    signal::ColourMix from_rgb{};
};

using Rows = std::array<float*, 3>;

struct Term {
    const float* row;
    float weight;
};

/// Works in place, and gives the number of samples that were clipped at black.
int grade(const Plan& plan, const Rows& rows, int count);
int grade_plainly(const Plan& plan, const Rows& rows, int count);

/// The sum of the offset and the weighted rows. The result may be one of them.
void weigh(std::span<const Term> terms, float offset, std::span<float> result);
/// From the sample `first` on.
void weigh_plainly(std::span<const Term> terms, float offset, std::span<float> result,
                   std::size_t first = 0);

} // namespace bp::camera
