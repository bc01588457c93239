// The default weights and the scans of a block's coefficients (ITU-T H.262).
#pragma once

#include <array>
#include <cstdint>

namespace bp::mpeg2 {

using BlockTable = std::array<std::uint8_t, 64>;

/// The places of the coefficients in the order of sending, from the turn of each.
constexpr BlockTable scan_of(const BlockTable& turns) {
    BlockTable places{};
    for (std::size_t place = 0; place < turns.size(); ++place) {
        places[turns[place]] = static_cast<std::uint8_t>(place);
    }
    return places;
}

/// The default for every coefficient of a block that is not intra.
inline constexpr int flat_weight = 16;

// clang-format off
/// 6.3.11.
inline constexpr BlockTable default_intra_matrix{
     8, 16, 19, 22, 26, 27, 29, 34,
    16, 16, 22, 24, 27, 29, 34, 37,
    19, 22, 26, 27, 29, 34, 34, 38,
    22, 22, 26, 27, 29, 34, 37, 40,
    22, 26, 27, 29, 32, 35, 40, 48,
    26, 27, 29, 32, 35, 40, 48, 58,
    26, 27, 29, 34, 38, 46, 56, 69,
    27, 29, 35, 38, 46, 56, 69, 83};

/// Figures 7-2 and 7-3.
inline constexpr BlockTable zigzag_scan = scan_of({
     0,  1,  5,  6, 14, 15, 27, 28,
     2,  4,  7, 13, 16, 26, 29, 42,
     3,  8, 12, 17, 25, 30, 41, 43,
     9, 11, 18, 24, 31, 40, 44, 53,
    10, 19, 23, 32, 39, 45, 52, 54,
    20, 22, 33, 38, 46, 51, 55, 60,
    21, 34, 37, 47, 50, 56, 59, 61,
    35, 36, 48, 49, 57, 58, 62, 63});

inline constexpr BlockTable alternate_scan = scan_of({
     0,  4,  6, 20, 22, 36, 38, 52,
     1,  5,  7, 21, 23, 37, 39, 53,
     2,  8, 19, 24, 34, 40, 50, 54,
     3,  9, 18, 25, 35, 41, 51, 55,
    10, 17, 26, 30, 42, 46, 56, 60,
    11, 16, 27, 31, 43, 47, 57, 61,
    12, 15, 28, 32, 44, 48, 58, 62,
    13, 14, 29, 33, 45, 49, 59, 63});
// clang-format on

} // namespace bp::mpeg2
