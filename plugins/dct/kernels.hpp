// The transform of ITU-T H.262, annex A, and rounding to steps.
#pragma once

#include <array>
#include <cstdint>

namespace bp::dct {

inline constexpr int side = 8;
inline constexpr int block_size = side * side;

/// Row after row. Among coefficients, frequencies rise to the right and downwards.
using Block = std::array<float, block_size>;
using Levels = std::array<std::int32_t, block_size>;

struct Cosines {
    /// Each row is a wave of unit energy.
    Block waves;
    Block transposed;
};

const Cosines& cosines();

/// Every set of them gives the same bits.
struct Kernels {
    /// The product of three matrices, the first two being multiplied first.
    Block (*product)(const Block& left, const Block& middle, const Block& right);
    /// Each coefficient times its gain, rounded to nearest and at a tie to even.
    Levels (*quantise)(const Block& coefficients, const Block& gains);

    [[nodiscard]] Block forward(const Block& samples) const {
        return product(cosines().waves, samples, cosines().transposed);
    }
    [[nodiscard]] Block inverse(const Block& coefficients) const {
        return product(cosines().transposed, coefficients, cosines().waves);
    }
};

Kernels kernels();
Kernels reference_kernels();

} // namespace bp::dct
