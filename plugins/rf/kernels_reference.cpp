#include "rf/kernels.hpp"

#include <cmath>
#include <cstddef>

namespace bp::rf {
namespace {

void weigh(const float* values, const float* gains, int count, float* out) {
    for (int n = 0; n < count; ++n) {
        out[n] = values[n] * gains[n];
    }
}

void magnitudes(const float* pairs, int count, float* out) {
    for (std::ptrdiff_t n = 0; n < count; ++n) {
        const float real = pairs[2 * n];
        const float imaginary = pairs[(2 * n) + 1];
        out[n] = std::sqrt((real * real) + (imaginary * imaginary));
    }
}

float cosine(float turns) {
    const float x = 0.25F - std::abs(turns - std::nearbyint(turns));
    float sum = 0;
    for (const float term : sine_series) {
        sum = (sum * (x * x)) + term;
    }
    return sum * x;
}

void add_carrier(const float* turns, const float* amplitudes, int count, float* real,
                 float* imaginary) {
    for (int n = 0; n < count; ++n) {
        real[n] += amplitudes[n] * cosine(turns[n]);
        imaginary[n] += amplitudes[n] * cosine(turns[n] - 0.25F);
    }
}

} // namespace

Kernels reference_kernels() {
    return {weigh, magnitudes, add_carrier};
}

} // namespace bp::rf
