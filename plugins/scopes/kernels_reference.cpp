#include "scopes/kernels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::scopes {
namespace {

void project(const Rows& rows, const Projection& projection, int stride, const std::int32_t* base,
             int count, std::int32_t* out) {
    const auto last = static_cast<float>(projection.cells - 1);
    for (int x = 0; x < count; ++x) {
        const auto cell = static_cast<int>(std::clamp(projection.place(rows, x), 0.0F, last));
        out[x] = base[x] + (stride * cell);
    }
}

void project_length(const Rows& rows, const Projection& first, const Projection& second, int count,
                    std::int32_t* out) {
    for (int x = 0; x < count; ++x) {
        const float a = first.place(rows, x);
        const float b = second.place(rows, x);
        out[x] = static_cast<int>(
            std::min(std::sqrt((a * a) + (b * b)), static_cast<float>(first.cells - 1)));
    }
}

void project_light(const Steps& steps, const Chart& chart, int stride, int count,
                   std::int32_t* out) {
    for (int x = 0; x < count; ++x) {
        const auto sum = [&](const std::array<float, 3>& gain) {
            return (gain[0] * chart.light[steps[0][x]]) + (gain[1] * chart.light[steps[1][x]]) +
                   (gain[2] * chart.light[steps[2][x]]);
        };
        const float whole = std::max(sum(chart.gain[2]), least_light);
        const auto cell = [&](const std::array<float, 3>& gain) {
            return static_cast<int>(
                std::clamp(sum(gain) / whole, 0.0F, static_cast<float>(chart.cells - 1)));
        };
        out[x] = cell(chart.gain[0]) + (stride * cell(chart.gain[1]));
    }
}

} // namespace

Kernels reference_kernels() {
    return {project, project_length, project_light};
}

} // namespace bp::scopes
