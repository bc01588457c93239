// The rings and targets of the vectorscope. Its axes are Cb and Cr in millivolts.
#pragma once

#include "analogue/system.hpp"

#include <backporch/parameter.hpp>
#include <backporch/plot.hpp>

namespace bp::scopes {

inline constexpr Parameter vector_gain_parameter{
    .id = "gain",
    .label = "Gain",
    .unit = "×",
    .fallback = "1",
    .minimum = 1,
    .maximum = 20,
    .help = "Enlarges the trace. The targets stay where they are."};

/// From the centre to the edge with no gain. It takes in every code, and the 100% targets.
inline constexpr double vector_reach = 470;

struct VectorGraticule {
    Matrix matrix = Matrix::bt709;
    /// Of the bars that the targets are for, from 0 to 1.
    double amplitude = 0.75;
    /// As on an instrument, gain enlarges the trace and leaves the graticule where it is.
    double gain = 1;
    bool skin_line = true;

    [[nodiscard]] std::vector<PlotMark> marks() const;
};

/// For U and V as the peak millivolts of a subcarrier.
std::vector<PlotMark> subcarrier_graticule(const analogue::System& system,
                                           const analogue::Levels& levels, double amplitude,
                                           double gain);

} // namespace bp::scopes
