// What PALplus puts where (ITU-R BT.1197). The helper's gain and band are our own choices.
#pragma once

#include "analogue/wss.hpp"
#include "composite/grid.hpp"

namespace bp::composite::palplus {

// Rows of the picture. The two half lines take no part.
inline constexpr Lines whole_rows{1, 574};
/// Lines 60 to 274 and 372 to 586.
inline constexpr Lines letterbox_rows{73, 502};

constexpr bool is_helper_row(int row) {
    return whole_rows.contains(row) && !letterbox_rows.contains(row);
}

/// The line of the other field that Colour Plus pairs with a line. Its subcarrier is inverted.
constexpr int partner_of(int line) {
    return line > 312 ? line - 312 : line + 312;
}

/// Of the carrier, for detail that swings from black to white about its mean.
inline constexpr double helper_millivolts = 280;
inline constexpr double helper_peak_millivolts = 150;

/// On line 23, 48 cycles on the -U axis.
inline constexpr Interval reference_burst{51, 61.83};
/// On line 623.
inline constexpr Interval white_bar{20, 30};

} // namespace bp::composite::palplus
