// The inner loops that find the cell of each sample. All versions give the same results.
#pragma once

#include <array>
#include <cstdint>

namespace bp::scopes {

/// Kernels read and write whole blocks of this many samples, so their arrays must be padded.
inline constexpr int block = 16;

constexpr int whole_blocks(int count) {
    return (count + block - 1) / block * block;
}

/// One row of each plane.
using Rows = std::array<const std::uint16_t*, 3>;

/// From the three codes of a sample to a place along one axis, where cell n spans n to n + 1.
struct Projection {
    std::array<float, 3> gain{};
    float offset = 0;
    /// What falls outside the cells goes to the nearest.
    int cells = 1;

    [[nodiscard]] float place(const Rows& rows, int x) const {
        float sum = offset;
        for (std::size_t plane = 0; plane < 3; ++plane) {
            if (gain[plane] != 0) {
                sum += gain[plane] * static_cast<float>(rows[plane][x]);
            }
        }
        return sum;
    }
};

/// From the light of red, green and blue to a place on a chromaticity chart.
struct Chart {
    /// The light of each step of a component.
    const float* light = nullptr;
    /// The place in cells is the first two of these sums, each over the third.
    std::array<std::array<float, 3>, 3> gain{};
    int cells = 1;
};

/// Keeps the place of what has no light finite.
inline constexpr float least_light = 1e-9F;

using Steps = std::array<const std::int32_t*, 3>;

struct Kernels {
    /// out = base + stride x cell. Planes with no gain are not read, and `out` may be `base`.
    void (*project)(const Rows& rows, const Projection& projection, int stride,
                    const std::int32_t* base, int count, std::int32_t* out);
    /// out = the cell of the length of two places, among the cells of the first.
    void (*project_length)(const Rows& rows, const Projection& first, const Projection& second,
                           int count, std::int32_t* out);
    /// out = column + stride x row
    void (*project_light)(const Steps& steps, const Chart& chart, int stride, int count,
                          std::int32_t* out);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

} // namespace bp::scopes
