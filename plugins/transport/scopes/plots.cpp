// The `ts-pcr` and `ts-rates` scopes: figures over the seconds around the playhead.
#include "base/text.hpp"
#include "signal/graticule.hpp"
#include "transport/input.hpp"
#include "transport/plugins.hpp"
#include "transport/scopes/style.hpp"
#include "transport/verdicts.hpp"

#include <fmt/core.h>

namespace bp::transport {
namespace {

using Shape = PlotMark::Shape;
using Weight = PlotMark::Weight;

constexpr Parameter span_parameter{.id = "span",
                                   .label = "Span",
                                   .unit = "s",
                                   .fallback = "6",
                                   .minimum = 1,
                                   .maximum = 120,
                                   .help = "The time on show, up to 64 MB of the stream."};
constexpr Parameter plot_parameter{
    .id = "plot",
    .type = Type::choice,
    .label = "Plot",
    .fallback = "interval",
    .choices = "interval|accuracy",
    .help = "The time from one PCR to the next, or how far each is from a constant rate."};
constexpr Parameter pid_parameter{.id = "pid",
                                  .type = Type::integer,
                                  .label = "PID",
                                  .minimum = 0,
                                  .maximum = 8190,
                                  .help = "Left out, the PCRs of all programs are shown."};

/// A plot against the stream's time, with the playhead near its middle.
class TimePlot : public Node {
public:
    explicit TimePlot(Setup& setup)
        : input_(setup), count_(input_.frames_in(setup.number(span_parameter))) {
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    void request(const Call& call) const override { need_frames(call, frames_for(call)); }

protected:
    [[nodiscard]] const StreamInput& input() const { return input_; }
    [[nodiscard]] Span frames_for(const Call& call) const {
        return input_.frames_before(call.frame_number() + 1 + (count_ / 2), count_);
    }
    [[nodiscard]] double time_of(std::int64_t frame, double share = 0) const {
        return (static_cast<double>(frame) + share) / input_.rate();
    }

    [[nodiscard]] Plot plot_with(const Call& call, const Axis& y) const {
        const Axis x{time_of(frames_for(call).first), time_of(frames_for(call).end), "s"};
        Plot plot{
            .axes = {x, y}, .layers = {PlotLayer{}}, .marks = signal::upright_divisions(x, y)};
        for (PlotMark mark :
             signal::level_divisions(x, y, signal::round_step(y.maximum - y.minimum))) {
            mark.weight = mark.shape == Shape::line && mark.y0 != 0 ? Weight::minor : Weight::major;
            plot.marks.push_back(mark);
        }
        const double now = time_of(call.frame_number(), 0.5);
        plot.marks.push_back({Shape::line, Weight::major, now, y.minimum, now, y.maximum});
        return plot;
    }

    /// The names of the traces, in a row at the top.
    static void add_key(Plot& plot, std::size_t index, const std::string& name,
                        std::uint32_t colour) {
        constexpr std::size_t most = 7;
        const PlotAxes& axes = plot.axes;
        if (index < most) {
            const double across = (static_cast<double>(index) + 0.5) / most;
            plot.marks.push_back({Shape::label, Weight::major,
                                  std::lerp(axes.x.minimum, axes.x.maximum, across),
                                  std::lerp(axes.y.minimum, axes.y.maximum, 0.96), 0, 0,
                                  std::string_view(name), colour});
        }
    }

    static Frame frame_of(const Call& call, Plot plot, const std::string& caption) {
        plot.axes.caption = std::string_view(fitted(caption, sizeof(plot.axes.caption)));
        NewFrame result = call.new_frame({{1, 1, sizeof(std::uint16_t)}});
        result.write<std::uint16_t>(0).at(0, 0) = 0;
        plot.attach_to(result);
        return result;
    }

private:
    StreamInput input_;
    std::int64_t count_;
};

class PcrScope final : public TimePlot {
public:
    using TimePlot::TimePlot;

    [[nodiscard]] Frame render(const Call& call) const override {
        const bool is_interval = call.text(plot_parameter) == "interval";
        const Span frames = frames_for(call);
        Analyser analyser(input().framing());
        std::vector<std::int64_t> starts{0};
        for (const Frame& frame : fetch_frames(call, frames)) {
            analyse(frame, analyser);
            starts.push_back(analyser.position());
        }
        analyser.finish();
        Traces traces;
        for (const PcrReading& each : analyser.take_readings()) {
            if ((each.kind == PcrReading::Kind::interval_ms) == is_interval &&
                (!call.has(pid_parameter) || call.integer(pid_parameter) == each.pid)) {
                const auto [position, frame] = each.place;
                const double share = static_cast<double>(position - starts[frame]) /
                                     static_cast<double>(starts[frame + 1] - starts[frame]);
                traces[each.pid].push_back(
                    {time_of(frames.first + frame, share), each.value, each.is_fault});
            }
        }
        const auto [lowest, highest] = range_of(traces);
        Plot plot = plot_with(call, axis_for(is_interval, lowest, highest));
        for (const double limit : is_interval ? std::vector{100.0} : std::vector{-500.0, 500.0}) {
            plot.marks.push_back({Shape::line, Weight::limit, plot.axes.x.minimum, limit,
                                  plot.axes.x.maximum, limit});
        }
        draw(traces, plot);
        const std::string title = is_interval ? "PCR interval" : "PCR accuracy";
        if (traces.empty()) {
            const Verdict why = verdict_on(is_interval ? Rule::pcr : Rule::pcr_accuracy, analyser);
            const bool has_run = why.outcome != Verdict::Outcome::not_run;
            return frame_of(call, plot,
                            title + " · none: " + (has_run ? "no such PCRs here" : why.found));
        }
        const int decimals = is_interval ? 1 : 0;
        return frame_of(call, plot,
                        fmt::format("{} · {} to {} {} · limit {}", title,
                                    base::figure_text(lowest, decimals),
                                    base::figure_text(highest, decimals), plot.axes.y.unit.view(),
                                    is_interval ? "100 ms" : "±500 ns"));
    }

private:
    struct Dot {
        double time = 0;
        double value = 0;
        bool is_fault = false;
    };
    using Traces = std::map<int, std::vector<Dot>>;

    static std::pair<double, double> range_of(const Traces& traces) {
        std::optional<std::pair<double, double>> range;
        for (const auto& [pid, dots] : traces) {
            for (const Dot& dot : dots) {
                const auto [low, high] = range.value_or(std::pair(dot.value, dot.value));
                range = {std::min(low, dot.value), std::max(high, dot.value)};
            }
        }
        return range.value_or(std::pair(0.0, 0.0));
    }

    /// It grows with the figures only so far that the limit can still be seen.
    static Axis axis_for(bool is_interval, double lowest, double highest) {
        if (is_interval) {
            return {0, std::clamp(1.2 * highest, 120.0, 3000.0), "ms"};
        }
        const double reach = std::clamp(1.2 * std::max(-lowest, highest), 750.0, 10'000.0);
        return {-reach, reach, "ns"};
    }

    static void draw(const Traces& traces, Plot& plot) {
        constexpr std::array colours{good_colour, 0x5AA9F5U, 0xF0D050U, 0xD678D0U, 0xB8BEC8U};
        const Axis x = plot.axes.x;
        const Axis y = plot.axes.y;
        std::size_t index = 0;
        for (const auto& [pid, dots] : traces) {
            const std::uint32_t colour = colours.at(index % colours.size());
            add_key(plot, index++, pid_text(pid), colour);
            std::optional<Dot> last;
            for (Dot dot : dots) {
                dot.value = std::clamp(dot.value, y.minimum, y.maximum);
                if (last) {
                    plot.marks.push_back({Shape::line, Weight::major, last->time, last->value,
                                          dot.time, dot.value, "", colour});
                }
                const double size = dot.is_fault ? 0.006 : 0.0015;
                const double across = size * (x.maximum - x.minimum);
                const double up = 1.6 * size * (y.maximum - y.minimum);
                plot.marks.push_back({Shape::box, Weight::major, dot.time - across, dot.value - up,
                                      dot.time + across, dot.value + up, "",
                                      dot.is_fault ? fault_colour : colour});
                last = dot;
            }
        }
    }
};

class RatesScope final : public TimePlot {
public:
    using TimePlot::TimePlot;

    [[nodiscard]] Frame render(const Call& call) const override {
        const Span frames = frames_for(call);
        if (input().carriage().bitrate == 0) {
            return frame_of(call, plot_with(call, {0, 1, "Mbit/s"}),
                            "Bit rates · none: no PCR or PTS tells the time");
        }
        // Bins keep their places as the plot moves.
        const std::int64_t width = std::max(std::llround(input().rate() / 5), 1LL);
        std::vector<Bin> bins;
        std::map<int, std::int64_t> sums;
        std::int64_t number = frames.first;
        for (const Frame& frame : fetch_frames(call, frames)) {
            if (bins.empty() || number % width == 0) {
                bins.push_back({{number, number}});
            }
            bins.back().frames.end = ++number;
            count(frame, bins.back());
        }
        double highest = 0.01;
        for (const Bin& bin : bins) {
            highest = std::max(highest, megabits_of(bin, all));
            for (const auto& [pid, packets] : bin.packets) {
                sums[pid] += packets;
            }
        }
        std::vector<std::pair<int, std::int64_t>> largest(sums.begin(), sums.end());
        std::ranges::stable_sort(largest, std::greater(), &std::pair<int, std::int64_t>::second);
        largest.resize(std::min(largest.size(), colours.size()));
        std::ranges::sort(largest);

        const double step = signal::round_step(1.15 * highest);
        Plot plot = plot_with(call, {0, step * std::ceil(1.15 * highest / step), "Mbit/s"});
        for (std::size_t index = 0; index < largest.size(); ++index) {
            const int pid = largest[index].first;
            const std::string name = pid == null_pid ? "null" : pid_text(pid);
            add_key(plot, index, pid == all ? "all" : name, colours.at(index));
            draw(bins, pid, colours.at(index), plot);
        }
        return frame_of(call, plot, "Bit rates of the stream and its largest PIDs");
    }

private:
    static constexpr int all = -1;
    static constexpr std::array colours{0xE2E5EAU, 0x5AA9F5U, good_colour, 0xF0D050U,
                                        0xD678D0U, 0xE08A4AU, 0x2FA8B8U};

    struct Bin {
        Span frames;
        std::map<int, std::int64_t> packets;
    };

    void count(const Frame& frame, Bin& bin) const {
        std::int64_t& total = bin.packets[all];
        receive_all(
            bytes_in(frame), input().framing(), has_stray_bytes(frame),
            [&](const Arrival& arrival) {
                ++total;
                if (arrival.is_sound()) {
                    ++bin.packets[arrival.packet.pid()];
                }
            },
            [](std::int64_t /*stray*/) {});
    }

    [[nodiscard]] double megabits_of(const Bin& bin, int pid) const {
        const auto found = bin.packets.find(pid);
        const auto packets = static_cast<double>(found == bin.packets.end() ? 0 : found->second);
        return packets * packet_bytes * 8 / time_of(bin.frames.count()) / 1e6;
    }

    void draw(const std::vector<Bin>& bins, int pid, std::uint32_t colour, Plot& plot) const {
        std::optional<double> last;
        for (const Bin& bin : bins) {
            const double level = megabits_of(bin, pid);
            const double start = time_of(bin.frames.first);
            plot.marks.push_back({Shape::line, Weight::major, start, last.value_or(level), start,
                                  level, "", colour});
            plot.marks.push_back({Shape::line, Weight::major, start, level, time_of(bin.frames.end),
                                  level, "", colour});
            last = level;
        }
    }
};

} // namespace

PluginPtr pcr_scope() {
    return define<PcrScope>(
        {.id = "ts-pcr",
         .kind = BP_KIND_SCOPE,
         .title = "PCR",
         .summary = "Plots the interval or the accuracy of a transport stream's PCRs.",
         .parameters = {plot_parameter, pid_parameter, span_parameter}});
}

PluginPtr rates_scope() {
    return define<RatesScope>(
        {.id = "ts-rates",
         .kind = BP_KIND_SCOPE,
         .title = "Bit rates",
         .summary = "Plots the bit rates of a transport stream and its largest PIDs.",
         .parameters = {span_parameter}});
}

} // namespace bp::transport
