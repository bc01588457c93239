#include "signal/sound_resampler.hpp"

#include "signal/filter.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

namespace bp::signal {
namespace {

// 100 dB down from the lower Nyquist frequency upwards.
constexpr double cutoff = 0.952;
constexpr double lobes = 68;
constexpr double beta = 10.4;
/// Enough that weights between two phases can be interpolated.
constexpr double phases_in_a_lobe = 1024;

constexpr int partial_sums = 8;

/// Several sums at once, in a fixed order, so that it vectorises and yet gives the same bits.
float weighted_sum(const float* samples, std::span<const float> weights) {
    std::array<float, partial_sums> sums{};
    for (std::size_t tap = 0; tap < weights.size(); tap += partial_sums) {
        for (std::size_t lane = 0; lane < partial_sums; ++lane) {
            sums[lane] += samples[tap + lane] * weights[tap + lane];
        }
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

} // namespace

SoundResampler::SoundResampler(int from_rate, int to_rate)
    : from_rate_(from_rate), to_rate_(to_rate) {
    if (std::min(from_rate, to_rate) < lowest_rate || std::max(from_rate, to_rate) > highest_rate) {
        throw Refusal(fmt::format("sound cannot go from {} Hz to {} Hz; rates run from {} to {} Hz",
                                  from_rate, to_rate, lowest_rate, highest_rate));
    }
    const double lobe = std::max(1.0, static_cast<double>(from_rate) / to_rate) / cutoff;
    taps_ = round_up(2 * static_cast<int>(std::ceil(lobes * lobe)), partial_sums);
    // The usual pairs of rates meet only a few phases, and then those are held exactly.
    const int exact_phases = to_rate / std::gcd(from_rate, to_rate);
    phases_ = std::min(exact_phases, static_cast<int>(std::ceil(phases_in_a_lobe / lobe)));

    const int taps_before = (taps_ / 2) - 1;
    for (int phase = 0; phase <= phases_; ++phase) {
        const double centre = taps_before + (static_cast<double>(phase) / phases_);
        for (int tap = 0; tap < taps_; ++tap) {
            const double weight = kaiser_sinc((tap - centre) / lobe, lobes, beta) / lobe;
            weights_.push_back(static_cast<float>(weight));
        }
    }
}

std::int64_t SoundResampler::length_of(std::int64_t input_samples) const {
    return (Rational(to_rate_, from_rate_) * input_samples).round();
}

Span SoundResampler::input_for(Span output) const {
    const Rational step(from_rate_, to_rate_);
    return {(step * output.first).floor() - (taps_ / 2) + 1,
            (step * (output.end - 1)).floor() + (taps_ / 2) + 1};
}

void SoundResampler::run(Plane<const float> input, Span samples, Plane<float> output) const {
    // Places count 1 / to_rate_ of an input sample, from the one that the first output follows.
    const std::int64_t first_place =
        ((samples.first % to_rate_) + to_rate_) * from_rate_ % to_rate_;
    std::vector<float> between(taps_);
    for (int i = 0; i < samples.count(); ++i) {
        const std::int64_t place = first_place + (i * from_rate_);
        const std::int64_t phase = place % to_rate_ * phases_;
        std::span<const float> weights(&weights_[phase / to_rate_ * taps_], taps_);
        if (const std::int64_t rest = phase % to_rate_; rest != 0) {
            const float fraction = static_cast<float>(rest) / static_cast<float>(to_rate_);
            const float* next = weights.data() + taps_;
            for (int tap = 0; tap < taps_; ++tap) {
                between[tap] = weights[tap] + (fraction * (next[tap] - weights[tap]));
            }
            weights = between;
        }
        for (int channel = 0; channel < output.height; ++channel) {
            output.at(i, channel) =
                weighted_sum(input.row(channel).data() + (place / to_rate_), weights);
        }
    }
}

} // namespace bp::signal
