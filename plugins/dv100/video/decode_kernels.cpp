// The kernels of decode_reference.cpp, with Highway.
#include "dv100/video/decode_kernels.hpp"

#include "dv100/video/bits.hpp"
#include "dv100/video/codes.hpp"
#include "dv100/video/transform.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dv100/video/decode_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR && !HWY_HAVE_SCALABLE
#include "dv100/video/vectors-inl.hpp"
// This builds on that.
#include "dv100/video/decode_codes-inl.hpp"

#include <algorithm>
#endif

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE
DecodeKernels decode_table() {
    return reference_decode_kernels();
}
#else
namespace {

HWY_INLINE Eight inverse(const Eight& rows, Shorts offset) {
    const auto& in = rows.at;
    const Shorts first = scaled(in[0], cos_4) + offset;
    const Shorts middle = scaled(in[4], cos_4);
    const Shorts outer = scaled(in[2], cos_2) + scaled(in[6], cos_6);
    const Shorts inner = scaled(in[2], cos_6) - scaled(in[6], cos_2);
    const Shorts even_0 = (first + middle) + outer;
    const Shorts even_3 = (first + middle) - outer;
    const Shorts even_1 = (first - middle) + inner;
    const Shorts even_2 = (first - middle) - inner;

    const Shorts a = scaled(in[1], cos_1) + scaled(in[7], cos_7);
    const Shorts b = scaled(in[1], cos_7) - scaled(in[7], cos_1);
    const Shorts c = scaled(in[3], cos_3) + scaled(in[5], cos_5);
    const Shorts d = scaled(in[5], cos_3) - scaled(in[3], cos_5);
    const Shorts odd_0 = a + c;
    const Shorts odd_3 = b + d;
    const Shorts odd_1 = scaled((a - c) + (b - d), root_half);
    const Shorts odd_2 = scaled((a - c) - (b - d), root_half);
    return {{even_0 + odd_0, even_1 + odd_1, even_2 + odd_2, even_3 + odd_3, even_3 - odd_3,
             even_2 - odd_2, even_1 - odd_1, even_0 - odd_0}};
}

/// Each block's value in all eight of its lanes.
HWY_INLINE Shorts spread(const std::array<std::int16_t, macroblock_blocks>& values, int lane) {
    alignas(64) static constexpr auto choices = [] {
        std::array<std::uint8_t, 128> bytes{};
        for (std::size_t index = 0; index < bytes.size(); ++index) {
            bytes[index] = static_cast<std::uint8_t>((index / 16 * 2) + (index % 2));
        }
        return bytes;
    }();
    const hn::Repartition<std::uint8_t, decltype(shorts)> bytes;
    const auto all = hn::LoadDup128(bytes, reinterpret_cast<const std::uint8_t*>(values.data()));
    return hn::BitCast(shorts, hn::TableLookupBytes(all, hn::Load(bytes, &choices[2 * lane])));
}

bool reconstruct(const Macroblock& macroblock, const Spectrum& weights, Tile& tile) {

    const hn::Rebind<std::uint8_t, decltype(shorts)> bytes;
    Shorts excess = hn::Zero(shorts);
    for (int lane = 0; lane < 8 * macroblock_blocks; lane += short_lanes) {
        const Shorts steps = hn::ShiftLeft<4>(spread(macroblock.steps, lane));
        Shorts largest_level = hn::Zero(shorts);
        Shorts sizes = hn::Zero(shorts);
        Eight rows;
#pragma GCC unroll 8
        for (int row = 0; row < 8; ++row) {
            const int at = Spectrum::index_of(row, 0, lane);
            const Shorts levels = hn::Load(shorts, &macroblock.levels[at]);
            const Shorts values =
                hn::MulFixedPoint15(levels * steps, hn::Load(shorts, &weights[at]));
            largest_level = hn::Max(largest_level, hn::Abs(levels));
            sizes = sizes | hn::Abs(values);
            rows.at[row] = hn::ShiftLeft<fraction_bits>(values);
        }
        // Both are zero only if all is below 2048.
        const auto too_large = hn::MulHigh(hn::BitCast(unsigneds, largest_level),
                                           hn::BitCast(unsigneds, steps + steps));
        excess = excess | hn::BitCast(shorts, too_large) | hn::ShiftRight<11>(sizes);

        const Shorts offset = hn::ShiftLeft<3>(spread(macroblock.dc, lane)) +
                              hn::Set(shorts, (128 << fraction_bits) + 7);
        rows = inverse(transposed(inverse(rows, hn::Zero(shorts))), offset);
#pragma GCC unroll 8
        for (int row = 0; row < 8; ++row) {
            const Shorts codes = hn::ShiftRight<fraction_bits>(rows.at[row]);
            hn::Store(hn::DemoteTo(bytes, codes), bytes, &tile[Tile::index_of(row, 0, lane)]);
        }
    }
    return hn::AllTrue(shorts, excess == hn::Zero(shorts));
}

} // namespace

DecodeKernels decode_table() {
    return {read, reconstruct};
}
#endif

} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::dv100 {

HWY_EXPORT(decode_table);

DecodeKernels decode_kernels() {
    return HWY_DYNAMIC_DISPATCH(decode_table)();
}

} // namespace bp::dv100
#endif
