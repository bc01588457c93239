// Chooses each macroblock's quantiser and each block's class, so that a segment's bits remove as
// much error as they can.
#pragma once

#include "dv100/video/encode_kernels.hpp"

namespace bp::dv100 {

using Batch = std::array<Transformed, segment_blocks>;

/// The groups before this one may have levels at that step.
int end_of_levels(const Transformed& block, const Rounding& rounding, int step);

struct Plan {
    /// Indices into the ladder.
    Choices rungs{};
    /// What a bit is worth, in squared error.
    Lanes<float> slopes{};
};

/// It starts each batch where the last one ended, so its results depend on their order.
class RateControl {
public:
    RateControl(const Ladder& ladder, const EncodeKernels& kernels, Quality quality);

    /// Aims at so many bits in each segment, as the LengthModel counts them.
    const Plan& plan(const Batch& batch, float budget);

private:
    /// Rungs are priced two at a time.
    void price_pair(const Batch& batch, int pair);
    /// Goes on both ways until every segment would overflow at the finest step and fit at the
    /// coarsest. Returns the rungs that it has priced.
    Span price_useful_rungs(const Batch& batch, float budget);
    void find_slopes(std::span<const Family> families, Span rungs, float budget);

    const Ladder& ladder_;
    const EncodeKernels& kernels_;
    /// It leaves bits unused in some segments rather than try finer steps for them.
    bool is_hasty_;
    /// By rung.
    std::vector<SegmentPrices> prices_;
    /// By rung: the least and the most that a segment takes with that step throughout.
    std::vector<std::pair<float, float>> totals_;
    int middle_pair_;
    Plan plan_;
};

} // namespace bp::dv100
