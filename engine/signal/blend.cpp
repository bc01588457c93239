#include "signal/blend.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "signal/blend.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::signal::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <typename Sample>
void blend(const Sample* from, const Sample* to, int weight, int count, Sample* result) {
    constexpr hn::ScalableTag<std::int32_t> ints;
    constexpr hn::Rebind<Sample, decltype(ints)> samples;
    const auto lanes = static_cast<int>(hn::Lanes(ints));
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
        const auto first = hn::PromoteTo(ints, hn::LoadU(samples, from + x));
        const auto second = hn::PromoteTo(ints, hn::LoadU(samples, to + x));
        const auto part = hn::Mul(hn::Sub(second, first), hn::Set(ints, weight));
        const auto step = hn::ShiftRight<14>(hn::Add(part, hn::Set(ints, full_weight / 2)));
        hn::StoreU(hn::DemoteTo(samples, hn::Add(first, step)), samples, result + x);
    }
    blend_plainly(from + x, to + x, weight, count - x, result + x);
}

} // namespace

BlendKernels blend_table() {
    return {blend<std::uint8_t>, blend<std::uint16_t>};
}

} // namespace bp::signal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::signal {

HWY_EXPORT(blend_table);

BlendKernels blend_kernels() {
    return HWY_DYNAMIC_DISPATCH(blend_table)();
}

BlendKernels reference_blend_kernels() {
    return {blend_plainly<std::uint8_t>, blend_plainly<std::uint16_t>};
}

} // namespace bp::signal
#endif
