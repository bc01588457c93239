// The inner loops of analogue signal processing. Rows need no alignment.
#pragma once

#include <cstdint>

namespace bp::analogue {

/// Evenly spaced places among the samples of a row, with 32 bits after the point.
struct Walk {
    std::int64_t first = 0;
    std::int64_t step = 0;
};

/// Weights for each of `phases` + 1 places from one sample to the next. Taps come in fours.
struct Polyphase {
    static constexpr int phase_bits = 8;
    static constexpr int phases = 1 << phase_bits;

    const float* weights = nullptr;
    int taps = 0;

    [[nodiscard]] const float* weights_at(std::int64_t place) const {
        constexpr int shift = 32 - phase_bits;
        return weights + ((((place & 0xFFFF'FFFF) + (1 << (shift - 1))) >> shift) * taps);
    }
};

/// A convolution adds its taps in the order 0, 8, 16, ... 1, 9, 17, ..., so that a vector of
/// samples serves several taps once it is loaded.
inline constexpr int tap_stride = 8;

struct Kernels {
    /// out[i] = the sum over t of taps[t] x in[i + t]
    void (*convolve)(const float* in, const float* taps, int tap_count, int count, float* out);
    /// The same for each place of a walk, with the weights of its phase.
    void (*interpolate)(const float* in, const Polyphase& filter, Walk walk, int count, float* out);
    /// out[i] = the sum over r of weights[r] x rows[r][i]
    void (*mix)(const float* const* rows, const float* weights, int row_count, int count,
                float* out);
    /// White noise with a variance of 1. Sample n depends only on `seed` + n.
    void (*noise)(std::uint32_t seed, int count, float* out);
    /// Rounds, and clips to the range. True if any sample was clipped.
    bool (*narrow)(const float* in, float gain, int count, std::int16_t* out);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

/// The noise is the sum of the four bytes of a hash.
namespace noise_hash {
inline constexpr std::uint32_t first_factor = 0x7FEB352D;
inline constexpr std::uint32_t second_factor = 0x846CA68B;
inline constexpr float mean = 510;
inline constexpr float scale = 1 / 147.8F;
} // namespace noise_hash

} // namespace bp::analogue
