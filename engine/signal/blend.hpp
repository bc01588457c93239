// Mixes two rows of samples.
#pragma once

#include <cstdint>

namespace bp::signal {

/// The weight at which only the second row is left.
inline constexpr int full_weight = 1 << 14;

/// Each result is the weighted mean, rounded to nearest. Rows need no alignment or padding.
struct BlendKernels {
    template <typename Sample>
    using Kernel = void (*)(const Sample* from, const Sample* to, int weight, int count,
                            Sample* result);

    Kernel<std::uint8_t> bytes;
    Kernel<std::uint16_t> words;
};

BlendKernels blend_kernels();
BlendKernels reference_blend_kernels();

template <typename Sample>
void blend_plainly(const Sample* from, const Sample* to, int weight, int count, Sample* result) {
    for (int x = 0; x < count; ++x) {
        const int sum = (from[x] * (full_weight - weight)) + (to[x] * weight);
        result[x] = static_cast<Sample>((sum + (full_weight / 2)) / full_weight);
    }
}

} // namespace bp::signal
