#include "dv100/video/trellis.hpp"

#include <algorithm>

namespace bp::dv100 {

void Trellis::start(const Transformed& block, int lane, int step, const WeightMatrix& weights) {
    count_ = 1;
    for (int place = 1; place < coefficients; ++place) {
        const int value = block.weighted[place][lane];
        const int size = std::abs(value);
        if (size <= 8 * step) {
            continue;
        }
        const int level = std::min((size + (8 * step)) / (16 * step), most_level);
        // From sixteenths of a weighted coefficient to codes.
        const float unit = static_cast<float>(weights[scan[place]]) / 512;
        const auto saving = [&](int chosen) {
            const int error = size - (16 * step * chosen);
            return static_cast<float>((size * size) - (error * error)) * unit * unit;
        };
        candidates_[count_++] = {
            place, level, value < 0 ? 1 : 0, {saving(level), saving(level - 1)}};
    }
}

int Trellis::solve(float slope) {
    // No code is so much longer for its run that a way which costs this much more could win.
    const float hopeless = 13 * slope;
    const WordTable& table = words();
    int first_useful = 0;
    last_ = 0;
    for (int index = 1; index < count_; ++index) {
        Candidate& now = candidates_[index];
        now.cost = std::numeric_limits<float>::max();
        while (candidates_[first_useful].cost > candidates_[last_].cost + (hopeless / 4) &&
               first_useful < last_) {
            ++first_useful;
        }
        for (int lower = 0; lower < std::min(now.level, 2); ++lower) {
            for (int before = first_useful; before < index; ++before) {
                const Candidate& earlier = candidates_[before];
                const auto bits = static_cast<int>(
                    table[now.place - earlier.place - 1][2 * (now.level - lower)].length);
                const float cost =
                    earlier.cost + (slope * static_cast<float>(bits)) - now.savings[lower];
                if (cost < now.cost) {
                    now.cost = cost;
                    now.bits = earlier.bits + bits;
                    now.chosen_level = now.level - lower;
                    now.before = before;
                }
            }
        }
        last_ = now.cost < candidates_[last_].cost ? index : last_;
    }
    return candidates_[last_].bits + end_of_block_bits;
}

void Trellis::write(Quantised& levels, int lane) const {
    std::uint64_t filled = 0;
    for (int index = last_; index > 0; index = candidates_[index].before) {
        const Candidate& each = candidates_[index];
        levels.symbols[each.place][lane] = static_cast<Symbol>((2 * each.chosen_level) + each.sign);
        filled |= std::uint64_t{1} << each.place;
    }
    levels.set_filled(lane, filled);
}

} // namespace bp::dv100
