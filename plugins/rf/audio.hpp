// What the two ends of the sound channel share. A sample depends only on its own number, so that
// any run of sound can be made first.
#pragma once

#include "analogue/filters.hpp"
#include "signal/sound_resampler.hpp"

#include <cstdint>
#include <vector>

namespace bp::rf {

inline constexpr int audio_rate = 48'000;
/// Of the sound carrier's phase and size. A frame of either raster has a whole number of these.
inline constexpr int carrier_rate = 480'000;

/// Some of a track's samples.
struct Track {
    std::int64_t first = 0;
    std::vector<float> samples;
};

constexpr Span widened(Span span, std::int64_t reach) {
    return {span.first - reach, span.end + reach};
}

/// Passes the 15 kHz of television sound, times a response that takes hertz.
analogue::Fir audio_filter(const analogue::Fir::Response& response);

/// 1 + j w t
std::complex<double> emphasis(double microseconds, double hertz);

/// The result is shorter by the filter's reach at each end.
Track filtered(const Track& track, const analogue::Fir& filter);

/// The track must hold resampler.input_for(wanted).
Track resampled(const Track& track, const signal::SoundResampler& resampler, Span wanted);

/// Running sums are kept in whole numbers, so that it does not matter where they start.
using Exact = std::vector<std::int64_t>;
inline constexpr float exact_unit = 1 << 24;
inline constexpr int drift_reach = 3600;

Exact exact(const std::vector<float>& samples);

/// What lies below hearing: from 17 Hz up, 1% at most. It is shorter by drift_reach at each end.
Exact drift_of(Exact values);

} // namespace bp::rf
