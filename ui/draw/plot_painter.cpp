#include "draw/plot_sheet.hpp"

#include <mutex>

namespace bp::draw {
namespace {

class PlotPainter : public Node {
public:
    PlotPainter(Setup& setup, const PlotStyle& style) : style_(style) {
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
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame input = call.input();
        const Plot plot = Plot::of(input);
        std::vector<Density> densities;
        densities.reserve(input.plane_count());
        for (int index = 0; index < input.plane_count(); ++index) {
            densities.push_back(input.plane<std::uint16_t>(index));
        }

        const std::shared_ptr<const PlotSheet> sheet = sheet_for(plot, densities);
        NewFrame image = new_image(call, style_.size);
        sheet->paint(densities, image.write<std::uint32_t>(0));
        const Rectangle& area = sheet->layout().area;
        image.set_side(PlotArea{area.left, area.top, area.width, area.height});
        image.set_side(plot.axes);
        return image;
    }

private:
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
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const PlotSheet> last_sheet_;
};

} // namespace

PluginPtr plot_painter(PlotStyle style) {
    return define<PlotPainter>({.id = "plot-painter",
                                .title = "Plot",
                                .summary = "Draws a scope's traces over its graticule."},
                               style);
}

} // namespace bp::draw
