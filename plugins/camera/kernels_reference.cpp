#include "camera/kernels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::camera {
namespace {

float level_of(const Plan& plan, float light) {
    const float bent =
        std::min(light, plan.knee_light + (plan.knee_slope * (light - plan.knee_light)));
    const float level = plan.level.at(std::sqrt(std::sqrt(std::abs(bent))), bent);
    return std::min(level, plan.white_clip);
}

} // namespace

int grade_plainly(const Plan& plan, const Rows& rows, int count) {
    int clipped = 0;
    for (int x = 0; x < count; ++x) {
        std::array colour = signal::mixed(plan.to_rgb, {rows[0][x], rows[1][x], rows[2][x]});
        for (float& value : colour) {
            value = plan.light.at(std::abs(value), value);
        }
        const float floor = std::min(std::ranges::min(colour), 0.0F) * plan.most_gain;
        colour = signal::mixed(plan.grade, colour);
        clipped += floor - std::ranges::min(colour) > Plan::clip_tolerance ? 1 : 0;
        for (float& value : colour) {
            value = level_of(plan, std::max(value, floor));
        }
        colour = signal::mixed(plan.from_rgb, colour);
        for (int plane = 0; plane < 3; ++plane) {
            rows[plane][x] = colour[plane];
        }
    }
    return clipped;
}

void weigh_plainly(std::span<const Term> terms, float offset, std::span<float> result,
                   std::size_t first) {
    for (std::size_t x = first; x < result.size(); ++x) {
        float sum = offset;
        for (const Term& term : terms) {
            sum += term.weight * term.row[x];
        }
        result[x] = sum;
    }
}

} // namespace bp::camera
