#include "convert/colour_kernel.hpp"

#include <algorithm>
#include <cmath>

namespace bp::convert {

int convert_colours_plainly(const ColourPlan& plan, const ColourRows& rows, int count) {
    int clipped = 0;
    for (int x = 0; x < count; ++x) {
        std::array sample = signal::mixed(plan.codes_to_levels, {static_cast<float>(rows[0][x]),
                                                                 static_cast<float>(rows[1][x]),
                                                                 static_cast<float>(rows[2][x])});
        for (float& value : sample) {
            value = plan.light.at(std::sqrt(std::abs(value)), value);
        }
        const float least = std::min(std::ranges::min(sample), 0.0F);
        const float most = std::max(std::ranges::max(sample), 1.0F);
        sample = signal::mixed(plan.light_to_light, sample);
        float lost = 0;
        for (float& value : sample) {
            const float held = std::clamp(value, least, most);
            lost = std::max(lost, std::abs(value - held));
            value = plan.level.at(std::sqrt(std::sqrt(std::abs(held))), held);
        }
        clipped += lost > ColourPlan::clip_tolerance ? 1 : 0;
        sample = signal::mixed(plan.levels_to_codes, sample);
        for (int plane = 0; plane < 3; ++plane) {
            const float code = std::clamp(sample[plane], plan.lowest_code, plan.highest_code);
            rows[plane][x] = static_cast<std::uint16_t>(std::lrint(code));
        }
    }
    return clipped;
}

} // namespace bp::convert
