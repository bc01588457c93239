// U and V as an instrument finds them: with no comb, and with PAL's V left switched.
#pragma once

#include "analogue/burst.hpp"

namespace bp::scopes {

/// It is shared between threads.
class VectorFinder {
public:
    /// Points are `step_us` apart.
    VectorFinder(const analogue::Input& input, analogue::Interval time, double step_us);

    [[nodiscard]] int points() const { return points_; }

    /// In peak millivolts.
    struct Vectors {
        std::vector<float> u;
        std::vector<float> v;
    };
    [[nodiscard]] Vectors find(const analogue::Run& chroma, const analogue::Sync& sync,
                               const analogue::Subcarrier& subcarrier, int line) const;

private:
    analogue::Interval time_;
    double step_us_;
    int points_;
    double per_us_;
    analogue::Interpolator low_pass_;
    int samples_;
    analogue::Oscillator oscillator_;
};

} // namespace bp::scopes
