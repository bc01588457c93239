// The numbers of the fixed-point DCT, which the plain and the vector kernels share.
//
// Samples and coefficients are 16-bit, with four bits of fraction. Each pass is orthonormal, so
// nothing that a picture can hold overflows.
#pragma once

#include <cstdint>

namespace bp::dv100 {

inline constexpr int fraction_bits = 4;

// cos(n pi / 16) / 2, and 1 / sqrt(2), with 15 bits of fraction.
inline constexpr std::int16_t cos_1 = 16069;
inline constexpr std::int16_t cos_2 = 15137;
inline constexpr std::int16_t cos_3 = 13623;
inline constexpr std::int16_t cos_4 = 11585;
inline constexpr std::int16_t cos_5 = 9102;
inline constexpr std::int16_t cos_6 = 6270;
inline constexpr std::int16_t cos_7 = 3196;
inline constexpr std::int16_t root_half = 23170;

/// For a factor with 15 bits of fraction. Halves round up.
constexpr std::int16_t times(int value, int factor) {
    return static_cast<std::int16_t>(((static_cast<std::int16_t>(value) * factor) + 0x4000) >> 15);
}

} // namespace bp::dv100
