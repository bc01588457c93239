#include "digitise/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "digitise/kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::digitise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void resample(const float* in, const Bank& bank, Walk walk, int count, float* out) {
    constexpr hn::CappedTag<float, tap_block> floats;
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    for (int index = 0; index < count; ++index) {
        const std::int64_t place = walk.first + (index * walk.step);
        const Bank::Phase phase = bank.phase_at(place);
        const float* samples = in + (place >> 32);
        const float* next = phase.weights + bank.taps;
        std::array<float, tap_block> sums{};
        for (int lane = 0; lane < tap_block; lane += lanes) {
            auto early = hn::Zero(floats);
            auto late = hn::Zero(floats);
            for (int tap = lane; tap < bank.taps; tap += tap_block) {
                const auto sample = hn::LoadU(floats, samples + tap);
                early = hn::Add(early, hn::Mul(hn::LoadU(floats, phase.weights + tap), sample));
                late = hn::Add(late, hn::Mul(hn::LoadU(floats, next + tap), sample));
            }
            const auto change = hn::Mul(hn::Sub(late, early), hn::Set(floats, phase.share));
            hn::StoreU(hn::Add(early, change), floats, sums.data() + lane);
        }
        out[index] = total_of(sums);
    }
}

void quantise(const Stairs& given, std::uint32_t seed, int count, float* levels) {
    constexpr hn::ScalableTag<float> floats;
    constexpr hn::RebindToUnsigned<decltype(floats)> words;
    constexpr hn::RebindToSigned<decltype(floats)> ints;
    const auto lanes = static_cast<int>(hn::Lanes(floats));
    // A copy cannot be changed by the stores below.
    const Stairs stairs = given;
    const auto middle = hn::Set(floats, dither_middle);
    const auto first_width = hn::Set(floats, stairs.dithers[0] * dither_scale);
    const auto second_width = hn::Set(floats, stairs.dithers[1] * dither_scale);
    int x = 0;
    for (; x + lanes <= count; x += lanes) {
        auto hash = hn::Iota(words, seed + static_cast<std::uint32_t>(x));
        hash = hn::Xor(hash, hn::ShiftRight<16>(hash));
        hash = hn::Mul(hash, hn::Set(words, analogue::noise_hash::first_factor));
        hash = hn::Xor(hash, hn::ShiftRight<15>(hash));
        hash = hn::Mul(hash, hn::Set(words, analogue::noise_hash::second_factor));
        hash = hn::Xor(hash, hn::ShiftRight<16>(hash));
        const auto high = hn::BitCast(ints, hn::ShiftRight<16>(hash));
        const auto low = hn::BitCast(ints, hn::And(hash, hn::Set(words, 0xFFFF)));
        const auto first = hn::Mul(hn::Sub(hn::ConvertTo(floats, high), middle), first_width);
        const auto second = hn::Mul(hn::Sub(hn::ConvertTo(floats, low), middle), second_width);

        auto place = hn::Mul(hn::LoadU(floats, levels + x), hn::Set(floats, stairs.gain));
        place = hn::Add(hn::Add(place, hn::Set(floats, stairs.offset)), hn::Add(first, second));
        const auto is_white = hn::And(hn::Ge(place, hn::Set(floats, stairs.white_edge)),
                                      hn::Lt(place, hn::Set(floats, stairs.white_end)));
        const auto step =
            hn::IfThenElse(is_white, hn::Set(floats, stairs.white_edge - 1), hn::Floor(place));
        const auto centre = hn::Add(step, hn::Set(floats, 0.5F - stairs.offset));
        hn::StoreU(hn::Mul(centre, hn::Set(floats, 1 / stairs.gain)), floats, levels + x);
    }
    quantise_plainly(stairs, seed + static_cast<std::uint32_t>(x), count - x, levels + x);
}

} // namespace

Kernels kernel_table() {
    return {resample, quantise};
}

} // namespace bp::digitise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::digitise {

HWY_EXPORT(kernel_table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(kernel_table)();
}

} // namespace bp::digitise
#endif
