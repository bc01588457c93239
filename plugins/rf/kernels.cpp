#include "rf/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rf/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::rf::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<float> floats;
using Floats = hn::Vec<decltype(floats)>;

void weigh(const float* values, const float* gains, int count, float* out) {
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    int n = 0;
    for (; n + lanes <= count; n += lanes) {
        hn::StoreU(hn::Mul(hn::LoadU(floats, values + n), hn::LoadU(floats, gains + n)), floats,
                   out + n);
    }
    reference_kernels().weigh(values + n, gains + n, count - n, out + n);
}

void magnitudes(const float* pairs, int count, float* out) {
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    int n = 0;
    for (; n + lanes <= count; n += lanes, pairs += std::ptrdiff_t{2} * lanes) {
        Floats real;
        Floats imaginary;
        hn::LoadInterleaved2(floats, pairs, real, imaginary);
        hn::StoreU(hn::Sqrt(hn::Add(hn::Mul(real, real), hn::Mul(imaginary, imaginary))), floats,
                   out + n);
    }
    reference_kernels().magnitudes(pairs, count - n, out + n);
}

HWY_INLINE Floats cosine(Floats turns) {
    const Floats x = hn::Sub(hn::Set(floats, 0.25F), hn::Abs(hn::Sub(turns, hn::Round(turns))));
    const Floats square = hn::Mul(x, x);
    Floats sum = hn::Zero(floats);
#pragma GCC unroll 6
    for (const float term : sine_series) {
        sum = hn::Add(hn::Mul(sum, square), hn::Set(floats, term));
    }
    return hn::Mul(sum, x);
}

void add_carrier(const float* turns, const float* amplitudes, int count, float* real,
                 float* imaginary) {
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    int n = 0;
    for (; n + lanes <= count; n += lanes) {
        const Floats phase = hn::LoadU(floats, turns + n);
        const Floats amplitude = hn::LoadU(floats, amplitudes + n);
        const Floats sine = cosine(hn::Sub(phase, hn::Set(floats, 0.25F)));
        hn::StoreU(hn::Add(hn::LoadU(floats, real + n), hn::Mul(amplitude, cosine(phase))), floats,
                   real + n);
        hn::StoreU(hn::Add(hn::LoadU(floats, imaginary + n), hn::Mul(amplitude, sine)), floats,
                   imaginary + n);
    }
    reference_kernels().add_carrier(turns + n, amplitudes + n, count - n, real + n, imaginary + n);
}

} // namespace

Kernels kernel_table() {
    return {weigh, magnitudes, add_carrier};
}

} // namespace bp::rf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::rf {

HWY_EXPORT(kernel_table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(kernel_table)();
}

} // namespace bp::rf
#endif
