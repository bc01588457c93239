// All of a painted plot that stays the same from frame to frame.
#pragma once

#include "draw/plot_layout.hpp"
#include "draw/resampler.hpp"

namespace bp::draw {

using Density = Plane<const std::uint16_t>;

class PlotSheet {
public:
    /// Draws the graticule and prepares for densities of these sizes, one for each layer.
    PlotSheet(Plot plot, std::span<const Density> densities, const PlotStyle& style);

    /// Whether it can paint this plot too.
    [[nodiscard]] bool suits(const Plot& plot, std::span<const Density> densities) const;
    [[nodiscard]] const PlotLayout& layout() const { return layout_; }

    /// The rows of all planes must be padded as those of a frame are.
    void paint(std::span<const Density> densities, const Pixels& image) const;

private:
    struct Trace {
        Size cells;
        /// The first pixel of the resampler's rows, a multiple of `block`.
        int left = 0;
        Resampler resampler;
        Phosphor phosphor;
    };

    [[nodiscard]] Trace trace_of(const PlotLayer& layer, Size cells, double scale) const;

    Plot plot_;
    PlotLayout layout_;
    Canvas graticule_;
    std::vector<Trace> traces_;
};

} // namespace bp::draw
