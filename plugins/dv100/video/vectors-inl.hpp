// What the vector kernels of the decoder and the encoder share. They include this once for each
// target.

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// At most two rows of a block, or a batch of segments.
constexpr hn::CappedTag<std::int16_t, 16> shorts;
constexpr hn::RebindToUnsigned<decltype(shorts)> unsigneds;
constexpr int short_lanes = static_cast<int>(hn::MaxLanes(shorts));
using Shorts = hn::Vec<decltype(shorts)>;
using Words = hn::Vec<decltype(unsigneds)>;

HWY_INLINE Words size_of(Shorts values) {
    return hn::BitCast(unsigneds, hn::Abs(values));
}

/// The eight values that one pass of a DCT takes, in each lane.
struct Eight {
    Shorts at[8]; // std::array would drop the vectors' attributes.
};

HWY_INLINE Shorts scaled(Shorts values, std::int16_t factor) {
    return hn::MulFixedPoint15(values, hn::Set(shorts, factor));
}

/// Weaves vectors that are `Apart` from each other, in units of that many samples.
template <typename Unit, int Apart> HWY_INLINE Eight woven(const Eight& rows) {
    const hn::Repartition<Unit, decltype(shorts)> units;
    Eight out;
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; ++pair) {
        const int first = (pair / Apart * 2 * Apart) + (pair % Apart);
        const auto one = hn::BitCast(units, rows.at[first]);
        const auto other = hn::BitCast(units, rows.at[first + Apart]);
        out.at[2 * pair] = hn::BitCast(shorts, hn::InterleaveLower(units, one, other));
        out.at[(2 * pair) + 1] = hn::BitCast(shorts, hn::InterleaveUpper(units, one, other));
    }
    return out;
}

/// Each part of 128 bits by itself.
HWY_INLINE Eight transposed(const Eight& rows) {
    return woven<std::int64_t, 4>(woven<std::int32_t, 2>(woven<std::int16_t, 1>(rows)));
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
