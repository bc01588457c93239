// All that a Resampler works out beforehand: which filters and gains make each plane.
//
// The work is linear, so a target plane is a mix of the source planes, each filtered straight to
// that plane's own sample positions. Nothing goes through 4:4:4 or R'G'B' on the way.
#pragma once

#include "signal/resample_kernels.hpp"
#include "signal/resampler.hpp"

#include <optional>

namespace bp::signal {

/// Evenly spaced rows or columns of one plane.
struct Lines {
    int first = 0;
    int step = 1;
    int count = 0;

    [[nodiscard]] int at(int index) const { return first + (step * index); }
};

/// Indices from `first` up to but not including `end`.
struct Interval {
    int first = 0;
    int end = 0;

    [[nodiscard]] int count() const { return end - first; }
};

struct ResamplePlan {
    /// For the source's first plane, and for the other two.
    template <typename Item> using ByGrid = std::array<Item, 2>;

    struct Output {
        int plane = 0;
        Mix mix;
        int black = 0;
    };

    /// Target planes whose samples lie in the same columns.
    struct Group {
        Interval shown;
        std::array<bool, 3> reads{};
        /// Nothing where the columns are already in place, or are not read.
        ByGrid<std::optional<Filter>> across;
        std::vector<Output> outputs;
    };

    /// Groups whose samples lie in the same rows, and so share the filtering down.
    struct Pass {
        Lines rows;
        Interval shown; ///< Of `rows`.
        ByGrid<Lines> source_rows;
        ByGrid<Filter> down;
        /// The columns of each source plane that the groups read, perhaps beyond its edges.
        std::array<std::optional<Interval>, 3> reach;
        std::vector<Group> groups;
    };

    ResamplePlan(const PictureFormat& source, const PictureFormat& target,
                 const Placement& placement);

    static constexpr int grid_of(int plane) { return plane == 0 ? 0 : 1; }

    PictureFormat from;
    PictureFormat to;
    bool narrow; ///< Work samples are std::int16_t.
    std::vector<Pass> passes;
    /// A row of work samples needs this many before column 0, and this many from there on.
    int margin = 0;
    int row_length = 0;
};

} // namespace bp::signal
