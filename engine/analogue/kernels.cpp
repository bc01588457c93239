#include "analogue/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "analogue/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>

HWY_BEFORE_NAMESPACE();
namespace bp::analogue::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<float, tap_stride> floats;
constexpr int lanes = static_cast<int>(hn::MaxLanes(floats));

/// Makes `Count` vectors of results, which lie `tap_stride` apart.
template <int Count>
HWY_INLINE void convolve_some(const float* in, const float* taps, int tap_count, float* out) {
    std::array<hn::Vec<decltype(floats)>, Count> sums;
    sums.fill(hn::Zero(floats));
    auto samples = sums;
    for (int first = 0; first < std::min(tap_stride, tap_count); ++first) {
#pragma GCC unroll 8
        for (int index = 1; index < Count; ++index) {
            samples[index] = hn::LoadU(floats, in + first + ((index - 1) * tap_stride));
        }
        for (int tap = first; tap < tap_count; tap += tap_stride) {
            const auto weight = hn::Set(floats, taps[tap]);
#pragma GCC unroll 8
            for (int index = 0; index < Count; ++index) {
                samples[index] = index + 1 < Count
                                     ? samples[(index + 1) % Count]
                                     : hn::LoadU(floats, in + tap + (index * tap_stride));
                sums[index] += weight * samples[index];
            }
        }
    }
#pragma GCC unroll 8
    for (int index = 0; index < Count; ++index) {
        hn::StoreU(sums[index], floats, out + (index * tap_stride));
    }
}

void convolve(const float* in, const float* taps, int tap_count, int count, float* out) {
    constexpr int together = 6;
    constexpr int block = together * tap_stride;
    if (count < tap_stride) {
        reference_kernels().convolve(in, taps, tap_count, count, out);
        return;
    }
    int next = 0;
    for (; next + block <= count; next += block) {
        for (int x = next; x < next + tap_stride; x += lanes) {
            convolve_some<together>(in + x, taps, tap_count, out + x);
        }
    }
    for (; next < count; next += lanes) {
        const int x = std::min(next, count - lanes);
        convolve_some<1>(in + x, taps, tap_count, out + x);
    }
}

#if HWY_TARGET == HWY_SCALAR
void interpolate(const float* in, const Polyphase& filter, Walk walk, int count, float* out) {
    reference_kernels().interpolate(in, filter, walk, count, out);
}
#else
constexpr hn::Full128<float> four;

/// With `Taps` of 0, the filter says how many there are.
template <int Taps>
void interpolate_with(const float* in, Polyphase filter, Walk walk, int count, float* out) {
    filter.taps = Taps > 0 ? Taps : filter.taps;
    std::int64_t place = walk.first;
    const auto next_sums = [&]() HWY_ATTR {
        const float* weights = filter.weights_at(place);
        const float* samples = in + (place >> 32);
        place += walk.step;
        auto sums = hn::LoadU(four, weights) * hn::LoadU(four, samples);
#pragma GCC unroll 8
        for (int tap = 4; tap < (Taps > 0 ? Taps : filter.taps); tap += 4) {
            sums += hn::LoadU(four, weights + tap) * hn::LoadU(four, samples + tap);
        }
        return sums;
    };
    const auto next_pair = [&]() HWY_ATTR {
        const auto first = next_sums();
        const auto second = next_sums();
        return hn::InterleaveLower(four, first, second) + hn::InterleaveUpper(four, first, second);
    };
    int x = 0;
    for (; x + 4 <= count; x += 4) {
        const auto early = next_pair();
        const auto late = next_pair();
        hn::StoreU(hn::ConcatLowerLower(four, late, early) +
                       hn::ConcatUpperUpper(four, late, early),
                   four, out + x);
    }
    reference_kernels().interpolate(in, filter, {place, walk.step}, count - x, out + x);
}

[[gnu::flatten]] void interpolate(const float* in, const Polyphase& filter, Walk walk, int count,
                                  float* out) {
    switch (filter.taps) {
    case 8:
        return interpolate_with<8>(in, filter, walk, count, out);
    case 16:
        return interpolate_with<16>(in, filter, walk, count, out);
    case 24:
        return interpolate_with<24>(in, filter, walk, count, out);
    default:
        return interpolate_with<0>(in, filter, walk, count, out);
    }
}
#endif

void mix(const float* const* rows, const float* weights, int row_count, int count, float* out) {
    if (count < 2 * lanes) {
        reference_kernels().mix(rows, weights, row_count, count, out);
        return;
    }
    for (int next = 0; next < count; next += 2 * lanes) {
        const int x = std::min(next, count - (2 * lanes));
        auto first = hn::Zero(floats);
        auto second = first;
        for (int row = 0; row < row_count; ++row) {
            const auto weight = hn::Set(floats, weights[row]);
            first += weight * hn::LoadU(floats, rows[row] + x);
            second += weight * hn::LoadU(floats, rows[row] + x + lanes);
        }
        hn::StoreU(first, floats, out + x);
        hn::StoreU(second, floats, out + x + lanes);
    }
}

void noise(std::uint32_t seed, int count, float* out) {
    constexpr hn::RebindToUnsigned<decltype(floats)> words;
    constexpr hn::RebindToSigned<decltype(floats)> ints;
    const auto alternate_bytes = hn::Set(words, 0x00FF'00FF);
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
        auto hash = hn::Iota(words, 0) + hn::Set(words, seed + x);
        hash = (hash ^ hn::ShiftRight<16>(hash)) * hn::Set(words, noise_hash::first_factor);
        hash = (hash ^ hn::ShiftRight<15>(hash)) * hn::Set(words, noise_hash::second_factor);
        hash = hash ^ hn::ShiftRight<16>(hash);
        const auto pairs = (hash & alternate_bytes) + (hn::ShiftRight<8>(hash) & alternate_bytes);
        const auto sum = (pairs & hn::Set(words, 0xFFFF)) + hn::ShiftRight<16>(pairs);
        const auto centred =
            hn::ConvertTo(floats, hn::BitCast(ints, sum)) - hn::Set(floats, noise_hash::mean);
        hn::StoreU(centred * hn::Set(floats, noise_hash::scale), floats, out + x);
    }
    reference_kernels().noise(seed + x, count - x, out + x);
}

bool narrow(const float* in, float gain, int count, std::int16_t* out) {
    constexpr hn::Rebind<std::int16_t, decltype(floats)> shorts;
    auto losses = hn::Zero(floats);
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
        const auto exact = hn::LoadU(floats, in + x) * hn::Set(floats, gain);
        const auto code = hn::Clamp(exact, hn::Set(floats, -32768), hn::Set(floats, 32767));
        losses = hn::Max(losses, hn::Abs(exact - code));
        hn::StoreU(hn::DemoteTo(shorts, hn::NearestInt(code)), shorts, out + x);
    }
    const bool clips_at_the_end = reference_kernels().narrow(in + x, gain, count - x, out + x);
    return clips_at_the_end || hn::GetLane(hn::MaxOfLanes(floats, losses)) > 0;
}

} // namespace

Kernels kernel_table() {
    return {convolve, interpolate, mix, noise, narrow};
}

} // namespace bp::analogue::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::analogue {

HWY_EXPORT(kernel_table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(kernel_table)();
}

} // namespace bp::analogue
#endif
