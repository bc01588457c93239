#include "draw/plot_sheet.hpp"

#include <mutex>

namespace bp::draw {
namespace {

void add_densities(const Frame& frame, std::vector<Density>& densities) {
    for (int index = 0; index < frame.plane_count(); ++index) {
        densities.push_back(frame.plane<std::uint16_t>(index));
    }
}

/// At the same part of another axis, as the pictures may differ in width or depth.
double carried_over(double place, const Axis& from, const Axis& to) {
    constexpr std::array<std::string_view, 4> absolute_units{"%", "dB", "MHz", "ns"};
    if (from.unit == to.unit && std::ranges::count(absolute_units, to.unit.view()) > 0) {
        return place;
    }
    return std::lerp(to.minimum, to.maximum,
                     (place - from.minimum) / (from.maximum - from.minimum));
}

class PlotPainter : public Node {
public:
    PlotPainter(Setup& setup, const PlotStyle& style, std::int64_t stored_frame) : style_(style) {
        const auto data = setup.input().format<DataFormat>();
        if (!data || data->type.view() != BP_DATA_PLOT) {
            throw Refusal("it needs a scope's plots, but its input is " +
                          setup.input().kind_name());
        }
        const bool scale_is_sound = style.ui_scale >= 0.5 && style.ui_scale <= 8;
        if (!scale_is_sound) {
            throw Refusal("the scale of the user interface must be from 0.5 to 8");
        }
        declare_images(setup, style.size);
        if (setup.input_count() > 1) {
            stored_ = setup.fetch_frame(1, stored_frame);
        }
    }

    void request(const Call& call) const override { call.need_frame(0, call.frame_number()); }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        Plot plot = Plot::of(input);
        std::vector<Density> densities;
        if (stored_) {
            add_stored_layers(plot);
            add_densities(stored_, densities);
        }
        add_densities(input, densities);
        const std::shared_ptr<const PlotSheet> sheet = sheet_for(plot, densities);
        NewFrame image = new_image(call, style_.size);
        sheet->paint(densities, image.write<std::uint32_t>(0));
        const Rectangle& area = sheet->layout().area;
        image.set_side(PlotArea{area.left, area.top, area.width, area.height});
        image.set_side(plot.axes);
        return image;
    }

private:
    void add_stored_layers(Plot& plot) const {
        Plot stored = Plot::of(stored_);
        for (PlotLayer& layer : stored.layers) {
            layer = {carried_over(layer.left, stored.axes.x, plot.axes.x),
                     carried_over(layer.bottom, stored.axes.y, plot.axes.y),
                     carried_over(layer.right, stored.axes.x, plot.axes.x),
                     carried_over(layer.top, stored.axes.y, plot.axes.y),
                     2 * layer.full_count,
                     0xE08A28,
                     layer.spot};
        }
        plot.layers.insert(plot.layers.begin(), stored.layers.begin(), stored.layers.end());
        const std::string caption = std::string(plot.axes.caption.view()) + " · stored in amber";
        plot.axes.caption = std::string_view(caption);
    }

    /// The lock is not held while a sheet is drawn, so no worker waits for another.
    std::shared_ptr<const PlotSheet> sheet_for(const Plot& plot,
                                               std::span<const Density> densities) const {
        std::unique_lock lock(mutex_);
        std::shared_ptr<const PlotSheet> sheet = last_sheet_;
        lock.unlock();
        if (!sheet || !sheet->suits(plot, densities)) {
            sheet = std::make_shared<const PlotSheet>(plot, densities, style_);
            lock.lock();
            last_sheet_ = sheet;
        }
        return sheet;
    }

    PlotStyle style_;
    Frame stored_;
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const PlotSheet> last_sheet_;
};

} // namespace

PluginPtr plot_painter(PlotStyle style, std::int64_t stored_frame) {
    return define<PlotPainter>({.id = "plot-painter",
                                .title = "Plot",
                                .summary = "Draws a scope's traces over its graticule."},
                               style, stored_frame);
}

} // namespace bp::draw
