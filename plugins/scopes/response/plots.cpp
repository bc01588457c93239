// The response of a chain, as curves.
#include "base/text.hpp"
#include "scopes/marks.hpp"
#include "scopes/response/response.hpp"

namespace bp::scopes {
namespace {

constexpr Parameter plot_parameter{.id = "plot",
                                   .type = Type::choice,
                                   .label = "Plot",
                                   .fallback = "frequency",
                                   .choices = "frequency|step|pulse",
                                   .help = "Gain by frequency, or the answer to an edge or to one "
                                           "sample."};
constexpr Parameter range_parameter{.id = "range",
                                    .type = Type::choice,
                                    .label = "Range",
                                    .unit = "dB",
                                    .fallback = "12",
                                    .choices = "1|3|12|60",
                                    .help = "How far the gain's scale reaches below 0 dB."};

void add_graticule(Plot& plot, double y_step) {
    append(plot.marks, upright_divisions(plot.axes.x, plot.axes.y));
    append(plot.marks, signal::level_divisions(plot.axes.x, plot.axes.y, y_step));
}

class ResponseScope final : public Node {
public:
    explicit ResponseScope(Setup& setup)
        : reader_(setup), plot_(setup.text(plot_parameter)),
          range_(*base::parse_number(setup.text(range_parameter))) {
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
        setup.output.frames = 1;
    }

    void request(const Call& call) const override { reader_.request(call); }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Response response = reader_.read(call);
        Plot plot;
        const Course course =
            plot_ == "frequency" ? by_frequency(response, plot) : by_time(response, plot);
        NewFrame frame = call.new_frame({signal::course_cells});
        draw_course(course, plot, frame);
        return frame;
    }

private:
    [[nodiscard]] std::string subject(const Response& response) const {
        const Stimulus& stimulus = reader_.stimulus();
        return (response.doubt.empty() ? "" : "UNRELIABLE, " + response.doubt + " · ") +
               std::array{"Luma", "Cb", "Cr"}.at(stimulus.plane) +
               (stimulus.is_vertical != 0 ? ", vertical" : "");
    }

    Course by_frequency(const Response& response, Plot& plot) const {
        const double megahertz = reader_.stimulus().megahertz;
        const double unit = megahertz > 0 ? megahertz : 1;
        Course course = response.gain;
        std::ranges::for_each(course.places, [unit](double& place) { place *= unit; });
        const auto peak = std::ranges::max_element(course.heights);
        const bool is_off_scale = *peak > std::min(range_, 12.0) || *peak < -range_;
        const std::string caption =
            fmt::format("{} gain · DC {} dB · peak {} dB{}", subject(response),
                        base::figure_text(course.heights.front(), 2), base::figure_text(*peak, 2),
                        is_off_scale ? ", off the scale" : "");
        plot.axes = {.x = {0, unit / 2 * std::min(response.scale, 1.0),
                           megahertz > 0 ? "MHz" : "cycles/sample"},
                     .y = {-range_, std::min(range_, 12.0), "dB"},
                     .caption = std::string_view(caption)};
        add_graticule(plot, range_ == 1 ? 0.25 : (range_ == 3 ? 1 : (range_ == 12 ? 3 : 10)));
        return course;
    }

    Course by_time(const Response& response, Plot& plot) const {
        const double megahertz = reader_.stimulus().megahertz;
        const double unit = megahertz > 0 ? 1000 / megahertz : 1;
        Course course = plot_ == "step" ? response.step : response.pulse;
        std::ranges::for_each(course.places, [unit](double& place) { place *= unit; });
        std::ranges::for_each(course.heights, [](double& height) { height *= 100; });
        const auto [lowest, highest] = std::ranges::minmax(course.heights);
        const std::string caption =
            fmt::format("{} {} response · from {} to {}%", subject(response), plot_,
                        base::figure_text(lowest, 1), base::figure_text(highest, 1));
        const double half = 12 * unit / std::min(response.scale, 1.0);
        const double middle = std::round(response.delay.value_or(0) / 8) * 8 * unit;
        // In large steps, so that the scale rests while a slider moves.
        const double bottom = std::min(std::floor(lowest / 50) * 50, -50.0);
        const double top = std::max(std::ceil(highest / 50) * 50, 150.0);
        plot.axes = {.x = {middle - half, middle + half, megahertz > 0 ? "ns" : "samples"},
                     .y = {bottom, top, "%"},
                     .caption = std::string_view(caption)};
        add_graticule(plot, round_step(top - bottom));
        return course;
    }

    ResponseReader reader_;
    std::string plot_;
    double range_;
};

} // namespace

PluginPtr response_scope() {
    return define<ResponseScope>(
        {.id = "response",
         .kind = BP_KIND_SCOPE,
         .title = "Response",
         .summary = "The frequency, step or pulse response of the steps up to here, whatever the "
                    "material.",
         .flags = BP_OF_CHAIN,
         .parameters = {plot_parameter, range_parameter, measured_component, measured_direction,
                        stimulus_amplitude}});
}

} // namespace bp::scopes
