// A curve through points, and its drawing on a scope.
#pragma once

#include <backporch/call.hpp>
#include <backporch/plot.hpp>

#include <optional>
#include <vector>

namespace bp::signal {

struct Course {
    std::vector<double> places;
    std::vector<double> heights;

    /// With a place at each `step` from `first` on.
    static Course evenly(double first, double step, std::vector<double> heights);

    /// Linear between the places, and level outside them.
    [[nodiscard]] double at(double place) const;
    /// Where it passes that height, nearest to `near`.
    [[nodiscard]] std::optional<double> crossing(double height, double near) const;
};

/// The cells of a plot that shows one course.
inline constexpr PlaneShape course_cells{800, 480, sizeof(std::uint16_t)};

/// What each cell on a course holds.
inline constexpr std::uint16_t course_hits = 64;

/// A bold line over the whole plot.
PlotLayer course_layer(const PlotAxes& axes, std::uint32_t colour);

struct DrawnCourse {
    Course course;
    PlotLayer layer;
    /// It is shaded down or up to this height.
    std::optional<double> base;
};

/// A frame with that plot, and a layer and a plane for each course.
Frame plot_courses(const Call& call, Plot plot, const std::vector<DrawnCourse>& courses,
                   PlaneShape cells = course_cells);

/// Gives the plot its one layer, draws that in the frame's one plane, and attaches the plot.
void draw_course(const Course& course, Plot plot, NewFrame& frame);

} // namespace bp::signal
