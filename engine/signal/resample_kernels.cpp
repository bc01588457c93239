#include "signal/resample_kernels.hpp"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "signal/resample_kernels.cpp"
#include <hwy/foreach_target.h> // Before highway.h.

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::signal::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

// A vector of one lane has no pairs to multiply.
using reference::filter_across;
using reference::filter_down;
using reference::mix_rows;

#else

namespace hn = hwy::HWY_NAMESPACE;

// Two blocks of 128 bits with AVX2 or better, else one.
constexpr std::size_t lanes = HWY_TARGET <= HWY_AVX2 ? 16 : 8;
constexpr hn::FixedTag<std::int16_t, lanes> d16;
constexpr hn::FixedTag<std::int32_t, lanes / 2> d32;
constexpr hn::FixedTag<std::int32_t, 4> d32_block;
using Samples = hn::Vec<decltype(d16)>;
using Sums = hn::Vec<decltype(d32)>;

HWY_INLINE Samples load(const std::uint8_t* codes) {
    return hn::PromoteTo(d16, hn::LoadU(hn::Rebind<std::uint8_t, decltype(d16)>(), codes));
}

HWY_INLINE Samples load(const std::uint16_t* codes) {
    return hn::BitCast(d16, hn::LoadU(hn::RebindToUnsigned<decltype(d16)>(), codes));
}

HWY_INLINE void store(Samples samples, std::uint8_t* codes) {
    const hn::Rebind<std::uint8_t, decltype(d16)> d8;
    hn::StoreU(hn::DemoteTo(d8, samples), d8, codes);
}

HWY_INLINE void store(Samples samples, std::uint16_t* codes) {
    const hn::RebindToUnsigned<decltype(d16)> unsigned16;
    hn::StoreU(hn::BitCast(unsigned16, samples), unsigned16, codes);
}

/// Two weights, in turn across the lanes.
HWY_INLINE Samples repeat_pair(const std::int16_t* weights) {
    std::int32_t pair = 0;
    std::memcpy(&pair, weights, sizeof pair);
    return hn::BitCast(d16, hn::Set(d32, pair));
}

/// a[0] b[0] + a[1] b[1], a[2] b[2] + a[3] b[3], ...
HWY_INLINE Sums pair_products(Samples a, Samples b) {
    Sums second = hn::Zero(d32);
    const Sums first = hn::ReorderWidenMulAccumulate(d32, a, b, hn::Zero(d32), second);
    return hn::RearrangeToOddPlusEven(first, second);
}

/// Adds two weighted rows to the sums of the lower and the upper half of each block.
HWY_INLINE void add_rows(Samples a, Samples b, Samples weight_pair, Sums& lower, Sums& upper) {
    lower = hn::Add(lower, pair_products(hn::InterleaveLower(d16, a, b), weight_pair));
    upper = hn::Add(upper, pair_products(hn::InterleaveUpper(d16, a, b), weight_pair));
}

/// The sums of add_rows() as saturated samples, back in order.
HWY_INLINE Samples narrowed(Sums lower, Sums upper, int shift) {
    lower = hn::ShiftRightSame(lower, shift);
    upper = hn::ShiftRightSame(upper, shift);
#if HWY_TARGET <= HWY_AVX2
    return hn::ReorderDemote2To(d16, lower, upper); // On x86 it works block by block.
#else
    const hn::Half<decltype(d16)> half;
    return hn::Combine(d16, hn::DemoteTo(half, upper), hn::DemoteTo(half, lower));
#endif
}

template <typename Code>
void filter_down(std::span<const Code* const> rows, const std::int16_t* weights, Scaling scaling,
                 std::span<std::int16_t> result) {
    const Sums bias = hn::Set(d32, static_cast<std::int32_t>(scaling.bias));
    const std::size_t last = rows.size() - 1;
    for (std::size_t x = 0; x < result.size(); x += 2 * lanes) {
        Sums left_lower = bias;
        Sums left_upper = bias;
        Sums right_lower = bias;
        Sums right_upper = bias;
        for (std::size_t tap = 0; tap <= last; tap += 2) {
            // An odd tap at the end pairs with the padding, whose weight is zero.
            const Code* a = rows[tap] + x;
            const Code* b = rows[std::min(tap + 1, last)] + x;
            const Samples pair = repeat_pair(weights + tap);
            add_rows(load(a), load(b), pair, left_lower, left_upper);
            add_rows(load(a + lanes), load(b + lanes), pair, right_lower, right_upper);
        }
        std::int16_t* out = result.data() + x;
        hn::StoreU(narrowed(left_lower, left_upper, scaling.shift), d16, out);
        hn::StoreU(narrowed(right_lower, right_upper, scaling.shift), d16, out + lanes);
    }
}

/// One output, still spread over the lanes.
HWY_INLINE Sums products(const std::int16_t* samples, const std::int16_t* weights, int taps) {
    Sums sums = pair_products(hn::LoadU(d16, samples), hn::LoadU(d16, weights));
    for (int tap = lanes; tap < taps; tap += lanes) {
        const Samples more = hn::LoadU(d16, samples + tap);
        sums = hn::Add(sums, pair_products(more, hn::LoadU(d16, weights + tap)));
    }
    return sums;
}

/// The totals of the lanes of four vectors.
HWY_INLINE hn::Vec<decltype(d32_block)> totals(Sums a, Sums b, Sums c, Sums d) {
    const hn::Repartition<std::int64_t, decltype(d32)> d64;
    const Sums ab = hn::Add(hn::InterleaveLower(d32, a, b), hn::InterleaveUpper(d32, a, b));
    const Sums cd = hn::Add(hn::InterleaveLower(d32, c, d), hn::InterleaveUpper(d32, c, d));
    const auto lower = hn::InterleaveLower(d64, hn::BitCast(d64, ab), hn::BitCast(d64, cd));
    const auto upper = hn::InterleaveUpper(d64, hn::BitCast(d64, ab), hn::BitCast(d64, cd));
    const Sums abcd = hn::Add(hn::BitCast(d32, lower), hn::BitCast(d32, upper));
#if HWY_TARGET <= HWY_AVX2
    return hn::Add(hn::LowerHalf(d32_block, abcd), hn::UpperHalf(d32_block, abcd));
#else
    return abcd;
#endif
}

HWY_INLINE void filter_across_with(int taps, const std::int16_t* row, const Filter& filter,
                                   std::int16_t* result) {
    static_assert(Filter::output_block == 4);
    const hn::Rebind<std::int16_t, decltype(d32_block)> d16_out;
    const auto bias = hn::Set(d32_block, static_cast<std::int32_t>(work_scaling.bias));
    const std::int16_t* weights = filter.weights.data();
    const std::int32_t* starts = filter.starts.data();
    const std::int32_t* offsets = filter.offsets.data();
    const std::size_t count = filter.starts.size();
    for (std::size_t x = 0; x < count; x += 4) {
        const auto sums = totals(products(row + starts[x], weights + offsets[x], taps),
                                 products(row + starts[x + 1], weights + offsets[x + 1], taps),
                                 products(row + starts[x + 2], weights + offsets[x + 2], taps),
                                 products(row + starts[x + 3], weights + offsets[x + 3], taps));
        const auto scaled = hn::ShiftRight<work_scaling.shift>(hn::Add(sums, bias));
        hn::StoreU(hn::DemoteTo(d16_out, scaled), d16_out, result + x);
    }
}

void filter_across(const std::int16_t* row, const Filter& filter, std::int16_t* result) {
    // The usual lengths are spelt out so that the loop over the taps is unrolled.
    if (filter.padded_taps == 16) {
        filter_across_with(16, row, filter, result);
    } else if (filter.padded_taps == 32) {
        filter_across_with(32, row, filter, result);
    } else {
        filter_across_with(filter.padded_taps, row, filter, result);
    }
}

template <typename Code>
void mix_rows(const MixRows<std::int16_t>& rows, const Mix& mix, std::span<Code> result) {
    const std::array<std::int16_t, 4> gains{static_cast<std::int16_t>(mix.gains[0]),
                                            static_cast<std::int16_t>(mix.gains[1]),
                                            static_cast<std::int16_t>(mix.gains[2]), 0};
    const Samples first_pair = repeat_pair(gains.data());
    const Samples second_pair = repeat_pair(gains.data() + 2);
    const Sums bias = hn::Set(d32, static_cast<std::int32_t>(mix.scaling.bias));
    const Samples lowest = hn::Set(d16, static_cast<std::int16_t>(mix.lowest));
    const Samples highest = hn::Set(d16, static_cast<std::int16_t>(mix.highest));
    const int shift = mix.scaling.shift;
    const auto [a, b, c] = rows;
    for (std::size_t x = 0; x < result.size(); x += lanes) {
        Sums lower = bias;
        Sums upper = bias;
        add_rows(hn::LoadU(d16, a + x), hn::LoadU(d16, b + x), first_pair, lower, upper);
        add_rows(hn::LoadU(d16, c + x), hn::Zero(d16), second_pair, lower, upper);
        store(hn::Clamp(narrowed(lower, upper, shift), lowest, highest), result.data() + x);
    }
}

#endif

// Highway dispatches only to plain functions.

void down_8(std::span<const std::uint8_t* const> rows, const std::int16_t* weights, Scaling scaling,
            std::span<std::int16_t> result) {
    filter_down(rows, weights, scaling, result);
}

void down_16(std::span<const std::uint16_t* const> rows, const std::int16_t* weights,
             Scaling scaling, std::span<std::int16_t> result) {
    filter_down(rows, weights, scaling, result);
}

void across(const std::int16_t* row, const Filter& filter, std::int16_t* result) {
    filter_across(row, filter, result);
}

void mix_8(const MixRows<std::int16_t>& rows, const Mix& mix, std::span<std::uint8_t> result) {
    mix_rows(rows, mix, result);
}

void mix_16(const MixRows<std::int16_t>& rows, const Mix& mix, std::span<std::uint16_t> result) {
    mix_rows(rows, mix, result);
}

} // namespace bp::signal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::signal {

HWY_EXPORT(down_8);
HWY_EXPORT(down_16);
HWY_EXPORT(across);
HWY_EXPORT(mix_8);
HWY_EXPORT(mix_16);

void simd::filter_down(std::span<const std::uint8_t* const> rows, const std::int16_t* weights,
                       Scaling scaling, std::span<std::int16_t> result) {
    HWY_DYNAMIC_DISPATCH(down_8)(rows, weights, scaling, result);
}

void simd::filter_down(std::span<const std::uint16_t* const> rows, const std::int16_t* weights,
                       Scaling scaling, std::span<std::int16_t> result) {
    HWY_DYNAMIC_DISPATCH(down_16)(rows, weights, scaling, result);
}

void simd::filter_across(const std::int16_t* row, const Filter& filter, std::int16_t* result) {
    HWY_DYNAMIC_DISPATCH(across)(row, filter, result);
}

void simd::mix_rows(const MixRows<std::int16_t>& rows, const Mix& mix,
                    std::span<std::uint8_t> result) {
    HWY_DYNAMIC_DISPATCH(mix_8)(rows, mix, result);
}

void simd::mix_rows(const MixRows<std::int16_t>& rows, const Mix& mix,
                    std::span<std::uint16_t> result) {
    HWY_DYNAMIC_DISPATCH(mix_16)(rows, mix, result);
}

} // namespace bp::signal
#endif
