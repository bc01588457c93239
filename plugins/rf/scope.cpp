// The `rf` scope: the spectrum of the channel, or the envelope of one line.
#include "rf/plugins.hpp"
#include "rf/radio.hpp"
#include "rf/spectrum.hpp"
#include "rf/systems.hpp"
#include "signal/course.hpp"
#include "signal/graticule.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::rf {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;
using signal::DrawnCourse;
using signal::words_at;

constexpr Parameter show_parameter{
    .id = "show",
    .type = Type::choice,
    .label = "Show",
    .fallback = "spectrum",
    .choices = "spectrum|envelope",
    .help = "The channel with the receiver's response, or the vision carrier along a line."};
constexpr Parameter line_parameter{.id = "line",
                                   .type = Type::integer,
                                   .label = "Line",
                                   .fallback = "100",
                                   .minimum = 1,
                                   .maximum = 625,
                                   .help = "Whose envelope is shown, by its broadcast number."};

constexpr std::uint32_t receiver_colour = 0x5AA9F5;
constexpr std::uint32_t edge_colour = 0xC9A257;
constexpr double floor_db = -90;

/// The values share the x axis evenly.
DrawnCourse curve_of(std::vector<double> values, const PlotAxes& axes, std::optional<double> base,
                     std::uint32_t colour = signal::phosphor) {
    const double step = (axes.x.maximum - axes.x.minimum) / static_cast<double>(values.size());
    return {signal::Course::evenly(axes.x.minimum + (step / 2), step, std::move(values)),
            {axes.x.minimum, axes.y.minimum, axes.x.maximum, axes.y.maximum,
             signal::course_hits / 2.0, colour},
            base};
}

/// A column for each value of the first curve, since any other number would beat with them.
Frame plotted(const Call& call, Plot plot, const std::vector<DrawnCourse>& curves) {
    const auto columns = static_cast<int>(curves.front().course.heights.size());
    return signal::plot_courses(call, std::move(plot), curves,
                                {columns, 512, sizeof(std::uint16_t)});
}

PlotMark label(double x, double y, std::string_view text, std::uint32_t colour = 0) {
    PlotMark mark = words_at(Shape::label, Weight::major, x, y, text);
    mark.colour = colour;
    return mark;
}

std::vector<PlotMark> channel_marks(const Emission& emission, const Axis& x) {
    const System& system = system_named(emission.radio.system.view());
    const Axis levels{floor_db, 0, ""};
    std::vector<PlotMark> marks = signal::upright_divisions(x, levels);
    std::ranges::copy(signal::level_divisions(x, levels, 20), std::back_inserter(marks));
    const double upper_edge = lower_edge_mhz + system.channel_mhz;
    for (const double edge : {lower_edge_mhz, upper_edge}) {
        marks.push_back({Shape::line, Weight::major, edge, floor_db, edge, 3, "", edge_colour});
    }
    const double colour =
        analogue::system_named(emission.radio.composite.system.view()).colour_mhz();
    for (const auto& [mhz, name] :
         {std::pair{0.0, "fv"}, {colour, "fsc"}, {system.sound_mhz(), "fs"}}) {
        marks.push_back({Shape::line, Weight::major, mhz, 0, mhz, 3});
        marks.push_back(label(mhz, 8, name));
    }
    return marks;
}

/// In proportion, with nothing at the foot of the plot and all at 0 dB.
DrawnCourse response_curve(const Tuning& tuning, Plot& plot) {
    constexpr int columns = 1024;
    const Axis& x = plot.axes.x;
    std::vector<double> heights(columns);
    for (int column = 0; column < columns; ++column) {
        const double mhz = std::lerp(x.minimum, x.maximum, (column + 0.5) / columns);
        heights[column] = floor_db * (1 - tuning.response(mhz));
    }
    plot.marks.push_back(label(2.2, 8, "100%", receiver_colour));
    return curve_of(std::move(heights), plot.axes, std::nullopt, receiver_colour);
}

Frame show_spectrum(const Call& call, const Emission& emission) {
    const System& system = system_named(emission.radio.system.view());
    const double bin_mhz = emission.radio.samples_per_us() / Emission::bins;
    constexpr int middle = Emission::bins / 2;
    const int below =
        std::min(static_cast<int>((emission.vestige_mhz > 2 ? 7 : 3) / bin_mhz), middle);
    const int above = std::min(static_cast<int>(8 / bin_mhz), middle - 1);
    const Axis x{(-below - 0.5) * bin_mhz, (above + 0.5) * bin_mhz, "MHz"};
    Plot plot{.axes = {.x = x, .y = {floor_db, 14, "dB"}}, .marks = channel_marks(emission, x)};
    std::vector<double> decibels;
    for (int bin = middle - below; bin <= middle + above; ++bin) {
        decibels.push_back(10 * std::log10(std::max(emission.power.at(bin), 1e-20F)));
    }
    std::vector curves{curve_of(std::move(decibels), plot.axes, floor_db)};
    std::string caption = fmt::format("{} · {:g} MHz", system.title, system.channel_mhz);
    if (const auto reception = call.input().side<Reception>()) {
        const Tuning tuning{&system_named(reception->system.view()), reception->mistune_mhz,
                            reception->has_slope != 0, reception->has_trap != 0};
        curves.push_back(response_curve(tuning, plot));
        caption +=
            fmt::format(" · RX {}: fv {:.0f}%", tuning.system->title, 100 * tuning.response(0));
    }
    caption += fmt::format(" · RBW {:.0f} kHz", 1000 * bin_mhz * analyser_bins);
    plot.axes.caption = std::string_view(caption);
    return plotted(call, std::move(plot), curves);
}

Frame show_envelope(const Call& call, const Emission& emission, std::string_view envelope) {
    const analogue::System& colour = analogue::system_named(emission.radio.composite.system.view());
    const auto line = static_cast<int>(call.integer(line_parameter));
    if (line > colour.scanning->lines) {
        throw std::runtime_error(fmt::format("line {} is not in the signal, which has {}", line,
                                             colour.scanning->lines));
    }
    const double per_us = emission.radio.samples_per_us();
    const double zero = colour.start_of(line) * per_us / colour.samples_per_us();
    const std::int64_t first = std::llround(zero - (3 * per_us));
    const std::int64_t end = std::llround(zero + ((colour.scanning->line_us() + 7) * per_us));
    std::vector<double> upper;
    std::vector<double> lower;
    for (std::int64_t at = first; at < end; ++at) {
        const auto size =
            static_cast<std::uint8_t>(envelope[(at + envelope.size()) % envelope.size()]);
        upper.push_back(100.0 * size / Envelope::unit);
        lower.push_back(-upper.back());
    }
    const auto time_of = [&](std::int64_t at) {
        return (static_cast<double>(at) - 0.5 - zero) / per_us;
    };
    const std::string caption =
        fmt::format("{} · line {}", system_named(emission.radio.system.view()).title, line);
    Plot plot{.axes = {.x = {time_of(first), time_of(end), "µs"},
                       .y = {-120, 120, "%"},
                       .caption = std::string_view(caption)}};
    plot.marks = signal::upright_divisions(plot.axes.x, plot.axes.y);
    std::ranges::copy(signal::level_divisions(plot.axes.x, plot.axes.y, 25),
                      std::back_inserter(plot.marks));
    const std::vector curves{curve_of(std::move(upper), plot.axes, 0),
                             curve_of(std::move(lower), plot.axes, 0)};
    return plotted(call, std::move(plot), curves);
}

/// Only a frame tells whether it has been through a channel. If not, a caption says so.
class ChannelScope final : public Node {
public:
    explicit ChannelScope(Setup& setup) {
        if (!setup.input().has_frames()) {
            throw Refusal("it needs frames, but its input is only sound");
        }
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        const auto emission = input.side<Emission>();
        const std::string_view envelope = input.side_bytes(Envelope::record_id).value_or("");
        if (!emission || envelope.empty()) {
            return signal::plot_courses(call, {.axes = {.caption = "no channel: add the step rf"}},
                                        {});
        }
        return call.text(show_parameter) == "envelope" ? show_envelope(call, *emission, envelope)
                                                       : show_spectrum(call, *emission);
    }
};

} // namespace

PluginPtr channel_scope() {
    return define<ChannelScope>(
        {.id = "rf",
         .kind = BP_KIND_SCOPE,
         .title = "Radio channel",
         .summary = "The spectrum of what the step rf sent, with the receiver's response, or the "
                    "envelope of a line.",
         .parameters = {show_parameter, line_parameter}});
}

} // namespace bp::rf
