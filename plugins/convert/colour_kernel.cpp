#include "convert/colour_kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convert/colour_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After foreach_target.h, so that each target has its own.
#include "signal/mixing-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bp::convert::HWY_NAMESPACE {
namespace {

using namespace signal::HWY_NAMESPACE::mixing;

constexpr hn::Rebind<std::uint16_t, decltype(floats)> words;

HWY_INLINE Floats loaded(const std::uint16_t* codes) {
    return hn::ConvertTo(floats, hn::PromoteTo(ints, hn::LoadU(words, codes)));
}

HWY_INLINE Floats light_of(const ColourPlan& plan, Floats level) {
    return looked_up(plan.light, hn::Sqrt(hn::Abs(level)), level);
}

/// `lost` grows to the most that was clipped.
HWY_INLINE Floats level_of(const ColourPlan& plan, Floats light, Floats least, Floats most,
                           Floats& lost) {
    const Floats held = hn::Min(hn::Max(light, least), most);
    lost = hn::Max(lost, hn::Abs(hn::Sub(light, held)));
    return looked_up(plan.level, hn::Sqrt(hn::Sqrt(hn::Abs(held))), held);
}

HWY_INLINE void store(const ColourPlan& plan, Floats code, std::uint16_t* codes) {
    const Floats held = hn::Min(hn::Max(code, all(plan.lowest_code)), all(plan.highest_code));
    hn::StoreU(hn::DemoteTo(words, hn::ConvertTo(ints, hn::Round(held))), words, codes);
}

} // namespace

int convert_row(const ColourPlan& plan, const ColourRows& rows, int count) {
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    std::size_t clipped = 0;
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
        Floats red = loaded(rows[0] + x);
        Floats green = loaded(rows[1] + x);
        Floats blue = loaded(rows[2] + x);
        mix(plan.codes_to_levels, red, green, blue);
        red = light_of(plan, red);
        green = light_of(plan, green);
        blue = light_of(plan, blue);
        const Floats least = hn::Min(hn::Min(red, green), hn::Min(blue, hn::Zero(floats)));
        const Floats most = hn::Max(hn::Max(red, green), hn::Max(blue, all(1.0F)));
        mix(plan.light_to_light, red, green, blue);
        Floats lost = hn::Zero(floats);
        red = level_of(plan, red, least, most, lost);
        green = level_of(plan, green, least, most, lost);
        blue = level_of(plan, blue, least, most, lost);
        clipped += hn::CountTrue(floats, hn::Gt(lost, all(ColourPlan::clip_tolerance)));
        mix(plan.levels_to_codes, red, green, blue);
        store(plan, red, rows[0] + x);
        store(plan, green, rows[1] + x);
        store(plan, blue, rows[2] + x);
    }
    return static_cast<int>(clipped) +
           convert_colours_plainly(plan, {rows[0] + x, rows[1] + x, rows[2] + x}, count - x);
}

} // namespace bp::convert::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::convert {

HWY_EXPORT(convert_row);

int convert_colours(const ColourPlan& plan, const ColourRows& rows, int count) {
    return HWY_DYNAMIC_DISPATCH(convert_row)(plan, rows, count);
}

} // namespace bp::convert
#endif
