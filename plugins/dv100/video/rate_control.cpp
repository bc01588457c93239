#include "dv100/video/rate_control.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bp::dv100 {

int end_of_levels(const Transformed& block, const Rounding& rounding, int step) {
    const int threshold = Rounding::in_sizes(rounding.least_threshold, step);
    return static_cast<int>(
        std::ranges::count_if(block.reach, [threshold](int reach) { return reach >= threshold; }));
}

RateControl::RateControl(const Ladder& ladder, const EncodeKernels& kernels, Quality quality)
    : ladder_(ladder), kernels_(kernels), is_hasty_(quality == Quality::fast),
      prices_(ladder.rungs.size()), totals_(ladder.rungs.size()),
      middle_pair_(static_cast<int>(ladder.rungs.size()) / 6) {}

void RateControl::price_pair(const Batch& batch, int pair) {
    const int finer = 2 * pair;
    const Rung* const rungs = &ladder_.rungs[finer];
    for (int block = 0; block < segment_blocks; ++block) {
        const int component = component_of(block);
        const int end = end_of_levels(batch[block], ladder_.roundings[component], rungs[0].step);
        kernels_.price(batch[block], rungs[0].scales[component], rungs[1].scales[component], end,
                       prices_[finer][block], prices_[finer + 1][block]);
    }
    for (const int rung : {finer, finer + 1}) {
        Lanes<float> sums{};
        for (const Price& price : prices_[rung]) {
#pragma GCC unroll 16
            for (int lane = 0; lane < batch_segments; ++lane) {
                sums[lane] += price.bits[lane];
            }
        }
        totals_[rung] = {std::ranges::min(sums), std::ranges::max(sums)};
    }
}

Span RateControl::price_useful_rungs(const Batch& batch, float budget) {
    int peak = 0;
    for (const Transformed& block : batch) {
        peak = std::max<int>(peak, block.reach[0]);
    }
    const auto count = static_cast<int>(ladder_.rungs.size());
    int first = 2 * middle_pair_;
    int end = first + 2;
    price_pair(batch, middle_pair_);
    const auto has_bits_to_spare = [&](const std::pair<float, float>& totals) {
        return (is_hasty_ ? std::midpoint(totals.first, totals.second) : totals.first) < budget;
    };
    while (first > 0 && has_bits_to_spare(totals_[first])) {
        first -= 2;
        price_pair(batch, first / 2);
    }
    while (end < count && (totals_[end - 1].second > budget ||
                           peak > 16 * most_level * ladder_.rungs[end - 1].step)) {
        price_pair(batch, end / 2);
        end += 2;
    }
    int middle = first;
    while (middle + 1 < end && totals_[middle].first + totals_[middle].second > 2 * budget) {
        ++middle;
    }
    middle_pair_ = middle / 2;
    return {first, end};
}

/// Bisects the logarithm of each segment's slope for the least at which it fits.
void RateControl::find_slopes(std::span<const Family> families, Span rungs, float budget) {
    const auto squared_step = [this](std::int64_t rung) {
        return static_cast<float>(ladder_.rungs[rung].step * ladder_.rungs[rung].step);
    };
    const float least = squared_step(rungs.first) / 256;
    const float most = squared_step(rungs.end - 1) * 2;
    float factor = std::sqrt(most / least);
    Lanes<float> slopes;
    slopes.fill(least * factor);
    plan_.slopes.fill(64 * most);
    for (int halving = 0; halving < (is_hasty_ ? 8 : 10); ++halving) {
        Lanes<float> bits;
        kernels_.choose(families, slopes, bits, nullptr);
        factor = std::sqrt(factor);
        const std::array factors{factor, 1 / factor};
        for (int lane = 0; lane < batch_segments; ++lane) {
            const int fits = bits[lane] <= budget ? 1 : 0;
            plan_.slopes[lane] = std::array{plan_.slopes[lane], slopes[lane]}[fits];
            slopes[lane] *= factors[fits];
        }
    }
}

const Plan& RateControl::plan(const Batch& batch, float budget) {
    const Span rungs = price_useful_rungs(batch, budget);
    std::array<Family, 16> families;
    for (auto rung = static_cast<int>(rungs.first); rung < rungs.end; ++rung) {
        Family& family = families.at(ladder_.rungs[rung].quantiser);
        family.rungs.at(family.count) = rung;
        family.prices.at(family.count++) = &prices_[rung];
    }
    const auto unused = std::ranges::remove(families, 0, &Family::count);
    const std::span<const Family> offered(families.begin(), unused.begin());
    find_slopes(offered, rungs, budget);
    Lanes<float> bits;
    kernels_.choose(offered, plan_.slopes, bits, &plan_.rungs);
    return plan_;
}

} // namespace bp::dv100
