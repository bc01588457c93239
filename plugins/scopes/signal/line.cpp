// Volts against time: the `line` scope, and the waveform of a composite signal.
#include "scopes/controls.hpp"
#include "scopes/marks.hpp"
#include "scopes/modes.hpp"
#include "scopes/scopes.hpp"
#include "scopes/signal/beam.hpp"
#include "scopes/signal/signal_scope.hpp"
#include "scopes/signal/sweep.hpp"

#include "analogue/secam.hpp"
#include "signal/standards.hpp"
#include "signal/text.hpp"

#include <backporch/rows.hpp>

#include <numbers>

namespace bp::scopes {
namespace {

using analogue::Interpolator;
using analogue::Interval;
using analogue::Row;

constexpr Parameter one_line_parameter{
    .id = line_parameter.id,
    .type = Type::integer,
    .label = "Line",
    .minimum = 1,
    .maximum = largest_side,
    .help = "By its broadcast number. Left out, one a third of the way down the picture."};
constexpr Parameter other_line_parameter{.id = "other-line",
                                         .type = Type::integer,
                                         .label = "Other line",
                                         .minimum = 1,
                                         .maximum = largest_side,
                                         .help = "A second line, drawn over the first."};
constexpr Parameter sweep_parameter{
    .id = "sweep",
    .type = Type::choice,
    .label = "Sweep",
    .fallback = "line",
    .choices = "line|two-lines|field|frame",
    .help =
        "How much of a composite signal is shown: from the line on, or its whole field or frame."};
constexpr Parameter unit_parameter{.id = "scale",
                                   .type = Type::choice,
                                   .label = "Scale",
                                   .fallback = "mv",
                                   .choices = "mv|ire",
                                   .help = "On the left. The other is on the right."};
constexpr std::array time_cursors{
    Parameter{.id = "cursor-a",
              .label = "Cursor A",
              .help = "Draws a line at this time, in the unit of the sweep."},
    Parameter{.id = "cursor-b",
              .label = "Cursor B",
              .help = "A second line. The caption gives the time between."}};

constexpr int columns = 1200;
constexpr std::array<std::uint32_t, 2> trace_colours{phosphor, 0xFFC46B};

/// Draws them, and says in the caption what they measure.
void add_cursors(const Setup& setup, const Axis& x, const Axis& y, bool are_upright,
                 std::vector<PlotMark>& marks, std::vector<std::string>& caption) {
    std::vector<double> places;
    for (const Parameter& cursor : time_cursors) {
        if (setup.has(cursor)) {
            const double at = places.emplace_back(setup.number(cursor));
            marks.push_back(
                are_upright ? PlotMark{Shape::line, Weight::major, at, y.minimum, at, y.maximum}
                            : PlotMark{Shape::line, Weight::major, x.minimum, at, x.maximum, at});
            marks.back().colour = cursor_colour;
        }
    }
    if (places.size() == 2) {
        caption.push_back(fmt::format("cursors {:.4g} {} apart", std::abs(places[1] - places[0]),
                                      (are_upright ? x : y).unit.view()));
    }
}

/// Enough to show the shape of a subcarrier, and at least two for each column.
int points_for(double samples) {
    return (columns * std::max(static_cast<int>(std::ceil(3.5 * samples / columns)), 2)) + 1;
}

double full_count_for(int points) {
    return 0.2 * beam_hits * points / columns;
}

/// Passes a stretch of the signal through the chosen filter, and finds it between its samples.
class Probe {
public:
    Probe(const Setup& setup, const analogue::Input& input, int taps)
        : filter_(setup.text(filter_parameter)), between_(Interpolator::sinc(taps)),
          band_(analogue::band_pass(input.system->colour == analogue::Colour::secam
                                        ? analogue::secam::bell_mhz
                                        : input.system->subcarrier_mhz(),
                                    0.6, 1.9, input.samples_per_us())) {}

    /// From one place among the samples to another.
    void read(const analogue::Signal& signal, double from, double to, std::span<float> out) const {
        const auto first = static_cast<std::int64_t>(std::floor(from));
        Row row(static_cast<int>(to - from) + 2, between_.reach() + band_.reach());
        if (filter_ == "flat") {
            signal.read(first, row);
        } else {
            (filter_ == "luma" ? signal.luma : signal.chroma).read(first, row);
        }
        if (filter_ != "flat" && !signal.is_split()) {
            Row chroma(row.size(), between_.reach());
            float* start = row.data() - chroma.margin();
            band_.run(start, chroma.with_margins());
            for (const float sample : chroma.with_margins()) {
                *start = filter_ == "luma" ? *start - sample : sample;
                ++start;
            }
        }
        between_.run(row.data(), from - static_cast<double>(first),
                     (to - from) / static_cast<double>(out.size() - 1), out);
    }

private:
    std::string filter_;
    Interpolator between_;
    analogue::Fir band_;
};

/// A line, or all lines over one another, or a field or a frame from end to end.
class Oscilloscope final : public SignalScope {
public:
    Oscilloscope(Setup& setup, bool is_waveform)
        : SignalScope(setup), sweep_(is_waveform ? "line" : setup.text(sweep_parameter)),
          scale_(setup, input().levels(), is_in_ire(setup)),
          starts_(starts_for(setup, is_waveform)), time_(magnified(setup, whole_time())),
          is_overlaid_(starts_.size() > 2), is_dense_(is_overlaid_ || samples() > 8 * columns),
          probe_(setup, input(), is_dense_ ? 8 : 24) {
        // Points that do not keep step with the samples fill a subcarrier's envelope.
        points_ = is_dense_ ? std::max(static_cast<int>(1.27 * samples()), columns)
                            : points_for(samples());
        const double unit_us = is_long() ? 1000 : 1;
        const Interval shown{time_.from / unit_us, time_.to / unit_us};
        const double hits = static_cast<double>(starts_.size()) * points_ / columns;
        for (std::size_t trace = 0; trace < (is_overlaid_ ? 1 : starts_.size()); ++trace) {
            add_layer(
                scale_.layer(shown, is_dense_ ? std::max(hits / 90, 1.0) : full_count_for(points_),
                             trace_colours.at(trace)),
                is_overlaid_ ? std::min(columns, points_ / 2) : columns, scale_.extent().cells);
        }
        std::vector<std::string> caption{
            is_waveform ? title() : fmt::format("{} · {}", system().title, subject())};
        if (const std::string filter = setup.text(filter_parameter); filter != "flat") {
            caption.push_back(filter);
        }
        const Axis across = VoltScale::across(shown, is_long() ? "ms" : "µs");
        std::vector<PlotMark> marks = scale_.marks(shown);
        add_cursors(setup, across, scale_.axis(), !is_waveform, marks, caption);
        set_graticule(across, scale_.axis(), false, std::move(marks), std::move(caption));
    }

private:
    [[nodiscard]] bool is_in_ire(const Setup& setup) const {
        const std::string unit = setup.text(scale_parameter);
        return unit == "ire" || (unit != "mv" && scanning().lines == 525);
    }
    [[nodiscard]] bool is_long() const { return sweep_ == "field" || sweep_ == "frame"; }
    [[nodiscard]] double samples() const { return time_.length() * input().samples_per_us(); }

    /// The lines from whose 0H the sweeps count.
    [[nodiscard]] std::vector<int> starts_for(const Setup& setup, bool is_waveform) const {
        if (is_waveform) {
            return lines();
        }
        const int line =
            lines().size() == 1
                ? lines()[0]
                : scanning().line_of((scanning().rows() / 6 * 2) + scanning().top_field);
        if (is_long()) {
            return {sweep_ == "field" && scanning().field_of(line) == 1
                        ? ((scanning().lines + 1) / 2) + 1
                        : 1};
        }
        return setup.has(other_line_parameter)
                   ? std::vector{line, line_from(setup, other_line_parameter)}
                   : std::vector{line};
    }

    /// It starts early enough to show the whole of sync.
    [[nodiscard]] Interval whole_time() const {
        const double line = scanning().line_us();
        if (is_long()) {
            return {-8 * line, line * scanning().lines / (sweep_ == "field" ? 2 : 1)};
        }
        return {-2.5, (sweep_ == "line" ? line : 2 * line) + 1};
    }

    [[nodiscard]] std::string subject() const {
        if (is_long()) {
            return fmt::format("the {} from line {}", sweep_, starts_[0]);
        }
        return fmt::format("line {}{}{}", starts_[0], sweep_ == "line" ? "" : " and the next",
                           starts_.size() == 2 ? fmt::format(", and line {} in amber", starts_[1])
                                               : "");
    }

    void draw(Sight& sight) const override {
        std::vector<float> values(points_);
        for (std::size_t index = 0; index < starts_.size(); ++index) {
            // Each line's points lie a little apart from the last's, which fills the edges in.
            const double stagger =
                is_overlaid_ ? std::remainder(std::numbers::phi * static_cast<double>(index), 1) *
                                   samples() / points_
                             : 0;
            const double from = sight.sync[starts_[index]].start + stagger +
                                (time_.from * input().samples_per_us());
            probe_.read(sight.signal, from, from + samples(), values);
            const Cells& cells = sight.layers[is_overlaid_ ? 0 : index];
            (is_dense_ ? draw_points : draw_beam)(values, scale_.extent(), cells);
        }
    }

    std::string sweep_;
    VoltScale scale_;
    std::vector<int> starts_;
    Interval time_;
    bool is_overlaid_;
    bool is_dense_;
    Probe probe_;
    int points_ = 0;
};

/// The luma of a row of a picture, as a converter to analogue would make it.
class PictureLine final : public Node {
public:
    explicit PictureLine(Setup& setup) : format_(setup.require_ycbcr()) {
        if (setup.text(sweep_parameter) != "line" || setup.text(filter_parameter) == "chroma") {
            throw Refusal("of a picture it shows the luma of a line; other sweeps and chroma need "
                          "composite-encode before it");
        }
        const auto rate = signal::sampling_rate(format_, setup.input().rate);
        const double per_unit = rate ? *rate / 1e6 : 1;
        const VoltScale scale(setup, {0, 0, full_millivolts}, setup.text(unit_parameter) == "ire");
        extent_ = scale.extent();
        samples_ = magnified(setup, {0, std::max(format_.width - 1.0, 1.0)});
        const Interval time{samples_.from / per_unit, samples_.to / per_unit};
        std::vector<std::string> lines;
        for (const Parameter& parameter : {one_line_parameter, other_line_parameter}) {
            if (setup.has(parameter) || rows_.empty()) {
                const double full_count = full_count_for(points_for(samples_.length())) /
                                          setup.number(intensity_parameter);
                plot_.layers.push_back(
                    scale.layer(time, full_count, trace_colours.at(rows_.size())));
                rows_.push_back(row_from(setup, parameter));
                lines.push_back(fmt::format("line {}", signal::line_number(format_, rows_.back())));
            }
        }
        std::vector<std::string> caption{"Luma", signal::join(lines, ", and ") +
                                                     (lines.size() == 2 ? " in amber" : "")};
        plot_.axes = {VoltScale::across(time, rate ? "µs" : "sample"), scale.axis()};
        plot_.marks = scale.marks(time);
        add_cursors(setup, plot_.axes.x, plot_.axes.y, true, plot_.marks, caption);
        plot_.axes.caption = std::string_view(signal::join(caption, " · "));
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        NewFrame frame =
            call.new_frame(std::vector<PlaneShape>(rows_.size(), {columns, extent_.cells, 2}));
        const std::vector<Cells> layers = emptied_layers(frame);
        std::vector<float> values(points_for(samples_.length()));
        for (std::size_t index = 0; index < rows_.size(); ++index) {
            Row row(format_.width);
            std::ranges::transform(
                read_row(picture, format_, 0, rows_[index]), row.data(),
                [](float level) { return level * static_cast<float>(full_millivolts); });
            row.extend();
            between_.run(row.data(), samples_.from,
                         samples_.length() / static_cast<double>(values.size() - 1), values);
            draw_beam(values, extent_, layers[index]);
        }
        plot_.attach_to(frame);
        return frame;
    }

private:
    [[nodiscard]] int row_from(const Setup& setup, const Parameter& parameter) const {
        if (!setup.has(parameter)) {
            return format_.height / 3;
        }
        const auto line = static_cast<int>(setup.integer(parameter));
        const std::optional<int> row = signal::row_of_line(format_, line);
        if (!row) {
            throw Refusal(fmt::format("line {} is not in the picture", line));
        }
        return *row;
    }

    PictureFormat format_;
    Extent extent_;
    Interval samples_;
    std::vector<int> rows_;
    Plot plot_;
    Interpolator between_ = Interpolator::sinc(24);
};

std::unique_ptr<NodeBase> make_signal_line(Setup& setup) {
    return std::make_unique<Oscilloscope>(setup, false);
}

} // namespace

std::unique_ptr<NodeBase> make_signal_waveform(Setup& setup) {
    if (setup.text(mode_parameter) != mode_parameter.fallback) {
        setup.note("a composite signal has no separate components, so it is shown as it is");
    }
    return std::make_unique<Oscilloscope>(setup, true);
}

PluginPtr line_scope() {
    return define_for_both<PictureLine>(
        {.id = "line",
         .kind = BP_KIND_SCOPE,
         .title = "Line",
         .summary = "An oscilloscope: any line or two, or a whole field, with sync and burst.",
         .parameters = {one_line_parameter, other_line_parameter, sweep_parameter, filter_parameter,
                        unit_parameter, magnify_parameter, position_parameter, gain_parameter,
                        level_parameter, time_cursors[0], time_cursors[1], intensity_parameter}},
        make_signal_line);
}

} // namespace bp::scopes
