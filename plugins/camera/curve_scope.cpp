// The transfer curve of a `camera` step, found by sending greys through that step's own kernel.
#include "camera/plugins.hpp"
#include "camera/settings.hpp"
#include "signal/colorimetry.hpp"
#include "signal/course.hpp"
#include "signal/graticule.hpp"
#include "signal/light.hpp"

#include <fmt/core.h>

namespace bp::camera {
namespace {

using signal::Course;
using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

constexpr Parameter range_parameter{.id = "range",
                                    .label = "Range",
                                    .unit = "%",
                                    .fallback = "100",
                                    .minimum = 5,
                                    .maximum = 1600,
                                    .help = "The most light on the sensor that is shown. 100 is "
                                            "the picture's white at an exposure of 0."};
constexpr Parameter display_parameter{.id = "display",
                                      .type = Type::on_off,
                                      .label = "Display",
                                      .fallback = "off",
                                      .help =
                                          "Adds the display's light against the signal in violet, "
                                          "and against the light on the sensor in amber."};

constexpr PlaneShape cells = signal::course_cells;
constexpr std::array<std::uint32_t, 3> primary_colours{0xFF6A5E, 0x62E87E, 0x6CA2FF};
constexpr std::uint32_t display_colour = 0xC080F0;
constexpr std::uint32_t overall_colour = 0xF0A030;

/// R', G' and B' against the light after the iris, all in percent.
std::array<Course, 3> curves_of(Settings settings, double range) {
    settings.exposure = 1;
    std::vector<double> lights;
    std::vector<float> greys;
    for (int x = 0; x <= cells.width; ++x) {
        lights.push_back(range * x / cells.width);
        greys.push_back(static_cast<float>(settings.input_law.level_of(lights.back() / 100)));
    }
    std::array levels{greys, greys, greys};
    grade(settings.plan(Matrix::rgb), {levels[0].data(), levels[1].data(), levels[2].data()},
          cells.width + 1);
    std::array<Course, 3> curves;
    for (std::size_t primary = 0; primary < 3; ++primary) {
        curves[primary].places = lights;
        for (const float level : levels[primary]) {
            curves[primary].heights.push_back(100.0 * level);
        }
    }
    return curves;
}

bool are_alike(const Course& one, const Course& other) {
    return std::ranges::equal(one.heights, other.heights,
                              [](double a, double b) { return std::abs(a - b) < 0.01; });
}

std::string caption_of(const Settings& settings) {
    const Law& law = settings.law;
    std::string caption = fmt::format("γ {:.2f}", law.gamma);
    for (const auto& [transfer, name] : {std::pair{Transfer::bt709, "BT.709"},
                                         {Transfer::srgb, "sRGB"},
                                         {signal::smpte_240_transfer, "ST 240"}}) {
        if (law.toe == Law::of(transfer)->toe) {
            caption = name;
        }
    }
    if (settings.knee_slope < 1) {
        caption += fmt::format(" · knee {:.0f}% ×{:.2f}", 100 * settings.knee, settings.knee_slope);
    }
    if (settings.white_clip < no_clip) {
        caption += fmt::format(" · clip {:.0f}%", 100 * settings.white_clip);
    }
    return caption;
}

/// A ring about the knee point, and a dashed line where the picture's white falls on the sensor.
void add_landmarks(const Settings& settings, Plot& plot) {
    const double range = plot.axes.x.maximum;
    const double top = plot.axes.y.maximum;
    if (settings.knee_slope < 1) {
        const double x = 100 * settings.law.light_of(settings.knee);
        const double y = 100 * settings.knee;
        plot.marks.push_back({Shape::ellipse, Weight::major, x - (range / 60), y - (top / 45),
                              x + (range / 60), y + (top / 45), "", 0xC9A257});
    }
    if (const double white = 100 * settings.exposure; white < range) {
        plot.marks.push_back({Shape::line, Weight::limit, white, 0, white, top});
    }
}

/// In the top left corner, which the curves of usual settings leave free.
void add_key(Plot& plot) {
    const double x = plot.axes.x.maximum / 7;
    const double top = plot.axes.y.maximum;
    plot.marks.push_back(
        {Shape::label, Weight::major, x, 0.93 * top, 0, 0, "Display", display_colour});
    plot.marks.push_back(
        {Shape::label, Weight::major, x, 0.81 * top, 0, 0, "Overall", overall_colour});
}

class CurveScope final : public Node {
public:
    explicit CurveScope(Setup& setup)
        : transfer_(setup.input().picture().transfer), range_(setup.number(range_parameter)),
          shows_display_(setup.is_on(display_parameter)) {
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        // Room for the steepest law.
        const double top = 115 * std::cbrt(std::min(range_ / 100, 1.0));
        Plot plot{.axes = {.x = {0, range_, "% light"},
                           .y = {0, top, "%"},
                           .caption = "No camera step before this point"}};
        plot.marks = signal::upright_divisions(plot.axes.x, plot.axes.y);
        std::ranges::copy(signal::level_divisions(plot.axes.x, plot.axes.y, range_ < 50 ? 10 : 20),
                          std::back_inserter(plot.marks));
        const auto settings = call.input().side<Settings>();
        if (!settings) {
            return signal::plot_courses(call, plot,
                                        {{{}, signal::course_layer(plot.axes, signal::phosphor)}});
        }
        plot.axes.caption = std::string_view(caption_of(*settings));
        add_landmarks(*settings, plot);
        if (shows_display_) {
            add_key(plot);
        }
        return signal::plot_courses(call, plot, traces_of(*settings, plot.axes));
    }

private:
    [[nodiscard]] std::vector<signal::DrawnCourse> traces_of(const Settings& settings,
                                                             const PlotAxes& axes) const {
        std::vector<signal::DrawnCourse> traces;
        const auto add = [&](const Course& course, std::uint32_t colour) {
            traces.push_back({course, signal::course_layer(axes, colour)});
        };
        const auto [red, green, blue] = curves_of(settings, range_);
        if (are_alike(red, green) && are_alike(blue, green)) {
            add(green, signal::phosphor);
        } else {
            add(red, primary_colours[0]);
            add(green, primary_colours[1]);
            add(blue, primary_colours[2]);
        }
        if (shows_display_) {
            add({green.places, displayed(green.places)}, display_colour);
            add({green.places, displayed(green.heights)}, overall_colour);
        }
        return traces;
    }

    [[nodiscard]] std::vector<double> displayed(std::vector<double> levels) const {
        for (double& level : levels) {
            level = 100 * signal::light_of(transfer_, level / 100);
        }
        return levels;
    }

    Transfer transfer_;
    double range_;
    bool shows_display_;
};

} // namespace

PluginPtr curve_scope() {
    return define<CurveScope>({.id = "camera-curve",
                               .kind = BP_KIND_SCOPE,
                               .title = "Camera curve",
                               .summary = "R, G and B against the light on the sensor, as the last "
                                          "camera step before it is set.",
                               .parameters = {range_parameter, display_parameter}});
}

} // namespace bp::camera
