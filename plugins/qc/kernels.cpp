// The kernels of kernels_reference.cpp, with Highway.
#include "qc/kernels.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "qc/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bp::qc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<std::uint16_t, block> words;
constexpr hn::RebindToSigned<decltype(words)> shorts;
using Words = hn::Vec<decltype(words)>;
using Shorts = hn::Vec<decltype(shorts)>;
template <typename Sample> using Three = std::array<const Sample*, 3>;

int lanes() {
    return static_cast<int>(hn::Lanes(words));
}

Words load(const std::uint16_t* samples) {
    return hn::LoadU(words, samples);
}

Words load(const std::uint8_t* samples) {
    return hn::PromoteTo(words, hn::LoadU(hn::Rebind<std::uint8_t, decltype(words)>(), samples));
}

void add_to(std::uint16_t* sums, Words more) {
    hn::StoreU(hn::Add(load(sums), more), words, sums);
}

Words distance(Words a, Words b) {
    return hn::Sub(hn::Max(a, b), hn::Min(a, b));
}

template <typename Sample>
void survey(const Sample* now, const Sample* before, int shift, int count, Columns columns) {
    for (int x = 0; x < count; x += lanes()) {
        const Words samples = load(now + x);
        add_to(columns.sums + x, hn::ShiftRightSame(samples, shift));
        add_to(columns.changes + x, hn::ShiftRightSame(distance(samples, load(before + x)), shift));
        hn::StoreU(hn::Min(load(columns.least + x), samples), words, columns.least + x);
        hn::StoreU(hn::Max(load(columns.most + x), samples), words, columns.most + x);
    }
}

Words excess(Words more, Words less) {
    return hn::SaturatedSub(hn::SaturatedSub(more, less), hn::Set(words, least_raggedness));
}

template <typename Sample>
void weave(Three<Sample> now, Three<Sample> before, int shift, int count, Raggedness sums) {
    for (int x = 0; x < count; x += lanes()) {
        const Words own = load(now[1] + x);
        const Words around_now = hn::AverageRound(load(now[0] + x), load(now[2] + x));
        const Words around_before = hn::AverageRound(load(before[0] + x), load(before[2] + x));
        const Words now_in_before = hn::ShiftRightSame(distance(own, around_before), shift);
        const Words before_in_now =
            hn::ShiftRightSame(distance(load(before[1] + x), around_now), shift);
        const Words as_it_is = hn::ShiftRightSame(distance(own, around_now), shift);
        const Words woven = hn::Min(now_in_before, before_in_now);
        add_to(sums.now_in_before + x, excess(now_in_before, before_in_now));
        add_to(sums.before_in_now + x, excess(before_in_now, now_in_before));
        add_to(sums.woven + x, excess(woven, as_it_is));
        add_to(sums.as_it_is + x, excess(as_it_is, woven));
    }
}

template <typename Sample>
void blend(Three<Sample> rows, std::array<int, 3> weights, int depth, int count,
           std::uint16_t* out) {
    for (int x = 0; x < count; x += lanes()) {
        Words sum = hn::Zero(words);
        HWY_UNROLL(3)
        for (std::size_t tap = 0; tap < rows.size(); ++tap) {
            const Words weight = hn::Set(words, static_cast<std::uint16_t>(weights[tap] << 11));
            sum = hn::Add(sum,
                          hn::MulHigh(hn::ShiftLeftSame(load(rows[tap] + x), 16 - depth), weight));
        }
        hn::StoreU(sum, words, out + x);
    }
}

HWY_INLINE Shorts filtered(const std::uint16_t* at, Shorts zero) {
    const Words far = hn::AverageRound(load(at - 3), load(at + 3));
    const Words middle = hn::AverageRound(load(at - 2), load(at + 2));
    const Words near = hn::AverageRound(load(at - 1), load(at + 1));
    const Words odd = hn::AverageRound(hn::AverageRound(far, near), near);
    return hn::Sub(hn::BitCast(shorts, hn::AverageRound(odd, hn::AverageRound(middle, load(at)))),
                   zero);
}

/// One component's part of the rule and of the tally.
struct Component {
    std::array<Shorts, 3> gain;
    Shorts low;
    Shorts high;
    Shorts flag;
    Shorts least;
    Shorts most;

    Component(const GamutRule& rule, const GamutTally& tally, int index)
        : gain{hn::Set(shorts, rule.gain[index][0]), hn::Set(shorts, rule.gain[index][1]),
               hn::Set(shorts, rule.gain[index][2])},
          low(hn::Set(shorts, rule.low[index])), high(hn::Set(shorts, rule.high[index])),
          flag(hn::Set(shorts, static_cast<std::int16_t>(1 << index))),
          least(hn::Set(shorts, tally.least[index])), most(hn::Set(shorts, tally.most[index])) {}

    /// Returns its flags.
    HWY_INLINE Shorts judge(Shorts a, Shorts b, Shorts c) {
        const Shorts level =
            hn::Add(hn::Add(hn::MulFixedPoint15(a, gain[0]), hn::MulFixedPoint15(b, gain[1])),
                    hn::MulFixedPoint15(c, gain[2]));
        least = hn::Min(least, level);
        most = hn::Max(most, level);
        return hn::IfThenElseZero(hn::Or(hn::Lt(level, low), hn::Gt(level, high)), flag);
    }

    void store(GamutTally& tally, int index) const {
        std::array<std::int16_t, block> each{};
        hn::StoreU(least, shorts, each.data());
        tally.least[index] = *std::min_element(each.begin(), each.begin() + lanes());
        hn::StoreU(most, shorts, each.data());
        tally.most[index] = *std::max_element(each.begin(), each.begin() + lanes());
    }
};

void judge(std::array<const std::uint16_t*, 3> rows, const GamutRule& rule, int count,
           GamutTally& tally, std::int16_t* flags) {
    const std::array zero{hn::Set(shorts, rule.zero[0]), hn::Set(shorts, rule.zero[1]),
                          hn::Set(shorts, rule.zero[2])};
    std::array<Component, 4> components{
        {{rule, tally, 0}, {rule, tally, 1}, {rule, tally, 2}, {rule, tally, 3}}};
    std::size_t any_outside = 0;
    std::size_t luma_outside = 0;
    int x = 0;
    for (; x + lanes() <= count; x += lanes()) {
        const Shorts a = filtered(rows[0] + x, zero[0]);
        const Shorts b = filtered(rows[1] + x, zero[1]);
        const Shorts c = filtered(rows[2] + x, zero[2]);
        const Shorts outside =
            hn::Or(hn::Or(components[0].judge(a, b, c), components[1].judge(a, b, c)),
                   hn::Or(components[2].judge(a, b, c), components[3].judge(a, b, c)));
        hn::StoreU(outside, shorts, flags + x);
        any_outside += hn::CountTrue(shorts, hn::Gt(outside, hn::Zero(shorts)));
        luma_outside += hn::CountTrue(shorts, hn::Gt(outside, hn::Set(shorts, luma_flag - 1)));
    }
    for (int index = 0; index < std::ssize(components); ++index) {
        components[index].store(tally, index);
    }
    tally.any_outside += static_cast<std::int64_t>(any_outside);
    tally.luma_outside += static_cast<std::int64_t>(luma_outside);
    reference_kernels().judge({rows[0] + x, rows[1] + x, rows[2] + x}, rule, count - x, tally,
                              flags + x);
}

} // namespace

Kernels table() {
    return {{survey<std::uint8_t>, weave<std::uint8_t>, blend<std::uint8_t>},
            {survey<std::uint16_t>, weave<std::uint16_t>, blend<std::uint16_t>},
            judge};
}

} // namespace bp::qc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bp::qc {

HWY_EXPORT(table);

Kernels kernels() {
    return HWY_DYNAMIC_DISPATCH(table)();
}

} // namespace bp::qc
#endif
