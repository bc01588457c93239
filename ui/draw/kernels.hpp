// The inner loops of the painters. None fuses a multiply with an add, so all give the same bits.
#pragma once

#include "draw/footprints.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace bp::draw {

/// Kernels work on whole blocks of this many samples or pixels; every `count` is a multiple of it.
inline constexpr int block = 16;

constexpr int whole_blocks(int count) {
    return (count + block - 1) / block * block;
}

/// Footprints of equal length, ordered by block, then tap, then pixel within the block.
struct ColumnTaps {
    int count = 0;
    int taps = 0;
    std::vector<std::int32_t> indices;
    std::vector<float> weights;
};

/// For each of R, G and B from 0 to 255: three gains and an offset.
using DisplayMatrix = std::array<std::array<float, 4>, 3>;

/// How the mean count of the cells under a pixel becomes light.
struct Phosphor {
    std::array<float, 3> colour{};
    float per_full_count = 1;
    float cells_per_pixel = 1;

    /// The brightness of a single hit, however many others there are.
    static constexpr float least_glow = 0.11F;
    /// How far the densest trace goes towards white.
    static constexpr float whitening = 0.6F;
};

struct Kernels {
    template <typename Sample>
    using BlendRows = void (*)(const Sample* first_row, std::ptrdiff_t stride,
                               std::span<const Tap> rows, int count, float* out);

    BlendRows<std::uint8_t> blend_rows_8;
    BlendRows<std::uint16_t> blend_rows_16;
    void (*blend_columns)(const float* row, const ColumnTaps& columns, float* out);
    void (*pack_colours)(const std::array<const float*, 3>& planes, const DisplayMatrix& matrix,
                         int count, std::uint32_t* out);
    /// Lays a trace over the pixels, leaving those with no density as they are.
    void (*add_trace)(const float* density, const Phosphor& phosphor, int count,
                      std::uint32_t* pixels);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

} // namespace bp::draw
