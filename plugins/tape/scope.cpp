// The `tape-signal` scope: what the head reads from the tape, as a spectrum or as a wave.
#include "analogue/fourier.hpp"
#include "analogue/windows.hpp"
#include "signal/course.hpp"
#include "signal/graticule.hpp"
#include "tape/excerpt.hpp"
#include "tape/plugins.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::tape {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;
using signal::Course;
using signal::course_hits;
using signal::words_at;

constexpr Parameter show_parameter{
    .id = "show",
    .type = Type::choice,
    .label = "Show",
    .fallback = "spectrum",
    .choices = "spectrum|wave",
    .help = "The spectrum of 16 lines, or a piece of one line under the modulator's frequency."};
constexpr Parameter start_parameter{.id = "start-us",
                                    .label = "Start",
                                    .unit = "µs",
                                    .fallback = "2",
                                    .minimum = 0,
                                    .maximum = 63,
                                    .keyframes = true,
                                    .help = "Of the wave, after the edge of line sync."};
constexpr Parameter span_parameter{.id = "span-us",
                                   .label = "Span",
                                   .unit = "µs",
                                   .fallback = "12",
                                   .minimum = 1,
                                   .maximum = 64,
                                   .keyframes = true,
                                   .help = "Of the wave. It ends with the line at the latest."};

constexpr PlaneShape scope_cells{1024, 400, sizeof(std::uint16_t)};
constexpr std::uint32_t amber = 0xF0B860;
constexpr std::uint32_t violet = 0xD898E8;

/// The mean power of overlapping pieces in Hann's window. A sine of amplitude 1 has 0 dB.
std::vector<double> spectrum_db_of(std::span<const float> wave, int size) {
    const std::vector<float> window = analogue::cosine_window(analogue::hann, size, 2);
    analogue::Fourier fourier(size);
    std::vector<double> power(size / 2);
    int pieces = 0;
    for (int first = 0; first + size <= std::ssize(wave); first += size / 3) {
        std::ranges::transform(window, wave.subspan(first), fourier.input().begin(),
                               std::multiplies());
        fourier.add_power_to(power);
        ++pieces;
    }
    std::ranges::transform(power, power.begin(), [pieces](double sum) {
        return 10 * std::log10((sum / std::max(pieces, 1)) + 1e-20);
    });
    return power;
}

std::vector<PlotMark> spectrum_marks(const Excerpt& excerpt, const Axis& across, const Axis& up) {
    std::vector<PlotMark> marks = signal::upright_divisions(across, {up.minimum, 0});
    std::ranges::copy(signal::level_divisions(across, {up.minimum, 0}, 20),
                      std::back_inserter(marks));
    const auto label = [&](double mhz, double height, const std::string& text,
                           std::uint32_t colour) {
        marks.push_back({Shape::label, Weight::major, mhz, height, 0, 0, text.c_str(), colour});
    };
    constexpr double colour_reach_mhz = 0.5;
    const double under = excerpt.colour_under_mhz;
    marks.push_back({Shape::box, Weight::major, under - colour_reach_mhz, up.minimum,
                     under + colour_reach_mhz, 0, "", violet});
    label(under + 0.2, 9, fmt::format("C {:.3f}", under), violet);
    for (const double mhz : {excerpt.sync_tip_mhz, excerpt.peak_white_mhz}) {
        marks.push_back({Shape::line, Weight::major, mhz, up.minimum, mhz, 1, "", amber});
    }
    label(excerpt.sync_tip_mhz - 0.6, 9, fmt::format("sync {:.1f}", excerpt.sync_tip_mhz), amber);
    label(excerpt.peak_white_mhz + 0.6, 9, fmt::format("white {:.1f}", excerpt.peak_white_mhz),
          amber);
    return marks;
}

Frame spectrum(const Call& call, const Excerpt& excerpt, std::span<const float> wave) {
    constexpr int size = 2048;
    const Axis across{0, 11, "MHz"};
    const Axis up{-80, 18, "dB"};
    const std::string caption = fmt::format("{} · lines {}–{}", excerpt.format.view(),
                                            excerpt.first_line, excerpt.last_line);
    const Plot plot{.axes = {.x = across, .y = up, .caption = caption.c_str()},
                    .marks = spectrum_marks(excerpt, across, up)};
    const signal::DrawnCourse curve{
        Course::evenly(0, excerpt.samples_per_us / size, spectrum_db_of(wave, size)),
        {0, up.minimum, across.maximum, up.maximum, course_hits / 2.0, signal::phosphor},
        up.minimum};
    return signal::plot_courses(call, plot, {curve}, scope_cells);
}

/// The y axis is that of the drive, and the wave has as much room again below it.
Frame wave_under_drive(const Call& call, const Excerpt& excerpt, const std::vector<float>& wave,
                       const std::vector<float>& drive) {
    const double line_us = static_cast<double>(drive.size()) / excerpt.samples_per_us;
    const double span = std::min(call.number(span_parameter), line_us);
    const double start = std::min(call.number(start_parameter), line_us - span);
    const double room = 1.2 * (excerpt.white_clip_mhz - excerpt.dark_clip_mhz);
    const double middle = excerpt.dark_clip_mhz - (room / 12);
    const Axis across{start, start + span, "µs"};
    const Axis up{middle - room, middle + room, "MHz"};

    const std::string caption =
        fmt::format("{} · line {}", excerpt.format.view(), excerpt.first_line);
    Plot plot{.axes = {.x = across, .y = up, .caption = caption.c_str()},
              .marks = signal::upright_divisions(across, up)};
    const auto rule = [&](double mhz, Weight weight) {
        plot.marks.push_back({Shape::line, weight, start, mhz, across.maximum, mhz});
        plot.marks.push_back(words_at(Shape::y_tick, weight, 0, mhz, fmt::format("{:.1f}", mhz)));
    };
    rule(excerpt.sync_tip_mhz, Weight::major);
    rule(excerpt.peak_white_mhz, Weight::major);
    rule(excerpt.dark_clip_mhz, Weight::limit);
    rule(excerpt.white_clip_mhz, Weight::limit);
    const double rest = middle - (room / 2);
    plot.marks.push_back({Shape::line, Weight::minor, start, rest, across.maximum, rest});

    constexpr double largest_wave = 1.8;
    std::vector<double> heights(std::min(wave.size(), drive.size() + 1));
    std::ranges::transform(std::span(wave).first(heights.size()), heights.begin(),
                           [=](float value) { return rest + (value / largest_wave * room / 2); });
    const double step = 1 / excerpt.samples_per_us;
    return signal::plot_courses(
        call, plot,
        {{Course::evenly(0, step, std::move(heights)),
          {start, up.minimum, across.maximum, middle, course_hits, signal::phosphor}},
         {Course::evenly(0, step, {drive.begin(), drive.end()}),
          {start, middle, across.maximum, up.maximum, course_hits, amber}}},
        scope_cells);
}

class SignalScope final : public Node {
public:
    explicit SignalScope(Setup& setup) {
        if (!setup.input().has_frames()) {
            throw Refusal("it needs frames, but its input is only sound");
        }
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        const auto excerpt = input.side<Excerpt>();
        const auto wave = array_from<float>(input.side_bytes(Excerpt::wave_id).value_or(""));
        const auto drive = array_from<float>(input.side_bytes(Excerpt::drive_id).value_or(""));
        if (!excerpt || wave.size() < 2 || drive.size() < 2) {
            return signal::plot_courses(
                call, {.axes = {.caption = "add the step tape before this scope"}}, {});
        }
        return call.text(show_parameter) == "wave" ? wave_under_drive(call, *excerpt, wave, drive)
                                                   : spectrum(call, *excerpt, wave);
    }
};

} // namespace

PluginPtr signal_scope() {
    return define<SignalScope>(
        {.id = "tape-signal",
         .kind = BP_KIND_SCOPE,
         .title = "Signal on tape",
         .summary =
             "The spectrum or the wave of what a video head reads: FM luma and colour-under.",
         .parameters = {show_parameter, start_parameter, span_parameter}});
}

} // namespace bp::tape
