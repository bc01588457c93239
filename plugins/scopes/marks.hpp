// Short ways to make the marks of a graticule.
#pragma once

#include <backporch/plot.hpp>

#include <fmt/core.h>

namespace bp::scopes {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

inline PlotMark words_at(Shape shape, Weight weight, double x, double y, std::string_view text) {
    return {.shape = shape, .weight = weight, .x0 = x, .y0 = y, .text = text};
}

/// With a true minus sign.
inline std::string number_text(double value) {
    return fmt::format("{}{:g}", value < 0 ? "−" : "", std::abs(value));
}

} // namespace bp::scopes
