#include "tape/kernels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::tape {
namespace {

float odd_polynomial(const OddTerms& terms, float x) {
    float sum = 0;
    for (const float term : terms) {
        sum = (sum * (x * x)) + term;
    }
    return sum * x;
}

float sine_of(std::uint32_t phase) {
    const float angle = static_cast<float>(static_cast<std::int32_t>(phase)) * radians_per_step;
    const float acute = std::min(std::abs(angle), half_turn_radians - std::abs(angle));
    return std::copysign(odd_polynomial(sine_terms, acute), angle);
}

void phasors(const std::uint32_t* phases, int count, float* real, float* imaginary) {
    for (int at = 0; at < count; ++at) {
        real[at] = sine_of(phases[at] + quarter_turn);
        imaginary[at] = sine_of(phases[at]);
    }
}

void discriminate(const float* real, const float* imaginary, int count, float* turns) {
    for (int at = 0; at < count; ++at) {
        const float x = (real[at] * real[at - 1]) + (imaginary[at] * imaginary[at - 1]);
        const float y = (imaginary[at] * real[at - 1]) - (real[at] * imaginary[at - 1]);
        const float ratio =
            std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), least_size});
        const float octant = odd_polynomial(arctangent_terms, ratio) * turns_per_radian;
        const float quadrant = std::abs(y) > std::abs(x) ? 0.25F - octant : octant;
        turns[at] = std::copysign(x < 0 ? 0.5F - quadrant : quadrant, y);
    }
}

} // namespace

Kernels reference_kernels() {
    return {phasors, discriminate};
}

} // namespace bp::tape
