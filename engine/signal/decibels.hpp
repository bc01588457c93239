// Ratios of amplitudes, as decibels.
#pragma once

#include <cmath>

namespace bp::signal {

/// Minus infinity for 0.
inline double decibels_of(double amplitude) {
    return 20 * std::log10(amplitude);
}

inline double amplitude_of(double decibels) {
    return std::pow(10, decibels / 20);
}

} // namespace bp::signal
