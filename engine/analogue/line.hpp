// Drawing on the row of samples that holds one line.
#pragma once

#include "analogue/filters.hpp"
#include "analogue/scanning.hpp"

#include <cmath>

namespace bp::analogue {

/// Between the columns of a row and microseconds after 0H.
struct LineClock {
    /// The column of 0H.
    double zero = 0;
    double per_us = 0;

    [[nodiscard]] double column(double microseconds) const {
        return zero + (microseconds * per_us);
    }
    [[nodiscard]] int column_after(double microseconds) const {
        return static_cast<int>(std::ceil(column(microseconds)));
    }
    [[nodiscard]] double time(double column) const { return (column - zero) / per_us; }
};

/// The times are those of half amplitude. What lies beyond the row's ends is left out.
void add_pulse(Row& row, const LineClock& clock, Interval time, double rise_us, double level);
/// Silences the rest of the row, with its margins.
void keep_only(Row& row, const LineClock& clock, Interval time, double rise_us);

} // namespace bp::analogue
