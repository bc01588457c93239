// Measurements of sound.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <span>

namespace bp::test {

/// The peak amplitude at one frequency, of which the samples should hold whole cycles.
inline double amplitude_at(std::span<const float> samples, double hertz, int rate) {
    std::complex<double> sum;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        sum += std::polar(1.0, 2 * std::numbers::pi * hertz * static_cast<double>(i) / rate) *
               double{samples[i]};
    }
    return 2 * std::abs(sum) / static_cast<double>(samples.size());
}

/// When the level first reaches half its peak, in seconds.
inline double onset_of(std::span<const float> samples, int rate) {
    const float peak = std::ranges::max(samples);
    const auto loud =
        std::ranges::find_if(samples, [peak](float each) { return std::abs(each) > peak / 2; });
    return static_cast<double>(loud - samples.begin()) / rate;
}

/// What channels 1 to 8 of the standard test clips carry, at an amplitude of 0.1.
inline constexpr std::array clip_tones{300, 500, 700, 1100, 1300, 1700, 1900, 2300};

} // namespace bp::test
