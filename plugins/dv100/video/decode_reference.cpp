#include "dv100/video/decode_kernels.hpp"
#include "dv100/video/segment_reader.hpp"
#include "dv100/video/transform.hpp"

#include <algorithm>

namespace bp::dv100 {
namespace {

using Line = std::array<std::int16_t, 8>;

bool read(const std::uint8_t* blocks, Macroblocks& macroblocks) {
    const SegmentReading reading =
        read_segment({blocks, segment_bytes}, dif::segment_macroblocks, macroblocks);
    return std::ranges::none_of(reading, [](const MacroblockReading& each) {
        return std::ranges::count(each, BlockReading::End::overrun, &BlockReading::end) > 0;
    });
}

Line inverse(const Line& in) {
    const int sum = times(in[0], cos_4) + times(in[4], cos_4);
    const int difference = times(in[0], cos_4) - times(in[4], cos_4);
    const int outer = times(in[2], cos_2) + times(in[6], cos_6);
    const int inner = times(in[2], cos_6) - times(in[6], cos_2);
    const std::array even{sum + outer, difference + inner, difference - inner, sum - outer};

    const int a = times(in[1], cos_1) + times(in[7], cos_7);
    const int b = times(in[1], cos_7) - times(in[7], cos_1);
    const int c = times(in[3], cos_3) + times(in[5], cos_5);
    const int d = times(in[5], cos_3) - times(in[3], cos_5);
    const std::array<int, 4> odd{a + c, times((a - c) + (b - d), root_half),
                                 times((a - c) - (b - d), root_half), b + d};
    Line out;
    for (int index = 0; index < 4; ++index) {
        out.at(index) = static_cast<std::int16_t>(even.at(index) + odd.at(index));
        out.at(7 - index) = static_cast<std::int16_t>(even.at(index) - odd.at(index));
    }
    return out;
}

bool reconstruct(const Macroblock& macroblock, const Spectrum& weights, Tile& tile) {
    bool is_possible = true;
    for (int block = 0; block < macroblock_blocks; ++block) {
        std::array<Line, 8> rows;
        for (int down = 0; down < 8; ++down) {
            Line row;
            for (int across = 0; across < 8; ++across) {
                const int index = Spectrum::index_of(across, block, down);
                const int weighted = macroblock.levels.at(index) * macroblock.steps.at(block);
                // Whole numbers, as other decoders have them, so that all agree within one code.
                const int coefficient = times(weighted * 16, weights.at(index));
                is_possible = is_possible && std::abs(weighted) <= most_coefficient &&
                              std::abs(coefficient) <= most_coefficient;
                row.at(across) = static_cast<std::int16_t>(coefficient << fraction_bits);
            }
            rows.at(down) = inverse(row);
        }
        // The DC is twice the mean. Halves round down, as in other decoders.
        const int offset = (macroblock.dc.at(block) * 8) + (128 << fraction_bits) + 7;
        for (int x = 0; x < 8; ++x) {
            Line column;
            std::ranges::transform(rows, column.begin(),
                                   [x](const Line& row) { return row.at(x); });
            column = inverse(column);
            for (int y = 0; y < 8; ++y) {
                const auto sample = static_cast<std::int16_t>(column.at(y) + offset);
                const int code = std::clamp(sample >> fraction_bits, 0, 255);
                tile.at(Tile::index_of(y, block, x)) = static_cast<std::uint8_t>(code);
            }
        }
    }
    return is_possible;
}

} // namespace

Spectrum spread_weights(const Weights& weights) {
    Spectrum spread;
    for (int block = 0; block < macroblock_blocks; ++block) {
        for (int index = 0; index < coefficients; ++index) {
            spread.at(Spectrum::index_of(index % 8, block, index / 8)) =
                static_cast<std::int16_t>(64 * weights.of_block(block).at(index));
        }
    }
    return spread;
}

DecodeKernels reference_decode_kernels() {
    return {read, reconstruct};
}

} // namespace bp::dv100
