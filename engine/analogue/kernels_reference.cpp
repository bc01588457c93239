#include "analogue/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bp::analogue {
namespace {

void convolve(const float* in, const float* taps, int tap_count, int count, float* out) {
    for (int x = 0; x < count; ++x) {
        float sum = 0;
        for (int first = 0; first < tap_stride; ++first) {
            for (int tap = first; tap < tap_count; tap += tap_stride) {
                sum += taps[tap] * in[x + tap];
            }
        }
        out[x] = sum;
    }
}

void interpolate(const float* in, const Polyphase& filter, Walk walk, int count, float* out) {
    for (int x = 0; x < count; ++x) {
        const std::int64_t place = walk.first + (x * walk.step);
        const float* weights = filter.weights_at(place);
        std::array<float, 4> sums{};
        for (int tap = 0; tap < filter.taps; ++tap) {
            sums[tap % 4] += weights[tap] * in[(place >> 32) + tap];
        }
        out[x] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
}

void mix(const float* const* rows, const float* weights, int row_count, int count, float* out) {
    for (int x = 0; x < count; ++x) {
        float sum = 0;
        for (int row = 0; row < row_count; ++row) {
            sum += weights[row] * rows[row][x];
        }
        out[x] = sum;
    }
}

void noise(std::uint32_t seed, int count, float* out) {
    for (int x = 0; x < count; ++x) {
        std::uint32_t hash = seed + x;
        hash = (hash ^ (hash >> 16)) * noise_hash::first_factor;
        hash = (hash ^ (hash >> 15)) * noise_hash::second_factor;
        hash ^= hash >> 16;
        const auto sum = (hash & 255) + ((hash >> 8) & 255) + ((hash >> 16) & 255) + (hash >> 24);
        out[x] = (static_cast<float>(sum) - noise_hash::mean) * noise_hash::scale;
    }
}

bool narrow(const float* in, float gain, int count, std::int16_t* out) {
    bool has_clipped = false;
    for (int x = 0; x < count; ++x) {
        const float code = std::clamp(in[x] * gain, -32768.0F, 32767.0F);
        has_clipped = has_clipped || code != in[x] * gain;
        out[x] = static_cast<std::int16_t>(std::nearbyint(code));
    }
    return has_clipped;
}

} // namespace

Kernels reference_kernels() {
    return {convolve, interpolate, mix, noise, narrow};
}

} // namespace bp::analogue
