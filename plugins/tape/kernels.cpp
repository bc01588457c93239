#include "tape/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tape/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::tape::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, 8> floats;
constexpr hn::RebindToUnsigned<decltype(floats)> words;
constexpr hn::RebindToSigned<decltype(floats)> ints;
constexpr int lanes = static_cast<int>(hn::MaxLanes(floats));
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats odd_polynomial(const OddTerms& terms, Floats x) {
    auto sum = hn::Set(floats, terms[0]);
#pragma GCC unroll 4
    for (std::size_t term = 1; term < terms.size(); ++term) {
        sum = (sum * (x * x)) + hn::Set(floats, terms[term]);
    }
    return sum * x;
}

HWY_INLINE Floats sine_of(hn::Vec<decltype(words)> phase) {
    const auto angle =
        hn::ConvertTo(floats, hn::BitCast(ints, phase)) * hn::Set(floats, radians_per_step);
    const auto acute = hn::Min(hn::Abs(angle), hn::Set(floats, half_turn_radians) - hn::Abs(angle));
    return hn::CopySign(odd_polynomial(sine_terms, acute), angle);
}

void phasors(const std::uint32_t* phases, int count, float* real, float* imaginary) {
    int at = 0;
    for (; at + lanes <= count; at += lanes) {
        const auto phase = hn::LoadU(words, phases + at);
        hn::StoreU(sine_of(phase + hn::Set(words, quarter_turn)), floats, real + at);
        hn::StoreU(sine_of(phase), floats, imaginary + at);
    }
    reference_kernels().phasors(phases + at, count - at, real + at, imaginary + at);
}

HWY_INLINE Floats turns_to(Floats x, Floats y) {
    const auto larger = hn::Max(hn::Max(hn::Abs(x), hn::Abs(y)), hn::Set(floats, least_size));
    const auto ratio = hn::Min(hn::Abs(x), hn::Abs(y)) / larger;
    const auto octant = odd_polynomial(arctangent_terms, ratio) * hn::Set(floats, turns_per_radian);
    const auto quadrant =
        hn::IfThenElse(hn::Abs(y) > hn::Abs(x), hn::Set(floats, 0.25F) - octant, octant);
    return hn::CopySign(
        hn::IfThenElse(x < hn::Zero(floats), hn::Set(floats, 0.5F) - quadrant, quadrant), y);
}

void discriminate(const float* real, const float* imaginary, int count, float* turns) {
    int at = 0;
    for (; at + lanes <= count; at += lanes) {
        const auto x = hn::LoadU(floats, real + at);
        const auto y = hn::LoadU(floats, imaginary + at);
        const auto last_x = hn::LoadU(floats, real + at - 1);
        const auto last_y = hn::LoadU(floats, imaginary + at - 1);
        hn::StoreU(turns_to((x * last_x) + (y * last_y), (y * last_x) - (x * last_y)), floats,
                   turns + at);
    }
    reference_kernels().discriminate(real + at, imaginary + at, count - at, turns + at);
}

} // namespace

Kernels kernel_table() {
    return {phasors, discriminate};
}

} // namespace bp::tape::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::tape {

HWY_EXPORT(kernel_table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(kernel_table)();
}

} // namespace bp::tape
#endif
