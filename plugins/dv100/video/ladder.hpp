// The steps that the encoder tries, and how it rounds at each.
#pragma once

#include "dv100/video/tables.hpp"

#include <vector>

namespace bp::dv100 {

enum class Quality { fast, normal, best };

/// Sizes of weighted coefficients have four bits of fraction. The level of a size is 0 below the
/// threshold, and else (size + bias) x reciprocal / 65536.
constexpr std::uint16_t reciprocal_of(int step) {
    return static_cast<std::uint16_t>((4096 + (step / 2)) / step);
}

/// By place in the order of coding, in 256ths of a step.
struct Rounding {
    std::array<std::uint16_t, coefficients> bias{};
    std::array<std::uint16_t, coefficients> threshold{};
    /// The least of all thresholds.
    std::uint16_t least_threshold = 0;

    /// It tends to half a step at step 1, which is taken where there are bits to spare.
    static constexpr std::uint16_t in_sizes(int parts, int step) {
        return static_cast<std::uint16_t>(((parts * (step - 1)) >> 4) + 8);
    }
};

/// One step for one matrix of weights.
struct Scale {
    /// Each has its value in both halves, as such a word is the quickest to spread over a vector.
    struct Place {
        std::uint32_t bias = 0;
        std::uint32_t threshold = 0;
        std::uint32_t error_gain = 0;
    };

    int step = 1;
    /// An error counts as ((error >> error_shift) x error_gain)^2 / 32768, in units of error_unit.
    int error_shift = 0;
    float error_unit = 0;
    std::array<Place, coefficients> places;
};

struct Rung {
    int step = 1;
    std::uint16_t reciprocal = 0;
    int quantiser = 1;
    int block_class = 0;
    /// For luma, and for chroma.
    std::array<Scale, 2> scales;
};

struct Ladder {
    Ladder(const Weights& of, Quality quality);

    const Weights& weights;
    /// For luma, and for chroma.
    std::array<Rounding, 2> roundings;
    /// 2^19 / weight, by frequency.
    std::array<std::array<std::uint16_t, coefficients>, 2> inverse_weights{};
    /// An even number, the finest first.
    std::vector<Rung> rungs;
};

/// The index into what a Ladder has two of.
constexpr int component_of(int block) {
    return block % macroblock_blocks < luma_blocks ? 0 : 1;
}

} // namespace bp::dv100
