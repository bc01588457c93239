#include "camera/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "camera/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After foreach_target.h, so that each target has its own.
#include "signal/mixing-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bp::camera::HWY_NAMESPACE {
namespace {

using namespace signal::HWY_NAMESPACE::mixing;

HWY_INLINE Floats light_of(const Plan& plan, Floats level) {
    return looked_up(plan.light, hn::Abs(level), level);
}

/// The fourth root of the light after the knee, with its sign.
HWY_INLINE Floats root_of(const Plan& plan, Floats light) {
    const Floats knee = all(plan.knee_light);
    const Floats bent =
        hn::Min(light, hn::Add(knee, hn::Mul(all(plan.knee_slope), hn::Sub(light, knee))));
    return hn::CopySign(hn::Sqrt(hn::Sqrt(hn::Abs(bent))), bent);
}

HWY_INLINE Floats level_of(const Plan& plan, Floats root) {
    return hn::Min(looked_up(plan.level, hn::Abs(root), root), all(plan.white_clip));
}

HWY_INLINE Floats least_of(Floats first, Floats second, Floats third) {
    return hn::Min(hn::Min(first, second), third);
}

/// In place, over whole vectors.
template <typename Change>
HWY_INLINE void change_colours(const Rows& rows, int count, const Change& change) {
    for (int x = 0; x < count; x += static_cast<int>(hn::Lanes(floats))) {
        Floats red = hn::LoadU(floats, rows[0] + x);
        Floats green = hn::LoadU(floats, rows[1] + x);
        Floats blue = hn::LoadU(floats, rows[2] + x);
        change(red, green, blue);
        hn::StoreU(red, floats, rows[0] + x);
        hn::StoreU(green, floats, rows[1] + x);
        hn::StoreU(blue, floats, rows[2] + x);
    }
}

template <typename Curve>
HWY_INLINE void change_each(const Rows& rows, int count, const Curve& curve) {
    for (float* row : rows) {
        for (int x = 0; x < count; x += static_cast<int>(hn::Lanes(floats))) {
            hn::StoreU(curve(hn::LoadU(floats, row + x)), floats, row + x);
        }
    }
}

} // namespace

/// In short passes, so that the processor can overlap the roots and look-ups of many vectors.
int grade_rows(const Plan& plan, const Rows& rows, int count) {
    const int whole = count - (count % static_cast<int>(hn::Lanes(floats)));
    const auto mix_all = [&](signal::ColourMix by) HWY_ATTR {
        change_colours(rows, whole, [&](Floats& red, Floats& green, Floats& blue) HWY_ATTR {
            mix(by, red, green, blue);
        });
    };
    std::size_t clipped = 0;
    mix_all(plan.to_rgb);
    change_each(rows, whole, [&](Floats level) HWY_ATTR { return light_of(plan, level); });
    change_colours(rows, whole, [&](Floats& red, Floats& green, Floats& blue) HWY_ATTR {
        const Floats floor =
            hn::Mul(hn::Min(least_of(red, green, blue), all(0)), all(plan.most_gain));
        mix(plan.grade, red, green, blue);
        const Floats lost = hn::Sub(floor, least_of(red, green, blue));
        clipped += hn::CountTrue(floats, hn::Gt(lost, all(Plan::clip_tolerance)));
        red = root_of(plan, hn::Max(red, floor));
        green = root_of(plan, hn::Max(green, floor));
        blue = root_of(plan, hn::Max(blue, floor));
    });
    change_each(rows, whole, [&](Floats root) HWY_ATTR { return level_of(plan, root); });
    mix_all(plan.from_rgb);
    return static_cast<int>(clipped) +
           grade_plainly(plan, {rows[0] + whole, rows[1] + whole, rows[2] + whole}, count - whole);
}

void weigh_rows(std::span<const Term> terms, float offset, std::span<float> result) {
    const std::size_t lanes = hn::Lanes(floats);
    std::size_t x = 0;
    for (; x + lanes <= result.size(); x += lanes) {
        Floats sum = all(offset);
        for (const Term& term : terms) {
            sum = hn::Add(sum, hn::Mul(all(term.weight), hn::LoadU(floats, term.row + x)));
        }
        hn::StoreU(sum, floats, result.data() + x);
    }
    weigh_plainly(terms, offset, result, x);
}

} // namespace bp::camera::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::camera {

HWY_EXPORT(grade_rows);
HWY_EXPORT(weigh_rows);

int grade(const Plan& plan, const Rows& rows, int count) {
    return HWY_DYNAMIC_DISPATCH(grade_rows)(plan, rows, count);
}

void weigh(std::span<const Term> terms, float offset, std::span<float> result) {
    HWY_DYNAMIC_DISPATCH(weigh_rows)(terms, offset, result);
}

} // namespace bp::camera
#endif
