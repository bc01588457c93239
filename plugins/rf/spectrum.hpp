// A spectrum analyser for the channel.
#pragma once

#include "rf/radio.hpp"

namespace bp::rf {

/// The mean power in stretches from all over a frame; see Emission.
std::array<float, Emission::bins> spectrum_of(const Frame& signal);

/// The noise that a bin gathers is that of so many.
inline constexpr double analyser_bins = 3.77;

} // namespace bp::rf
