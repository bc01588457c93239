// Chooses a block's levels together, for the least error + slope x bits.
#pragma once

#include "dv100/video/encode_kernels.hpp"

namespace bp::dv100 {

/// One lane of a block, at a step that is already chosen.
class Trellis {
public:
    void start(const Transformed& block, int lane, int step, const WeightMatrix& weights);

    /// Returns the bits of the codes and the EOB.
    int solve(float slope);
    /// The levels that solve() last found.
    void write(Quantised& levels, int lane) const;

private:
    /// A coefficient that need not be zero.
    struct Candidate {
        int place = 0;
        /// The nearest, and whether it is negative.
        int level = 0;
        int sign = 0;
        /// The error that this level saves, and that which the one below it saves.
        std::array<float, 2> savings{};

        // Of the best way to end on it.
        float cost = 0;
        int bits = 0;
        int chosen_level = 0;
        int before = 0;
    };

    /// The first stands for the DC.
    std::array<Candidate, coefficients> candidates_;
    int count_ = 0;
    int last_ = 0;
};

} // namespace bp::dv100
