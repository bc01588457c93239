// The fixed numbers of ITU-R BT.1620, 4.2 to 4.6.
#pragma once

#include "dif/system.hpp"

#include <array>

namespace bp::dv100 {

/// Y0 to Y3, Cr0, Cr1, Cb0 and Cb1.
inline constexpr int macroblock_blocks = 8;
inline constexpr int luma_blocks = 4;
inline constexpr int segment_blocks = macroblock_blocks * dif::segment_macroblocks;
inline constexpr int segment_bytes = dif::block_bytes * dif::segment_macroblocks;
inline constexpr int coefficients = 64;

/// DC, mode and class.
inline constexpr int header_bits = 12;
inline constexpr std::array<int, macroblock_blocks> area_starts{4, 14, 24, 34, 44, 54, 64, 72};
inline constexpr std::array<int, macroblock_blocks> area_bits{80, 80, 80, 80, 80, 80, 64, 64};
/// For AC codes and EOBs.
inline constexpr int segment_code_bits = 2560;

inline constexpr int most_level = 255;
inline constexpr int most_dc = 255;
/// A weighted coefficient has twelve bits (4.3.2).
inline constexpr int most_coefficient = 2047;

/// Table 26, with the pairs that it leaves empty filled in by its rule.
constexpr int step_of(int quantiser, int block_class) {
    constexpr std::array bases{1, 1, 2, 3, 4, 5, 6, 7, 8, 16, 18, 20, 22, 24, 28, 52};
    return bases[quantiser] << block_class;
}

constexpr bool is_in_table_26(int quantiser, int block_class) {
    constexpr std::array classes{0, 4, 3, 3, 2, 2, 2, 2, 1, 3, 3, 3, 3, 3, 3, 2};
    return block_class < classes.at(quantiser);
}

/// Figure 36: for each place in the order of coding, 8 x vertical + horizontal frequency.
inline constexpr std::array<std::uint8_t, coefficients> scan = [] {
    std::array<std::uint8_t, coefficients> order{};
    int place = 0;
    for (int diagonal = 0; diagonal < 15; ++diagonal) {
        for (int turn = 0; turn <= diagonal; ++turn) {
            const int down = diagonal % 2 == 1 ? turn : diagonal - turn;
            if (const int across = diagonal - down; down < 8 && across < 8) {
                order.at(place++) = static_cast<std::uint8_t>((8 * down) + across);
            }
        }
    }
    return order;
}();

/// Rows are vertical frequencies. A coefficient is level x step x weight / 32.
using WeightMatrix = std::array<std::int16_t, coefficients>;

struct Weights {
    WeightMatrix luma;
    WeightMatrix chroma;

    [[nodiscard]] const WeightMatrix& of_block(int block) const {
        return block < luma_blocks ? luma : chroma;
    }
};

const Weights& weights_of(const dif::System& system);

} // namespace bp::dv100
