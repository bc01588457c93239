// Aperture correction: each sample is pushed away from its neighbours, as by a pair of delay lines.
#pragma once

#include <backporch/frame.hpp>

#include <vector>

namespace bp::camera {

struct Aperture {
    /// Along the line the gain has its first peak, of 1 + horizontal, at `frequency`.
    double horizontal = 0;
    /// Cycles a sample, below 0.5.
    double frequency = 0.25;
    /// Lines of a field that alternate get a gain of 1 + vertical.
    double vertical = 0;

    [[nodiscard]] bool is_on() const { return horizontal > 0 || vertical > 0; }

    /// One row of a field, or of a progressive picture.
    [[nodiscard]] std::vector<float> corrected(const Plane<const float>& field, int row) const;
};

} // namespace bp::camera
