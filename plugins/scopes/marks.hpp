// Short ways to make the marks of a graticule.
#pragma once

#include <backporch/plot.hpp>

#include <fmt/core.h>

#include <cmath>

namespace bp::scopes {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

inline constexpr std::uint32_t phosphor = 0x8CF0B4;

struct Bar {
    const char* name;
    std::array<double, 3> rgb;
};

/// In order of hue.
inline constexpr std::array bars{Bar{"R", {1, 0, 0}},  Bar{"Yl", {1, 1, 0}}, Bar{"G", {0, 1, 0}},
                                 Bar{"Cy", {0, 1, 1}}, Bar{"B", {0, 0, 1}},  Bar{"Mg", {1, 0, 1}}};

inline void append(std::vector<PlotMark>& marks, const std::vector<PlotMark>& more) {
    marks.insert(marks.end(), more.begin(), more.end());
}

/// Lines from each point to the next, and from the last to the first.
inline std::vector<PlotMark>
outline(Weight weight, const std::vector<std::array<double, 2>>& points, std::uint32_t colour = 0) {
    std::vector<PlotMark> marks;
    for (std::size_t index = 0; index < points.size(); ++index) {
        const auto& from = points[index];
        const auto& to = points[(index + 1) % points.size()];
        marks.push_back({Shape::line, weight, from[0], from[1], to[0], to[1], {}, colour});
    }
    return marks;
}

inline PlotMark words_at(Shape shape, Weight weight, double x, double y, std::string_view text) {
    return {.shape = shape, .weight = weight, .x0 = x, .y0 = y, .text = text};
}

/// With a true minus sign.
inline std::string number_text(double value) {
    return fmt::format("{}{:g}", value < 0 ? "−" : "", std::abs(value));
}

/// 1, 2 or 5 times a power of ten, of which a scale of that length has from 4 to 12.
inline double round_step(double length) {
    const double decade = std::pow(10, std::floor(std::log10(length / 2)));
    return decade * (length / decade > 12 ? 2 : (length / decade > 5 ? 1 : 0.5));
}

/// Lines and their labels at round values of the x axis.
inline std::vector<PlotMark> upright_divisions(const Axis& x, const Axis& y) {
    std::vector<PlotMark> marks;
    const double step = round_step(x.maximum - x.minimum);
    for (auto index = static_cast<int>(std::ceil(x.minimum / step)); index * step <= x.maximum;
         ++index) {
        const double place = index * step;
        marks.push_back({Shape::line, Weight::minor, place, y.minimum, place, y.maximum});
        marks.push_back(words_at(Shape::x_tick, Weight::major, place, 0, number_text(place)));
    }
    return marks;
}

} // namespace bp::scopes
