#include "camera/settings.hpp"

#include "signal/colorimetry.hpp"

#include <algorithm>
#include <cmath>

namespace bp::camera {

using signal::mix_of;

std::optional<Law> Law::of(Transfer transfer) {
    // ITU-T H.273, table 3, with the digits that make the two parts meet.
    if (transfer == Transfer::linear) {
        return Law{};
    }
    if (transfer == Transfer::srgb) {
        return Law{2.4, 1.055010718947587, 0.003041282560128, 12.92};
    }
    if (transfer == signal::smpte_240_transfer) {
        return Law{1 / 0.45, 1.111572195921731, 0.022821585529445, 4};
    }
    if (signal::is_ordinary(transfer)) {
        return Law{1 / 0.45, 1.099296826809442, 0.018053968510807, 4.5};
    }
    return std::nullopt;
}

double Law::level_of(double light) const {
    return light < toe ? toe_slope * light : (gain * std::pow(light, 1 / gamma)) - (gain - 1);
}

double Law::light_of(double level) const {
    return level < toe_slope * toe ? level / toe_slope : std::pow((level + gain - 1) / gain, gamma);
}

Plan Settings::plan(Matrix planes) const {
    const signal::Affine encoding = signal::encoding(planes);
    return {
        .to_rgb = mix_of(encoding.inverse()),
        .light = Plan::Table::of([&](double level) { return input_law.light_of(level); }),
        .grade = mix_of(matrix, {exposure * gains[0], exposure * gains[1], exposure * gains[2]}),
        .most_gain = static_cast<float>(exposure * std::ranges::max(gains)),
        // Without a slope, a knee at black keeps the arithmetic exact for faint light.
        .knee_light = knee_slope < 1 ? static_cast<float>(law.light_of(knee)) : 0,
        .knee_slope = static_cast<float>(knee_slope),
        .level =
            Plan::Table::of([&](double root) { return law.level_of(root * root * root * root); }),
        .white_clip = static_cast<float>(white_clip),
        .from_rgb = mix_of(encoding)};
}

} // namespace bp::camera
