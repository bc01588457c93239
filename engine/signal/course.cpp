#include "signal/course.hpp"

#include "signal/graticule.hpp"

#include <algorithm>
#include <cmath>

namespace bp::signal {
namespace {

/// The least and the greatest height between two places.
std::pair<double, double> heights_between(const Course& course, double from, double to) {
    auto [low, high] = std::minmax({course.at(from), course.at(to)});
    auto index = std::ranges::upper_bound(course.places, from) - course.places.begin();
    for (; index < std::ssize(course.places) && course.places[index] < to; ++index) {
        low = std::min(low, course.heights[index]);
        high = std::max(high, course.heights[index]);
    }
    return {low, high};
}

void trace_course(const Course& course, const PlotLayer& layer, std::optional<double> base,
                  const Plane<std::uint16_t>& cells) {
    const auto place_of = [&](int x) {
        return std::lerp(layer.left, layer.right, static_cast<double>(x) / cells.width);
    };
    const auto row_of = [&](double height) {
        const double part = (height - layer.bottom) / (layer.top - layer.bottom);
        return static_cast<int>(std::floor(std::clamp(part, -1.0, 2.0) * cells.height));
    };
    const auto fill = [&](int x, double low, double high, std::uint16_t hits) {
        const int last = std::min(row_of(high), cells.height - 1);
        for (int y = std::max(row_of(low), 0); y <= last; ++y) {
            cells.at(x, y) = hits;
        }
    };
    std::fill_n(cells.data, cells.stride * cells.height, 0);
    for (int x = 0; x < cells.width && !course.places.empty(); ++x) {
        if (place_of(x + 1) < course.places.front() || place_of(x) > course.places.back()) {
            continue;
        }
        const auto [low, high] = heights_between(course, place_of(x), place_of(x + 1));
        if (base) {
            fill(x, std::min(low, *base), std::max(high, *base), 1);
        }
        fill(x, low, high, course_hits);
    }
}

} // namespace

Course Course::evenly(double first, double step, std::vector<double> heights) {
    std::vector<double> places(heights.size());
    for (int index = 0; index < std::ssize(places); ++index) {
        places[index] = first + (index * step);
    }
    return {std::move(places), std::move(heights)};
}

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
    return {axes.x.minimum,
            axes.y.minimum,
            axes.x.maximum,
            axes.y.maximum,
            course_hits / 6.0,
            colour,
            1.2F};
}

Frame plot_courses(const Call& call, Plot plot, const std::vector<DrawnCourse>& courses,
                   PlaneShape cells) {
    NewFrame frame = call.new_frame(std::vector(courses.size(), cells));
    for (int plane = 0; plane < std::ssize(courses); ++plane) {
        const auto& [course, layer, base] = courses[plane];
        plot.layers.push_back(layer);
        trace_course(course, layer, base, frame.write<std::uint16_t>(plane));
    }
    plot.attach_to(frame);
    return frame;
}

void draw_course(const Course& course, Plot plot, NewFrame& frame) {
    plot.layers = {course_layer(plot.axes, phosphor)};
    plot.attach_to(frame);
    trace_course(course, plot.layers[0], std::nullopt, frame.write<std::uint16_t>(0));
}

} // namespace bp::signal
