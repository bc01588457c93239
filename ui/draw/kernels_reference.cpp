#include "draw/kernels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::draw {
namespace {

template <typename Sample>
void blend_rows(const Sample* first_row, std::ptrdiff_t stride, std::span<const Tap> rows,
                int count, float* out) {
    for (int x = 0; x < count; ++x) {
        out[x] = 0;
        for (const Tap& row : rows) {
            out[x] += static_cast<float>(first_row[(row.index * stride) + x]) * row.weight;
        }
    }
}

void blend_columns(const float* row, const ColumnTaps& columns, float* out) {
    for (int x = 0; x < columns.count; ++x) {
        out[x] = 0;
        for (int tap = 0; tap < columns.taps; ++tap) {
            const int at = (((x / block * columns.taps) + tap) * block) + (x % block);
            out[x] += row[columns.indices[at]] * columns.weights[at];
        }
    }
}

std::uint32_t to_byte(float value) {
    return static_cast<std::uint32_t>(std::floor(std::clamp(value, 0.0F, 255.0F) + 0.5F));
}

void pack_colours(const std::array<const float*, 3>& planes, const DisplayMatrix& matrix, int count,
                  std::uint32_t* out) {
    for (int x = 0; x < count; ++x) {
        out[x] = 0xFF;
        for (const auto& gains : matrix) {
            const float value = (planes[0][x] * gains[0]) + (planes[1][x] * gains[1]) +
                                (planes[2][x] * gains[2]) + gains[3];
            out[x] = (out[x] << 8) | to_byte(value);
        }
    }
}

void add_trace(const float* density, const Phosphor& phosphor, int count, std::uint32_t* pixels) {
    for (int x = 0; x < count; ++x) {
        const float exposure = density[x] * phosphor.per_full_count;
        const float heat = exposure / (exposure + 1);
        const float presence = std::min(density[x] * phosphor.cells_per_pixel, 1.0F);
        const float cover =
            (presence * Phosphor::least_glow) + (std::sqrt(heat) * (1 - Phosphor::least_glow));
        const float whiteness = heat * heat * Phosphor::whitening;

        std::uint32_t pixel = 0xFF;
        for (int channel = 0; channel < 3; ++channel) {
            const float own = phosphor.colour[channel];
            const float light = own + ((255 - own) * whiteness);
            const auto under = static_cast<float>((pixels[x] >> (16 - (8 * channel))) & 0xFF);
            pixel = (pixel << 8) | to_byte(under + ((light - under) * cover));
        }
        pixels[x] = pixel;
    }
}

} // namespace

Kernels reference_kernels() {
    return {blend_rows<std::uint8_t>, blend_rows<std::uint16_t>, blend_columns, pack_colours,
            add_trace};
}

} // namespace bp::draw
