// The inner loops of the encoder, plain and with Highway. Both give the same results.
//
// They work on a batch of segments at once, one in each lane. So a vector holds the same
// coefficient of many blocks: the DCT needs no transposing, and runs of zeros can be followed.
#pragma once

#include "dv100/video/codes.hpp"
#include "dv100/video/ladder.hpp"
#include "dv100/video/macroblock.hpp"

namespace bp::dv100 {

inline constexpr int batch_segments = 16;
template <typename Item> struct alignas(32) Lanes : std::array<Item, batch_segments> {};

/// Places in the order of coding are skipped in groups, where no lane has a level in them.
inline constexpr int group_places = 8;
inline constexpr int groups = coefficients / group_places;

/// Eight columns of a macroblock, which make two blocks. By row, then horizontal frequency.
using Strip = std::array<std::array<Lanes<std::int16_t>, 8>, 16>;

struct Transformed {
    /// Times 32 / weight, with four bits of fraction, in the order of coding. Place 0 holds zeros.
    std::array<Lanes<std::int16_t>, coefficients> weighted;
    Lanes<std::int16_t> dc;
    /// The largest size in each lane.
    Lanes<std::int16_t> peak;
    /// The largest size in any lane, from each group to the end.
    std::array<std::int16_t, groups> reach;
};

/// Of coding a block with one step.
struct Price {
    /// Squared, in codes.
    Lanes<float> error;
    /// Nearly exact: see LengthModel.
    Lanes<float> bits;
};
using SegmentPrices = std::array<Price, segment_blocks>;

/// The error of a step at which a level would not fit its code.
inline constexpr float impossible_error = 1e12F;

/// The bits of a code as a sum of parts, each of which one shuffle can look up.
struct LengthModel {
    using Part = std::array<std::uint8_t, 16>;

    /// By the size up to 12, and by how far it is above 12.
    static constexpr Part of_size{0, 3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 8, 9, 9, 9, 9};
    static constexpr Part of_excess{0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 7, 7, 7, 7, 7};
    static constexpr int plain_sizes = 12;
    /// By the run up to 15, before a size of 1 and before a larger one.
    static constexpr Part of_run_to_one{0, 2, 3, 4, 4, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 13};
    static constexpr Part of_run_to_more{0, 3, 4, 5, 5, 6, 7, 9, 9, 9, 9, 13, 13, 13, 13, 13};
};

/// The rungs that one quantiser offers, with their prices.
struct Family {
    int count = 0;
    std::array<int, 4> rungs{};
    std::array<const SegmentPrices*, 4> prices{};
};
using Choices = std::array<Lanes<float>, segment_blocks>;

struct Quantised {
    /// Only those that `filled` marks are defined.
    std::array<Lanes<Symbol>, coefficients> symbols;
    /// A bit for each place that has a level, the first 16 places in the first word.
    std::array<Lanes<std::uint16_t>, 4> filled;

    [[nodiscard]] std::uint64_t filled_in(int lane) const {
        return filled[0][lane] | (std::uint64_t{filled[1][lane]} << 16) |
               (std::uint64_t{filled[2][lane]} << 32) | (std::uint64_t{filled[3][lane]} << 48);
    }

    void set_filled(int lane, std::uint64_t places) {
        for (int word = 0; word < 4; ++word) {
            filled.at(word)[lane] = static_cast<std::uint16_t>(places >> (16 * word));
        }
    }
};

/// A block's header, codes and EOB. What follows them is undefined.
struct BlockString {
    std::array<std::uint8_t, 156> bytes;
    int bits;
};
using SegmentStrings = std::array<BlockString, segment_blocks>;

struct EncodeKernels {
    void (*transform_rows)(const std::array<Halves<const std::uint8_t>, batch_segments>& sources,
                           std::ptrdiff_t stride, Strip& strip);
    /// Adds how much smaller the low coefficients are by fields than by frames.
    void (*weigh_fields)(const Strip& strip, Lanes<std::int16_t>& gain);
    /// By fields where that is -1, and by frames where it is 0.
    void (*transform_columns)(const Strip& strip, const Lanes<std::int16_t>& by_fields,
                              const std::array<std::uint16_t, coefficients>& inverse_weights,
                              Transformed& upper, Transformed& lower);
    /// At two steps. From group `end` on, neither has a level.
    void (*price)(const Transformed& block, const Scale& finer, const Scale& coarser, int end,
                  Price& at_finer, Price& at_coarser);
    /// The quantisers and classes with the least error + slope x bits. `rungs` may be null.
    void (*choose)(std::span<const Family> families, const Lanes<float>& slope, Lanes<float>& bits,
                   Choices* rungs);
    void (*quantise)(const Transformed& block, const Lanes<std::uint16_t>& steps,
                     const Lanes<std::uint16_t>& reciprocals, const Rounding& rounding, int end,
                     Quantised& levels);
    void (*spell)(const WordTable& words, const Quantised& levels, int lane, std::uint32_t header,
                  BlockString& string);
    /// Fills the areas of five video blocks, in three passes. The strings must fit.
    void (*pack)(const SegmentStrings& strings, std::uint8_t* blocks);
};

/// The horizontal frequencies that weigh_fields looks at.
inline constexpr int weighed_columns = 4;

EncodeKernels encode_kernels();
EncodeKernels reference_encode_kernels();

} // namespace bp::dv100
