// Reading a scope's frames back.
#pragma once

#include "support/chain.hpp"

#include <backporch/plot.hpp>

#include <cmath>

namespace bp::test {

struct Spot {
    double x = 0;
    double y = 0;
    int hits = 0;
};

/// Every cell that was hit, in the units of the axes.
inline std::vector<Spot> spots_of(const Frame& frame, int index) {
    const PlotLayer layer = Plot::of(frame).layers.at(index);
    const auto cells = frame.plane<std::uint16_t>(index);
    std::vector<Spot> spots;
    for (int y = 0; y < cells.height; ++y) {
        for (int x = 0; x < cells.width; ++x) {
            if (cells.at(x, y) > 0) {
                spots.push_back({std::lerp(layer.left, layer.right, (x + 0.5) / cells.width),
                                 std::lerp(layer.bottom, layer.top, (y + 0.5) / cells.height),
                                 cells.at(x, y)});
            }
        }
    }
    return spots;
}

} // namespace bp::test
