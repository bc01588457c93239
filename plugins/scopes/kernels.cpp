// The kernels of kernels_reference.cpp, with Highway.
#include "scopes/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scopes/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::scopes::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, block> floats;
constexpr hn::RebindToSigned<decltype(floats)> ints;
constexpr hn::Rebind<std::uint16_t, decltype(floats)> words;

int lanes() {
    return static_cast<int>(hn::Lanes(floats));
}

/// Reads the first `Terms` rows. The arguments are copies, so that stores cannot change them.
template <int Terms>
void project_terms(Rows rows, Projection projection, int stride, const std::int32_t* base,
                   int count, std::int32_t* out) {
    const auto last = hn::Set(floats, static_cast<float>(projection.cells - 1));
    for (int x = 0; x < count; x += lanes()) {
        auto place = hn::Set(floats, projection.offset);
        HWY_UNROLL(3)
        for (int term = 0; term < Terms; ++term) {
            const auto codes = hn::PromoteTo(ints, hn::LoadU(words, rows[term] + x));
            const auto gain = hn::Set(floats, projection.gain[term]);
            place = hn::Add(place, hn::Mul(gain, hn::ConvertTo(floats, codes)));
        }
        const auto cell = hn::ConvertTo(ints, hn::Min(hn::Max(place, hn::Zero(floats)), last));
        const auto step = hn::Mul(cell, hn::Set(ints, stride));
        hn::StoreU(hn::Add(hn::LoadU(ints, base + x), step), ints, out + x);
    }
}

void project(const Rows& rows, const Projection& projection, int stride, const std::int32_t* base,
             int count, std::int32_t* out) {
    Rows used{};
    Projection packed = projection;
    std::size_t terms = 0;
    for (std::size_t plane = 0; plane < 3; ++plane) {
        if (projection.gain[plane] != 0) {
            used[terms] = rows[plane];
            packed.gain[terms++] = projection.gain[plane];
        }
    }
    constexpr std::array loops{project_terms<0>, project_terms<1>, project_terms<2>,
                               project_terms<3>};
    loops[terms](used, packed, stride, base, count, out);
}

using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats weighted(float offset, const std::array<float, 3>& gain, Floats a, Floats b,
                           Floats c) {
    const Floats first = hn::Add(hn::Set(floats, offset), hn::Mul(hn::Set(floats, gain[0]), a));
    return hn::Add(hn::Add(first, hn::Mul(hn::Set(floats, gain[1]), b)),
                   hn::Mul(hn::Set(floats, gain[2]), c));
}

HWY_INLINE Floats codes_at(const std::uint16_t* samples) {
    return hn::ConvertTo(floats, hn::PromoteTo(ints, hn::LoadU(words, samples)));
}

HWY_INLINE auto cell_of(Floats place, int cells) {
    const Floats last = hn::Set(floats, static_cast<float>(cells - 1));
    return hn::ConvertTo(ints, hn::Min(hn::Max(place, hn::Zero(floats)), last));
}

void project_length(const Rows& rows, const Projection& first, const Projection& second, int count,
                    std::int32_t* out) {
    for (int x = 0; x < count; x += lanes()) {
        const Floats y = codes_at(rows[0] + x);
        const Floats cb = codes_at(rows[1] + x);
        const Floats cr = codes_at(rows[2] + x);
        const Floats a = weighted(first.offset, first.gain, y, cb, cr);
        const Floats b = weighted(second.offset, second.gain, y, cb, cr);
        hn::StoreU(cell_of(hn::Sqrt(hn::Add(hn::Mul(a, a), hn::Mul(b, b))), first.cells), ints,
                   out + x);
    }
}

void project_light(const Steps& steps, const Chart& chart, int stride, int count,
                   std::int32_t* out) {
    for (int x = 0; x < count; x += lanes()) {
        const Floats r = hn::GatherIndex(floats, chart.light, hn::LoadU(ints, steps[0] + x));
        const Floats g = hn::GatherIndex(floats, chart.light, hn::LoadU(ints, steps[1] + x));
        const Floats b = hn::GatherIndex(floats, chart.light, hn::LoadU(ints, steps[2] + x));
        const Floats whole =
            hn::Max(weighted(0, chart.gain[2], r, g, b), hn::Set(floats, least_light));
        const auto column =
            cell_of(hn::Div(weighted(0, chart.gain[0], r, g, b), whole), chart.cells);
        const auto row = cell_of(hn::Div(weighted(0, chart.gain[1], r, g, b), whole), chart.cells);
        hn::StoreU(hn::Add(column, hn::Mul(row, hn::Set(ints, stride))), ints, out + x);
    }
}

} // namespace

Kernels table() {
    return {project, project_length, project_light};
}

} // namespace bp::scopes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::scopes {

HWY_EXPORT(table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(table)();
}

} // namespace bp::scopes
#endif
