// A composite signal against time: its `line` scope, and its waveform.
#include "scopes/modes.hpp"
#include "scopes/scopes.hpp"
#include "scopes/signal/signal_scope.hpp"
#include "scopes/signal/sweep.hpp"
#include "scopes/signal/workings_view.hpp"

#include <numbers>

namespace bp::scopes {
namespace {

using analogue::Interpolator;
using analogue::Interval;
using analogue::Row;

/// Passes a stretch of the signal through the chosen filter, and finds it between its samples.
class Probe {
public:
    Probe(const Setup& setup, const analogue::Input& input, int taps)
        : filter_(setup.text(filter_parameter)), between_(Interpolator::sinc(taps)),
          band_(analogue::band_pass(input.system->colour_mhz(), 0.6, 1.9, input.samples_per_us())) {
        if (filter_ != "flat") {
            input.require_room_for_colour();
        }
    }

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
          scale_(setup, input().levels(), is_in_ire(setup), VoltScale::Of::composite),
          starts_(starts_for(setup, is_waveform)), time_(magnified(setup, whole_time())),
          is_overlaid_(starts_.size() > 2),
          is_dense_(is_overlaid_ || samples() > 8 * sweep_columns),
          probe_(setup, input(), is_dense_ ? 8 : 24) {
        // Points that do not keep step with the samples fill a subcarrier's envelope.
        points_ = is_dense_ ? std::max(static_cast<int>(1.27 * samples()), sweep_columns)
                            : points_for(samples());
        const double unit_us = is_long() ? 1000 : 1;
        const Interval shown{time_.from / unit_us, time_.to / unit_us};
        const double hits = static_cast<double>(starts_.size()) * points_ / sweep_columns;
        for (std::size_t trace = 0; trace < (is_overlaid_ ? 1 : starts_.size()); ++trace) {
            add_layer(scale_.layer(shown,
                                   is_dense_ ? std::max(hits / 90, 1.0) : full_count_for(points_),
                                   trace_colours.at(trace)),
                      is_overlaid_ ? std::min(sweep_columns, points_ / 2) : sweep_columns,
                      scale_.extent().cells);
        }
        if (!is_waveform && !is_long() && setup.text(filter_parameter) == "flat") {
            workings_.emplace(setup);
        }
        std::vector<std::string> caption{
            is_waveform ? title()
                        : fmt::format("{} · {}", system().title, sweep_subject(sweep_, starts_))};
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

    [[nodiscard]] Frame completed(const Call& call, const Sight& sight,
                                  const Frame& plot) const override {
        if (!workings_) {
            return plot;
        }
        const double from = sight.sync[starts_[0]].start + (time_.from * input().samples_per_us());
        return workings_->added_to(plot, call, {0, {from, from + samples()}, scale_.extent()});
    }

    std::string sweep_;
    VoltScale scale_;
    std::vector<int> starts_;
    Interval time_;
    bool is_overlaid_;
    bool is_dense_;
    Probe probe_;
    int points_ = 0;
    std::optional<WorkingsView> workings_;
};

} // namespace

std::unique_ptr<NodeBase> make_signal_line(Setup& setup) {
    return std::make_unique<Oscilloscope>(setup, false);
}

std::unique_ptr<NodeBase> make_signal_waveform(Setup& setup) {
    if (setup.text(mode_parameter) != mode_parameter.fallback) {
        setup.note("a composite signal has no separate components, so it is shown as it is");
    }
    return std::make_unique<Oscilloscope>(setup, true);
}

} // namespace bp::scopes
