#include "camera/kernels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::camera {
namespace {

using Colour = std::array<float, 3>;

Colour mixed(const Plan::Mix& mix, const Colour& colour) {
    Colour result{};
    std::ranges::transform(mix, result.begin(), [&](const Colour& gains) {
        return (gains[0] * colour[0]) + (gains[1] * colour[1]) + (gains[2] * colour[2]);
    });
    return result;
}

/// The curves are mirrored below black.
float looked_up(const std::vector<float>& curve, float size, float sign) {
    const float place = std::min(size, Plan::reach) * (Plan::steps / Plan::reach);
    const auto index = static_cast<int>(place);
    const float part = place - static_cast<float>(index);
    return std::copysign(curve[index] + (part * (curve[index + 1] - curve[index])), sign);
}

float level_of(const Plan& plan, float light) {
    const float bent =
        std::min(light, plan.knee_light + (plan.knee_slope * (light - plan.knee_light)));
    const float level = looked_up(plan.level, std::sqrt(std::sqrt(std::abs(bent))), bent);
    return std::min(level, plan.white_clip);
}

} // namespace

int grade_plainly(const Plan& plan, const Rows& rows, int count) {
    int clipped = 0;
    for (int x = 0; x < count; ++x) {
        Colour colour = mixed(plan.to_rgb, {rows[0][x], rows[1][x], rows[2][x]});
        for (float& value : colour) {
            value = looked_up(plan.light, std::abs(value), value);
        }
        const float floor = std::min(std::ranges::min(colour), 0.0F) * plan.most_gain;
        colour = mixed(plan.grade, colour);
        clipped += floor - std::ranges::min(colour) > Plan::clip_tolerance ? 1 : 0;
        for (float& value : colour) {
            value = level_of(plan, std::max(value, floor));
        }
        colour = mixed(plan.from_rgb, colour);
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
