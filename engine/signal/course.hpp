// A curve through points, and its drawing on a scope.
#pragma once

#include <backporch/plot.hpp>

#include <optional>
#include <vector>

namespace bp::signal {

struct Course {
    std::vector<double> places;
    std::vector<double> heights;

    /// Linear between the places, and level outside them.
    [[nodiscard]] double at(double place) const;
    /// Where it passes that height, nearest to `near`.
    [[nodiscard]] std::optional<double> crossing(double height, double near) const;
};

/// The cells of a plot that shows one course.
inline constexpr PlaneShape course_cells{800, 480, sizeof(std::uint16_t)};

/// The layer that trace_course fills.
PlotLayer course_layer(const PlotAxes& axes, std::uint32_t colour);
/// Writes every cell. For a plot of several courses.
void trace_course(const Course& course, const PlotAxes& axes, const Plane<std::uint16_t>& cells);

/// Gives the plot its one layer, draws that in the frame's one plane, and attaches the plot.
void draw_course(const Course& course, Plot plot, NewFrame& frame);

} // namespace bp::signal
