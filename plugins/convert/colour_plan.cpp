#include "convert/colour_plan.hpp"

#include "signal/light.hpp"

#include <cmath>

namespace bp::convert {
namespace {

using signal::mix_of;

template <typename Curve> signal::CurveTable<2> table_of(int power, const Curve& curve) {
    return signal::CurveTable<2>::of([&](double root) { return curve(std::pow(root, power)); });
}

} // namespace

ColourPlan colour_plan(const PictureFormat& from, const PictureFormat& to) {
    const auto source = signal::gamut_of(from.primaries);
    const auto target = signal::gamut_of(to.primaries);
    if (!source || !target) {
        throw std::logic_error("a colour plan needs known primaries");
    }
    const int step = 1 << (to.depth - 8);
    return {
        .codes_to_levels = mix_of(signal::rgb_to_codes(from).inverse()),
        .light = table_of(2, [&](double level) { return signal::light_of(from.transfer, level); }),
        .light_to_light = mix_of(signal::light_to_light(*source, *target)),
        .level = table_of(4, [&](double light) { return signal::level_of(to.transfer, light); }),
        .levels_to_codes = mix_of(signal::rgb_to_codes(to)),
        .lowest_code = static_cast<float>(step),
        .highest_code = static_cast<float>((255 * step) - 1)};
}

} // namespace bp::convert
