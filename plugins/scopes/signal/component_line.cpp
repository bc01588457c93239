// The `line` scope on HD and GOST R 53540: luma with tri-level sync.
#include "scopes/scopes.hpp"
#include "scopes/signal/component_signal.hpp"
#include "scopes/signal/sweep.hpp"

#include "base/text.hpp"
#include "scopes/signal/workings_view.hpp"
#include "signal/hdr.hpp"

namespace bp::scopes {
namespace {

using analogue::Interval;

/// Beyond so many samples, the points are not joined.
constexpr double most_joined = 100 * sweep_columns;
/// Such points do not keep step with the samples, or each edge would leave a few false levels.
constexpr double points_per_sample = 0.787;

/// The input as it will arrive.
Stream input_of(Setup& setup) {
    Stream input = setup.input();
    if (input.format<PictureFormat>()) {
        input.set_format(setup.require_ycbcr());
    }
    return input;
}

class ComponentLine final : public Node {
public:
    ComponentLine(Setup& setup, const sdi::Raster& raster)
        : signal_(raster, input_of(setup)), workings_(setup), sweep_(setup.text(sweep_parameter)),
          starts_(starts_for(setup)), samples_(magnified(setup, whole_time())),
          is_joined_(samples_.length() <= most_joined),
          points_(is_joined_ ? points_for(samples_.length())
                             : static_cast<int>(points_per_sample * samples_.length())),
          between_(analogue::Interpolator::sinc(is_joined_ ? 24 : 8)) {
        if (setup.text(filter_parameter) == "chroma") {
            throw Refusal("of components it shows luma; for filter=chroma, add the step "
                          "composite-encode before it");
        }
        const VoltScale scale(setup, {TriLevelSync::millivolts, 0, full_millivolts},
                              setup.text(unit_parameter) == "ire", VoltScale::Of::luma);
        extent_ = scale.extent();
        const double per_unit = signal_.samples_per_us() * (is_long() ? 1000 : 1);
        const Interval time{samples_.from / per_unit, samples_.to / per_unit};
        // An edge is crossed only once however many lines there are, and must stay in sight.
        const double full_count = is_joined_ ? full_count_for(std::min(points_, 4 * sweep_columns))
                                             : points_ / (90.0 * sweep_columns);
        for (std::size_t trace = 0; trace < starts_.size(); ++trace) {
            plot_.layers.push_back(scale.layer(time, full_count / setup.number(intensity_parameter),
                                               trace_colours.at(trace)));
        }
        std::vector<std::string> caption{raster.name, sweep_subject(sweep_, starts_)};
        if (const auto format = setup.input().format<PictureFormat>();
            format && signal::is_hdr(format->transfer)) {
            caption.push_back(signal::hdr::title_of(format->transfer));
        }
        if (std::ranges::any_of(starts_, [&](int line) {
                return signal_.sync().guesses_between(from(line), from(line) + samples_.length());
            })) {
            caption.emplace_back("broad pulses unconfirmed");
        }
        plot_.axes = {VoltScale::across(time, is_long() ? "ms" : "µs"), scale.axis()};
        plot_.marks = scale.marks(time);
        add_cursors(setup, plot_.axes.x, plot_.axes.y, true, plot_.marks, caption);
        plot_.axes.caption = std::string_view(base::join(caption, " · "));
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        NewFrame frame = call.new_frame(
            std::vector<PlaneShape>(starts_.size(), {sweep_columns, extent_.cells, 2}));
        const std::vector<Cells> layers = emptied_layers(frame);
        std::vector<float> values(points_);
        analogue::Row row(static_cast<int>(samples_.length()) + 2);
        for (std::size_t trace = 0; trace < starts_.size(); ++trace) {
            const double first = std::floor(from(starts_[trace]));
            signal_.read(input, static_cast<std::int64_t>(first), row);
            between_.run(row.data(), from(starts_[trace]) - first,
                         samples_.length() / (points_ - 1), values);
            (is_joined_ ? draw_beam : draw_points)(values, extent_, layers[trace]);
        }
        plot_.attach_to(frame);
        const std::optional<int> shown = raster().row_of(starts_[0]);
        if (!shown || sweep_ != "line") {
            return frame;
        }
        const Interval places{signal_.place_in_row(samples_.from),
                              signal_.place_in_row(samples_.to)};
        return workings_.added_to(
            frame, call,
            {*shown, places, extent_, signal_.millivolts_per_level() / full_millivolts});
    }

private:
    [[nodiscard]] const sdi::Raster& raster() const { return signal_.raster(); }
    [[nodiscard]] bool is_long() const { return sweep_ == "field" || sweep_ == "frame"; }
    /// Where the trace of a line starts, among the frame's samples.
    [[nodiscard]] double from(int line) const {
        return ((line - 1.0) * raster().samples) + samples_.from;
    }

    [[nodiscard]] int line_from(const Setup& setup, const Parameter& parameter) const {
        const auto line = static_cast<int>(setup.integer(parameter));
        if (line > raster().lines()) {
            throw Refusal(fmt::format("{} has {} lines, so there is no line {}", raster().name,
                                      raster().lines(), line));
        }
        return line;
    }

    /// The lines from whose 0H the sweeps count.
    [[nodiscard]] std::vector<int> starts_for(const Setup& setup) const {
        const int line = setup.has(one_line_parameter) ? line_from(setup, one_line_parameter)
                                                       : raster().line_of(raster().rows() / 3);
        if (is_long()) {
            const bool is_second = sweep_ == "field" && raster().field_of(line) == 1;
            return {is_second ? raster().layout.second_field.first : 1};
        }
        return setup.has(other_line_parameter)
                   ? std::vector{line, line_from(setup, other_line_parameter)}
                   : std::vector{line};
    }

    /// It starts early enough to show the whole of sync.
    [[nodiscard]] Interval whole_time() const {
        const double line = raster().samples;
        if (is_long()) {
            const int parts = sweep_ == "field" && raster().is_interlaced() ? 2 : 1;
            return {-8 * line, line * raster().lines() / parts};
        }
        const double lead = 2 * signal_.sync().pulse_samples();
        return {-lead, (sweep_ == "line" ? line : 2 * line) + lead};
    }

    ComponentSignal signal_;
    WorkingsView workings_;
    std::string sweep_;
    std::vector<int> starts_;
    Interval samples_;
    bool is_joined_;
    int points_;
    Extent extent_;
    Plot plot_;
    analogue::Interpolator between_;
};

} // namespace

std::unique_ptr<NodeBase> make_component_line(Setup& setup) {
    const sdi::Raster* raster = tri_level_raster_of(setup.input());
    return raster != nullptr ? std::make_unique<ComponentLine>(setup, *raster) : nullptr;
}

} // namespace bp::scopes
