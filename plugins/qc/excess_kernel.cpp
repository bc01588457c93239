// The legaliser's inner loop, plain and with Highway.
#include "qc/kernels.hpp"
#include "qc/legal_range.hpp"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "qc/excess_kernel.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::qc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, block> floats;
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats each(float value) {
    return hn::Set(floats, value);
}

HWY_INLINE Floats codes_at(const std::uint16_t* samples) {
    const auto words = hn::LoadU(hn::Rebind<std::uint16_t, decltype(floats)>(), samples);
    return hn::ConvertTo(floats, hn::PromoteTo(hn::RebindToSigned<decltype(floats)>(), words));
}

HWY_INLINE Floats weighted(ChromaRule::Gain gain, Floats cb, Floats cr) {
    return hn::MulAdd(each(gain[0]), cb, hn::Mul(each(gain[1]), cr));
}

HWY_INLINE Floats beyond(ChromaRule::Room room, Floats up, Floats down, Floats least, Floats most) {
    return hn::Max(hn::Sub(hn::MulAdd(each(room.gain), most, up), each(room.top)),
                   hn::Sub(each(room.bottom), hn::MulAdd(each(room.gain), least, down)));
}

void find_excess(ChromaRows rows, const ChromaRule& shared_rule, int count, float* excess) {
    const ChromaRule rule = shared_rule; // A copy, which stores cannot change.
    for (int x = 0; x < count; x += static_cast<int>(hn::Lanes(floats))) {
        const Floats least = codes_at(rows[0] + x);
        const Floats most = codes_at(rows[1] + x);
        const Floats cb = hn::Sub(codes_at(rows[2] + x), each(rule.zero));
        const Floats cr = hn::Sub(codes_at(rows[3] + x), each(rule.zero));
        const Floats r = weighted(rule.rgb[0], cb, cr);
        const Floats g = weighted(rule.rgb[1], cb, cr);
        const Floats b = weighted(rule.rgb[2], cb, cr);
        const Floats y = weighted(rule.composite[0], cb, cr);
        const Floats u = weighted(rule.composite[1], cb, cr);
        const Floats v = weighted(rule.composite[2], cb, cr);
        const Floats swing = hn::Sqrt(hn::MulAdd(u, u, hn::Mul(v, v)));
        const Floats in_rgb = beyond(rule.rgb_room, hn::Max(hn::Max(r, g), b),
                                     hn::Min(hn::Min(r, g), b), least, most);
        const Floats in_composite =
            beyond(rule.composite_room, hn::Add(y, swing), hn::Sub(y, swing), least, most);
        hn::StoreU(hn::Max(in_rgb, in_composite), floats, excess + x);
    }
}

} // namespace
} // namespace bp::qc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::qc {

HWY_EXPORT(find_excess);

ExcessKernel excess_kernel() {
    return [](ChromaRows rows, const ChromaRule& rule, int count, float* excess) {
        HWY_DYNAMIC_DISPATCH(find_excess)(rows, rule, count, excess);
    };
}

void reference_excess_kernel(ChromaRows rows, const ChromaRule& rule, int count, float* excess) {
    for (int x = 0; x < count; ++x) {
        const auto needs = rule.needs(static_cast<float>(rows[2][x]) - rule.zero,
                                      static_cast<float>(rows[3][x]) - rule.zero);
        const auto rooms = rule.rooms(rows[0][x], rows[1][x]);
        excess[x] = std::max(
            {needs[0] - rooms[0], needs[1] - rooms[1], needs[2] - rooms[2], needs[3] - rooms[3]});
    }
}

} // namespace bp::qc
#endif
