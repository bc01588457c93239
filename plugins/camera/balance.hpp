// White balance and the linear matrix.
#pragma once

#include "signal/light.hpp"

#include <string_view>

namespace bp::camera {

/// The gains of a camera that is balanced for light of that colour temperature, relative to one
/// that is balanced for D65. Green has 1.
signal::Triple gains_for(double kelvin, const signal::Gamut& gamut);

/// Keeps luminance. 0 leaves grey, and 1 changes nothing.
signal::Affine saturating(double saturation, const signal::Gamut& gamut);

inline constexpr const char* matrix_names =
    "none|bt709|bt601-625|bt601-525|ntsc-1953|p3-d65|bt2020";

/// From the primaries of that name to the gamut, or nine numbers row by row. Refuses other text.
signal::Affine matrix_named(std::string_view text, const signal::Gamut& gamut);

} // namespace bp::camera
