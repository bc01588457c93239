// The rings and targets of the vectorscope. Its axes are Cb and Cr in millivolts.
#pragma once

#include <backporch/plot.hpp>

namespace bp::scopes {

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

} // namespace bp::scopes
