// What the spectra of pictures and of composite signals share.
#pragma once

#include "analogue/fourier.hpp"
#include "scopes/components.hpp"

#include <backporch/plot.hpp>

namespace bp::scopes {

inline constexpr Parameter span_parameter{
    .id = "span-mhz",
    .label = "Span",
    .unit = "MHz",
    .minimum = 0.005,
    .maximum = 10,
    .help = "Shows only so wide a part. At 0.06, the lines of luma and chroma stand apart."};
inline constexpr Parameter centre_parameter{.id = "centre-mhz",
                                            .label = "Centre",
                                            .unit = "MHz",
                                            .minimum = 0,
                                            .maximum = 75,
                                            .help = "Of the span. Left out, it is the subcarrier."};

inline constexpr Extent decibels{-100, 6, 424};

using analogue::Fourier;

/// In cells of `decibels`.
int height_of(double power);

Axis frequencies_shown(const Setup& setup, double highest, double usual_centre);
std::vector<PlotMark> spectrum_graticule(const Axis& frequencies);

} // namespace bp::scopes
