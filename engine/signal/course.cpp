#include "signal/course.hpp"

#include "signal/graticule.hpp"

#include <algorithm>
#include <cmath>

namespace bp::signal {
namespace {

constexpr std::uint16_t hits = 64;

} // namespace

double Course::at(double place) const {
    const auto next = std::ranges::upper_bound(places, place) - places.begin();
    if (next == 0 || next == std::ssize(places)) {
        return next == 0 ? heights.front() : heights.back();
    }
    return std::lerp(heights[next - 1], heights[next],
                     (place - places[next - 1]) / (places[next] - places[next - 1]));
}

std::optional<double> Course::crossing(double height, double near) const {
    std::optional<double> nearest;
    for (std::size_t index = 1; index < places.size(); ++index) {
        const double before = heights[index - 1] - height;
        const double after = heights[index] - height;
        if ((before < 0) != (after < 0)) {
            const double place =
                std::lerp(places[index - 1], places[index], before / (before - after));
            if (!nearest || std::abs(place - near) < std::abs(*nearest - near)) {
                nearest = place;
            }
        }
    }
    return nearest;
}

PlotLayer course_layer(const PlotAxes& axes, std::uint32_t colour) {
    return {
        axes.x.minimum, axes.y.minimum, axes.x.maximum, axes.y.maximum, hits / 6.0, colour, 1.2F};
}

void draw_course(const Course& course, Plot plot, NewFrame& frame) {
    plot.layers = {course_layer(plot.axes, phosphor)};
    plot.attach_to(frame);
    trace_course(course, plot.axes, frame.write<std::uint16_t>(0));
}

void trace_course(const Course& course, const PlotAxes& axes, const Plane<std::uint16_t>& cells) {
    const Axis& across = axes.x;
    const Axis& up = axes.y;
    std::fill_n(cells.data, cells.stride * cells.height, 0);
    const auto place_of = [&](int x) {
        return std::lerp(across.minimum, across.maximum, static_cast<double>(x) / cells.width);
    };
    const auto row_at = [&](int x) {
        const double part = (course.at(place_of(x)) - up.minimum) / (up.maximum - up.minimum);
        return static_cast<int>(std::floor(std::clamp(part, -1.0, 2.0) * cells.height));
    };
    // Each column has the cells between the heights at its two edges.
    for (int x = 0; x < cells.width && !course.places.empty(); ++x) {
        if (place_of(x + 1) < course.places.front() || place_of(x) > course.places.back()) {
            continue;
        }
        const auto [low, high] = std::minmax({row_at(x), row_at(x + 1)});
        for (int y = std::max(low, 0); y <= std::min(high, cells.height - 1); ++y) {
            cells.at(x, y) = hits;
        }
    }
}

} // namespace bp::signal
