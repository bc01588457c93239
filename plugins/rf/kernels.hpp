// The inner loops of modulating and detecting. Rows need no alignment.
#pragma once

#include <array>

namespace bp::rf {

struct Kernels {
    /// out[n] = values[n] x gains[n]
    void (*weigh)(const float* values, const float* gains, int count, float* out);
    /// The lengths of `count` pairs of a real and an imaginary part.
    void (*magnitudes)(const float* pairs, int count, float* out);
    /// Adds a carrier of those phases, in turns, and amplitudes.
    void (*add_carrier)(const float* turns, const float* amplitudes, int count, float* real,
                        float* imaginary);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

/// Taylor's series of sin(2 pi x) / x in the square of x, highest power first. Up to a quarter of
/// a turn it is as good as a float.
inline constexpr std::array sine_series{-15.094643F, 42.058694F,  -76.705860F,
                                        81.605249F,  -41.341702F, 6.2831853F};

} // namespace bp::rf
