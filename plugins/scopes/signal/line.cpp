// The `line` scope, and what it shows of a picture.
#include "scopes/scopes.hpp"
#include "scopes/signal/sweep.hpp"

#include "base/text.hpp"
#include "scopes/signal/workings_view.hpp"
#include "signal/hdr.hpp"
#include "signal/standards.hpp"

#include <backporch/rows.hpp>

namespace bp::scopes {
namespace {

using analogue::Interpolator;
using analogue::Interval;
using analogue::Row;

constexpr Parameter sync_parameter{.id = "sync",
                                   .type = Type::choice,
                                   .label = "Tri-level sync",
                                   .fallback = "on",
                                   .choices = "on|off",
                                   .help = "Whether pictures of HD and of GOST R 53540 are shown "
                                           "as an analogue signal, or their active line alone."};

/// The luma of a row of a picture, as a converter to analogue would make it.
class PictureLine final : public Node {
public:
    explicit PictureLine(Setup& setup) : format_(setup.require_ycbcr()), workings_(setup) {
        if (setup.text(sweep_parameter) != "line" || setup.text(filter_parameter) == "chroma") {
            throw Refusal("of a picture without sync it shows the luma of a line; for another "
                          "sweep or filter=chroma, add the step composite-encode before it");
        }
        const auto rate = signal::sampling_rate(format_, setup.input().rate);
        const double per_unit = rate ? *rate / 1e6 : 1;
        const VoltScale scale(setup, {0, 0, full_millivolts}, setup.text(unit_parameter) == "ire",
                              VoltScale::Of::luma);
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
        std::vector<std::string> caption{"Luma", base::join(lines, ", and ") +
                                                     (lines.size() == 2 ? " in amber" : "")};
        if (signal::is_hdr(format_.transfer)) {
            caption.push_back(signal::hdr::title_of(format_.transfer));
        }
        plot_.axes = {VoltScale::across(time, rate ? "µs" : "sample"), scale.axis()};
        plot_.marks = scale.marks(time);
        add_cursors(setup, plot_.axes.x, plot_.axes.y, true, plot_.marks, caption);
        plot_.axes.caption = std::string_view(base::join(caption, " · "));
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame picture = call.input();
        NewFrame frame = call.new_frame(
            std::vector<PlaneShape>(rows_.size(), {sweep_columns, extent_.cells, 2}));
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
        return workings_.added_to(frame, call, {rows_[0], samples_, extent_});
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
    WorkingsView workings_;
    Extent extent_;
    Interval samples_;
    std::vector<int> rows_;
    Plot plot_;
    Interpolator between_ = Interpolator::sinc(24);
};

std::unique_ptr<NodeBase> make_line(Setup& setup) {
    if (setup.input().format<CompositeFormat>()) {
        return make_signal_line(setup);
    }
    if (setup.text(sync_parameter) == "on") {
        if (std::unique_ptr<NodeBase> with_sync = make_component_line(setup)) {
            return with_sync;
        }
    }
    return std::make_unique<PictureLine>(setup);
}

} // namespace

PluginPtr line_scope() {
    return std::make_shared<Plugin>(
        Description{.id = "line",
                    .kind = BP_KIND_SCOPE,
                    .title = "Line",
                    .summary =
                        "An oscilloscope: any line or two, or a whole field, with sync and burst.",
                    .parameters = {one_line_parameter, other_line_parameter, sweep_parameter,
                                   filter_parameter, unit_parameter, magnify_parameter,
                                   position_parameter, gain_parameter, level_parameter,
                                   time_cursors[0], time_cursors[1], intensity_parameter,
                                   sync_parameter, workings_parameter, error_parameter}},
        make_line, false);
}

} // namespace bp::scopes
