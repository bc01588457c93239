#include "camera/aperture.hpp"

#include "camera/kernels.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bp::camera {
namespace {

/// The delay is half a cycle, which is seldom a whole number of samples. So there are two.
struct Delays {
    int shorter = 1;
    /// Of each neighbour at the shorter delay, and at one more sample.
    std::array<double, 2> weights{};
};

/// With weights a and b at delays n and m, the gain is 1 + 2a (1 - cos nw) + 2b (1 - cos mw).
/// Their ratio makes that level at the frequency, and their size gives it its height.
Delays delays_for(double boost, double frequency) {
    const auto shorter = static_cast<int>(0.5 / frequency);
    const double near_angle = 2 * std::numbers::pi * frequency * shorter;
    const double far_angle = 2 * std::numbers::pi * frequency * (shorter + 1);
    const double near = -(shorter + 1) * std::sin(far_angle);
    const double far = shorter * std::sin(near_angle);
    const double scale =
        boost / 2 / ((near * (1 - std::cos(near_angle))) + (far * (1 - std::cos(far_angle))));
    return {shorter, {near * scale, far * scale}};
}

} // namespace

std::vector<float> Aperture::corrected(const Plane<const float>& field, int row) const {
    const Delays delays = delays_for(horizontal, frequency);
    const int margin = delays.shorter + 1;
    const std::span<const float> levels = field.row(row);
    std::vector<float> padded(margin, levels.front());
    padded.insert(padded.end(), levels.begin(), levels.end());
    padded.insert(padded.end(), margin, levels.back());
    const float* const middle = padded.data() + margin;

    const auto near = static_cast<float>(delays.weights[0]);
    const auto far = static_cast<float>(delays.weights[1]);
    const auto line = static_cast<float>(vertical / 4);
    std::vector<float> result(levels.size());
    weigh(std::array{Term{middle, 1 + (2 * (near + far + line))},
                     Term{middle - delays.shorter, -near}, Term{middle + delays.shorter, -near},
                     Term{middle - margin, -far}, Term{middle + margin, -far},
                     Term{field.row(std::max(row - 1, 0)).data(), -line},
                     Term{field.row(std::min(row + 1, field.height - 1)).data(), -line}},
          0, result);
    return result;
}

} // namespace bp::camera
