#include "qc/kernels.hpp"

#include <algorithm>
#include <cstdlib>

namespace bp::qc {
namespace {

template <typename Sample> using Three = std::array<const Sample*, 3>;

int mean(int a, int b) {
    return (a + b + 1) >> 1;
}

template <typename Sample>
void survey(const Sample* now, const Sample* before, int shift, int count, Columns columns) {
    for (int x = 0; x < count; ++x) {
        columns.sums[x] += static_cast<std::uint16_t>(now[x] >> shift);
        columns.changes[x] += static_cast<std::uint16_t>(std::abs(now[x] - before[x]) >> shift);
        columns.least[x] = std::min<std::uint16_t>(columns.least[x], now[x]);
        columns.most[x] = std::max<std::uint16_t>(columns.most[x], now[x]);
    }
}

std::uint16_t excess(int more, int less) {
    return static_cast<std::uint16_t>(std::max(more - less - least_raggedness, 0));
}

template <typename Sample>
void weave(Three<Sample> now, Three<Sample> before, int shift, int count, Raggedness sums) {
    for (int x = 0; x < count; ++x) {
        const int around_now = mean(now[0][x], now[2][x]);
        const int now_in_before = std::abs(now[1][x] - mean(before[0][x], before[2][x])) >> shift;
        const int before_in_now = std::abs(before[1][x] - around_now) >> shift;
        const int as_it_is = std::abs(now[1][x] - around_now) >> shift;
        const int woven = std::min(now_in_before, before_in_now);
        sums.now_in_before[x] += excess(now_in_before, before_in_now);
        sums.before_in_now[x] += excess(before_in_now, now_in_before);
        sums.woven[x] += excess(woven, as_it_is);
        sums.as_it_is[x] += excess(as_it_is, woven);
    }
}

template <typename Sample>
void blend(Three<Sample> rows, std::array<int, 3> weights, int depth, int count,
           std::uint16_t* out) {
    for (int x = 0; x < count; ++x) {
        int sum = 0;
        for (std::size_t tap = 0; tap < rows.size(); ++tap) {
            sum += (static_cast<std::uint16_t>(rows[tap][x] << (16 - depth)) * weights[tap]) >> 5;
        }
        out[x] = static_cast<std::uint16_t>(sum);
    }
}

/// Halving at each stage keeps the sum within 16 bits.
int filtered(const std::uint16_t* at) {
    const int far = mean(at[-3], at[3]);
    const int middle = mean(at[-2], at[2]);
    const int near = mean(at[-1], at[1]);
    return mean(mean(mean(far, near), near), mean(middle, at[0]));
}

void judge(std::array<const std::uint16_t*, 3> rows, const GamutRule& rule, int count,
           GamutTally& tally, std::int16_t* flags) {
    for (int x = 0; x < count; ++x) {
        int outside = 0;
        for (std::size_t component = 0; component < rule.gain.size(); ++component) {
            int sum = 0;
            for (std::size_t plane = 0; plane < rows.size(); ++plane) {
                const int sample = filtered(rows[plane] + x) - rule.zero[plane];
                sum += ((sample * rule.gain[component][plane]) + (1 << 14)) >> 15;
            }
            const auto level = static_cast<std::int16_t>(sum);
            tally.least[component] = std::min(tally.least[component], level);
            tally.most[component] = std::max(tally.most[component], level);
            outside |=
                level < rule.low[component] || level > rule.high[component] ? 1 << component : 0;
        }
        flags[x] = static_cast<std::int16_t>(outside);
        tally.any_outside += outside != 0 ? 1 : 0;
        tally.luma_outside += outside >> luma_component;
    }
}

} // namespace

Kernels reference_kernels() {
    return {{survey<std::uint8_t>, weave<std::uint8_t>, blend<std::uint8_t>},
            {survey<std::uint16_t>, weave<std::uint16_t>, blend<std::uint16_t>},
            judge};
}

} // namespace bp::qc
