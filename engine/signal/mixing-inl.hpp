// The vector forms of mixing.hpp. Kernels include this once for each target.
#include "signal/mixing.hpp"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::signal::HWY_NAMESPACE::mixing {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<float> floats;
inline constexpr hn::Rebind<std::int32_t, decltype(floats)> ints;
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Floats all(float value) {
    return hn::Set(floats, value);
}

HWY_INLINE Floats weighted(const std::array<float, 4>& row, Floats first, Floats second,
                           Floats third) {
    return hn::Add(hn::Add(hn::Mul(all(row[0]), first), hn::Mul(all(row[1]), second)),
                   hn::Add(hn::Mul(all(row[2]), third), all(row[3])));
}

HWY_INLINE void mix(const ColourMix& rows, Floats& first, Floats& second, Floats& third) {
    const Floats new_first = weighted(rows[0], first, second, third);
    const Floats new_second = weighted(rows[1], first, second, third);
    third = weighted(rows[2], first, second, third);
    first = new_first;
    second = new_second;
}

/// The entries at each index and after it. A gather's cost goes by its lanes, so two neighbours
/// are fetched as one.
HWY_INLINE void gather_neighbours(const float* entries, hn::Vec<decltype(ints)> index,
                                  Floats& below, Floats& above) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
    constexpr hn::Repartition<std::uint64_t, decltype(floats)> pairs;
    constexpr hn::RebindToSigned<decltype(pairs)> places;
    const auto offsets = hn::BitCast(pairs, hn::ShiftLeft<2>(index));
    const auto fetch = [&](auto at) HWY_ATTR {
        return hn::GatherOffset(pairs, reinterpret_cast<const std::uint64_t*>(entries),
                                hn::BitCast(places, at));
    };
    const auto even = fetch(hn::And(offsets, hn::Set(pairs, 0xFFFF'FFFF)));
    const auto odd = fetch(hn::ShiftRight<32>(offsets));
    below = hn::OddEven(hn::BitCast(floats, hn::ShiftLeft<32>(odd)), hn::BitCast(floats, even));
    above = hn::OddEven(hn::BitCast(floats, odd), hn::BitCast(floats, hn::ShiftRight<32>(even)));
#else
    below = hn::GatherIndex(floats, entries, index);
    above = hn::GatherIndex(floats, entries + 1, index);
#endif
}

template <int Reach>
HWY_INLINE Floats looked_up(const CurveTable<Reach>& curve, Floats size, Floats sign) {
    const Floats place = hn::Mul(hn::Min(size, all(Reach)), all(CurveTable<Reach>::steps_per_unit));
    const auto index = hn::ConvertTo(ints, place);
    const Floats part = hn::Sub(place, hn::ConvertTo(floats, index));
    Floats below;
    Floats above;
    gather_neighbours(curve.entries.data(), index, below, above);
    return hn::CopySign(hn::Add(below, hn::Mul(part, hn::Sub(above, below))), sign);
}

} // namespace bp::signal::HWY_NAMESPACE::mixing
HWY_AFTER_NAMESPACE();
