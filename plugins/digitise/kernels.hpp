// The inner loops of sampling and quantising. Rows need no alignment.
#pragma once

#include "analogue/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bp::digitise {

using analogue::Walk;

inline constexpr int tap_block = 8;

/// Weights for each of `phases` + 1 places from one sample to the next, in whole blocks. Between
/// two places they are blended: the nearest alone, as in analogue::Polyphase, leaves errors of
/// 0.5%.
struct Bank {
    const float* weights = nullptr;
    int taps = 0;
    int phases = 1;

    struct Phase {
        const float* weights;
        /// Of the next phase.
        float share;
    };

    [[nodiscard]] Phase phase_at(std::int64_t place) const {
        constexpr std::int64_t fraction = 0xFFFF'FFFF;
        const std::int64_t phase = (place & fraction) * phases;
        return {weights + ((phase >> 32) * taps), static_cast<float>(phase & fraction) * 0x1p-32F};
    }
};

/// The steps are counted from 0, and a level goes to the middle of the one that it is in.
struct Stairs {
    /// From a level to steps.
    float gain = 1;
    float offset = 0;
    /// White would be alone in a step of its own, so from that step's edge up to this place, a
    /// level counts to the step below.
    float white_edge = 0;
    float white_end = 0;
    /// The widths of two rectangular dithers, in steps.
    std::array<float, 2> dithers{};
};

struct Kernels {
    /// out[i] = the sum over t of the weights of place i of the walk x in[its whole part + t]
    void (*resample)(const float* in, const Bank& bank, Walk walk, int count, float* out);
    /// The dither of sample n depends only on `seed` + n.
    void (*quantise)(const Stairs& stairs, std::uint32_t seed, int count, float* levels);
};

/// The fastest that this processor runs.
Kernels kernels();

inline float total_of(const std::array<float, tap_block>& sums) {
    return ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
           ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

inline void resample_plainly(const float* in, const Bank& bank, Walk walk, int count, float* out) {
    for (int index = 0; index < count; ++index) {
        const std::int64_t place = walk.first + (index * walk.step);
        const auto [weights, share] = bank.phase_at(place);
        std::array<float, tap_block> early{};
        std::array<float, tap_block> late{};
        for (int tap = 0; tap < bank.taps; ++tap) {
            const float sample = in[(place >> 32) + tap];
            early[tap % tap_block] += weights[tap] * sample;
            late[tap % tap_block] += weights[bank.taps + tap] * sample;
        }
        for (int lane = 0; lane < tap_block; ++lane) {
            early[lane] += (late[lane] - early[lane]) * share;
        }
        out[index] = total_of(early);
    }
}

inline std::uint32_t scrambled(std::uint32_t bits) {
    bits = (bits ^ (bits >> 16)) * analogue::noise_hash::first_factor;
    bits = (bits ^ (bits >> 15)) * analogue::noise_hash::second_factor;
    return bits ^ (bits >> 16);
}

/// Each half of a hash is one dither, from -0.5 to 0.5.
inline constexpr float dither_middle = 32767.5F;
inline constexpr float dither_scale = 0x1p-16F;

inline void quantise_plainly(const Stairs& stairs, std::uint32_t seed, int count, float* levels) {
    const float per_step = 1 / stairs.gain;
    for (int x = 0; x < count; ++x) {
        const std::uint32_t hash = scrambled(seed + static_cast<std::uint32_t>(x));
        const float first = (static_cast<float>(hash >> 16) - dither_middle) * dither_scale;
        const float second = (static_cast<float>(hash & 0xFFFF) - dither_middle) * dither_scale;
        const float dither = (first * stairs.dithers[0]) + (second * stairs.dithers[1]);
        const float place = (levels[x] * stairs.gain) + stairs.offset + dither;
        const bool is_white = place >= stairs.white_edge && place < stairs.white_end;
        const float step = is_white ? stairs.white_edge - 1 : std::floor(place);
        levels[x] = (step + (0.5F - stairs.offset)) * per_step;
    }
}

} // namespace bp::digitise
