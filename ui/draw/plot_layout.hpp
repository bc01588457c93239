// Decides where a plot's axes and words go, so that no words overlap or leave the image.
#pragma once

#include "draw/typeface.hpp"

#include <backporch/plot.hpp>

namespace bp::draw {

struct PlacedText {
    std::string text;
    /// From the top of the digits to the baseline.
    Rectangle box;
    PlotMark::Weight weight = PlotMark::Weight::major;
    /// 0 for that of its weight.
    std::uint32_t colour = 0;
};

struct PlotLayout {
    PlotAxes axes;
    Rectangle area;
    std::vector<PlacedText> texts;

    /// From the units of the axes to pixels.
    [[nodiscard]] Point place(double x, double y) const;
};

PlotLayout lay_out(const Plot& plot, Size size, const Typeface& typeface);

} // namespace bp::draw
