// A compressed macroblock once its codes are read, and its samples.
#pragma once

#include "dif/places.hpp"
#include "dv100/video/tables.hpp"

#include <backporch/frame.hpp>

namespace bp::dv100 {

/// Eight of something for each row of each block, with the blocks side by side, so that a vector
/// takes a row of several.
template <typename Item> struct alignas(64) Rows : std::array<Item, 8 * macroblock_blocks * 8> {
    static constexpr int index_of(int row, int block, int column) {
        return (64 * row) + (8 * block) + column;
    }
};

/// Its rows are horizontal frequencies, which saves the inverse DCT a transposition.
using Spectrum = Rows<std::int16_t>;
using Tile = Rows<std::uint8_t>;

/// For each place in the order of coding, its index in a Spectrum, for block 0.
inline constexpr std::array<std::uint16_t, coefficients> spectrum_scan = [] {
    std::array<std::uint16_t, coefficients> order{};
    for (int place = 0; place < coefficients; ++place) {
        order.at(place) = static_cast<std::uint16_t>(
            Spectrum::index_of(scan.at(place) % 8, 0, scan.at(place) / 8));
    }
    return order;
}();

struct Macroblock {
    /// The places of the DCs hold zeros.
    Spectrum levels{};
    std::array<std::int16_t, macroblock_blocks> dc{};
    std::array<std::int16_t, macroblock_blocks> steps{};
    bool by_fields = false;

    friend bool operator==(const Macroblock&, const Macroblock&) = default;
};

using Macroblocks = std::array<Macroblock, dif::segment_macroblocks>;

/// The twelve bits that open an area.
struct BlockHeader {
    int dc = 0;
    /// Only that of block 0 counts.
    bool by_fields = true;
    int block_class = 0;

    static constexpr BlockHeader of(const std::uint8_t* area) {
        const auto bits = static_cast<std::int16_t>((area[0] << 8) | area[1]);
        return {bits >> 7, (bits & 0x40) != 0, (bits >> 4) & 3};
    }

    [[nodiscard]] constexpr std::uint32_t bits() const {
        return ((dc & 0x1FF) << 3) | (by_fields ? 4 : 0) | block_class;
    }
};

constexpr int quantiser_of(const std::uint8_t* video_block) {
    return video_block[3] & 0x0F;
}

/// Y', Cb and Cr.
template <typename Sample> using Planes = std::array<Plane<Sample>, 3>;

/// A macroblock as 16 rows. In the bottom strip, the lower eight lie to the right of the upper.
template <typename Sample> struct Halves {
    Sample* upper = nullptr;
    Sample* lower = nullptr;

    static Halves of(const Planes<Sample>& planes, int plane, const dif::Place& place) {
        const int shift = plane == 0 ? 0 : 1;
        Sample* const upper = &planes[plane].at(place.x >> shift, place.y);
        return {upper, upper + (place.height == 16 ? 8 * planes[plane].stride : 16 >> shift)};
    }
};

} // namespace bp::dv100
