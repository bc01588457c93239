#include "rf/audio.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace bp::rf {

analogue::Fir audio_filter(const analogue::Fir::Response& response) {
    constexpr double reach_us = 1500;
    return {[&](double mhz) {
                return response(mhz * 1e6) * analogue::roll_off(mhz * 1e6, 15'200, 18'000);
            },
            audio_rate / 1e6, reach_us};
}

std::complex<double> emphasis(double microseconds, double hertz) {
    return {1, 2 * std::numbers::pi * hertz * microseconds / 1e6};
}

Track filtered(const Track& track, const analogue::Fir& filter) {
    const std::ptrdiff_t reach = filter.reach();
    Track result{track.first + reach, std::vector<float>(std::ssize(track.samples) - (2 * reach))};
    filter.run(track.samples.data() + reach, result.samples);
    return result;
}

Track resampled(const Track& track, const signal::SoundResampler& resampler, Span wanted) {
    const Span read = resampler.input_for(wanted);
    Track result{wanted.first, std::vector<float>(wanted.count())};
    resampler.run(
        {track.samples.data() + (read.first - track.first), 0, static_cast<int>(read.count()), 1},
        wanted, {result.samples.data(), 0, static_cast<int>(wanted.count()), 1});
    return result;
}

Exact exact(const std::vector<float>& samples) {
    Exact values(samples.size());
    std::ranges::transform(samples, values.begin(),
                           [](float sample) { return std::llround(sample * exact_unit); });
    return values;
}

Exact drift_of(Exact values) {
    constexpr int passes = 3;
    constexpr std::int64_t length = (2 * drift_reach / passes) + 1;
    for (int pass = 0; pass < passes; ++pass) {
        Exact sums(values.size() + 1);
        std::partial_sum(values.begin(), values.end(), sums.begin() + 1);
        values.resize(sums.size() - length);
        for (std::size_t n = 0; n < values.size(); ++n) {
            // Rounding down treats all offsets alike, which rounding towards 0 does not.
            const std::int64_t sum = sums[n + length] - sums[n];
            values[n] = (sum / length) - (sum % length < 0 ? 1 : 0);
        }
    }
    return values;
}

} // namespace bp::rf
