// The kernels of kernels_reference.cpp, with Highway.
#include "draw/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "draw/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::draw::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Two vectors fit in a block, so that loops can keep two sums going.
constexpr hn::CappedTag<float, block / 2> floats;
constexpr hn::RebindToSigned<decltype(floats)> ints;
using Floats = hn::Vec<decltype(floats)>;
using Ints = hn::Vec<decltype(ints)>;

int lanes() {
    return static_cast<int>(hn::Lanes(floats));
}

Floats all(float value) {
    return hn::Set(floats, value);
}

template <typename Sample> Floats load_samples(const Sample* samples) {
    const hn::Rebind<Sample, decltype(ints)> narrow;
    return hn::ConvertTo(floats, hn::PromoteTo(ints, hn::LoadU(narrow, samples)));
}

Floats add_product(Floats sum, Floats a, Floats b) {
    return hn::Add(sum, hn::Mul(a, b));
}

Ints append_byte(Ints pixels, Floats value) {
    const Floats clipped = hn::Min(hn::Max(value, all(0)), all(255));
    return hn::Or(hn::ShiftLeft<8>(pixels), hn::ConvertTo(ints, hn::Add(clipped, all(0.5F))));
}

template <typename Sample>
void blend_rows(const Sample* first_row, std::ptrdiff_t stride, std::span<const Tap> rows,
                int count, float* out) {
    for (int x = 0; x < count; x += 2 * lanes()) {
        Floats left = all(0);
        Floats right = all(0);
        for (const Tap& row : rows) {
            const Sample* samples = first_row + (row.index * stride) + x;
            left = add_product(left, load_samples(samples), all(row.weight));
            right = add_product(right, load_samples(samples + lanes()), all(row.weight));
        }
        hn::StoreU(left, floats, out + x);
        hn::StoreU(right, floats, out + x + lanes());
    }
}

void blend_columns(const float* row, const ColumnTaps& columns, float* out) {
    const int taps = columns.taps;
    const std::int32_t* indices = columns.indices.data();
    const float* weights = columns.weights.data();
    for (int x = 0; x < columns.count; x += lanes()) {
        Floats sum = all(0);
        int at = (x / block * taps * block) + (x % block);
        for (int tap = 0; tap < taps; ++tap, at += block) {
            const Floats samples = hn::GatherIndex(floats, row, hn::LoadU(ints, indices + at));
            sum = add_product(sum, samples, hn::LoadU(floats, weights + at));
        }
        hn::StoreU(sum, floats, out + x);
    }
}

Floats apply(const std::array<float, 4>& gains, Floats a, Floats b, Floats c) {
    const Floats two = add_product(hn::Mul(a, all(gains[0])), b, all(gains[1]));
    return hn::Add(add_product(two, c, all(gains[2])), all(gains[3]));
}

void pack_colours(const std::array<const float*, 3>& planes, const DisplayMatrix& matrix, int count,
                  std::uint32_t* out) {
    for (int x = 0; x < count; x += lanes()) {
        const Floats a = hn::LoadU(floats, planes[0] + x);
        const Floats b = hn::LoadU(floats, planes[1] + x);
        const Floats c = hn::LoadU(floats, planes[2] + x);
        Ints pixels = hn::Set(ints, 0xFF);
        for (const auto& gains : matrix) {
            pixels = append_byte(pixels, apply(gains, a, b, c));
        }
        hn::StoreU(pixels, ints, reinterpret_cast<std::int32_t*>(out + x));
    }
}

void add_trace(const float* density, const Phosphor& phosphor, int count, std::uint32_t* pixels) {
    for (int x = 0; x < count; x += lanes()) {
        const Floats mean = hn::LoadU(floats, density + x);
        if (hn::AllTrue(floats, hn::Eq(mean, all(0)))) {
            continue;
        }
        const Floats exposure = hn::Mul(mean, all(phosphor.per_full_count));
        const Floats heat = hn::Div(exposure, hn::Add(exposure, all(1)));
        const Floats presence = hn::Min(hn::Mul(mean, all(phosphor.cells_per_pixel)), all(1));
        const Floats cover = add_product(hn::Mul(presence, all(Phosphor::least_glow)),
                                         hn::Sqrt(heat), all(1 - Phosphor::least_glow));
        const Floats whiteness = hn::Mul(hn::Mul(heat, heat), all(Phosphor::whitening));

        auto* place = reinterpret_cast<std::int32_t*>(pixels + x);
        const Ints before = hn::LoadU(ints, place);
        Ints after = hn::Set(ints, 0xFF);
        for (int channel = 0; channel < 3; ++channel) {
            const float own = phosphor.colour[channel];
            const Floats light = add_product(all(own), all(255 - own), whiteness);
            const Ints shifted = hn::ShiftRightSame(before, 16 - (8 * channel));
            const Floats under = hn::ConvertTo(floats, hn::And(shifted, hn::Set(ints, 0xFF)));
            after = append_byte(after, add_product(under, hn::Sub(light, under), cover));
        }
        hn::StoreU(after, ints, place);
    }
}

} // namespace

Kernels table() {
    return {blend_rows<std::uint8_t>, blend_rows<std::uint16_t>, blend_columns, pack_colours,
            add_trace};
}

} // namespace bp::draw::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::draw {

HWY_EXPORT(table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(table)();
}

} // namespace bp::draw
#endif
