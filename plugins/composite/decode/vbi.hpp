// Takes what the vertical interval carries out of a signal, to travel on with the picture.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite {

class VbiReader {
public:
    VbiReader(const System& system, double white_millivolts);

    /// The lines that have more than noise on them. Any subcarrier stays in their luma.
    [[nodiscard]] std::vector<VbiLine> read(const Signal& signal) const;

private:
    Grid grid_;
    double white_;
    /// With the end of what is free on each.
    std::vector<std::pair<int, int>> lines_;
    Interpolator filter_;
};

} // namespace bp::composite
