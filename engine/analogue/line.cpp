#include "analogue/line.hpp"

#include <algorithm>

namespace bp::analogue {
namespace {

/// The columns where a pulse starts to rise, is up, starts to fall, and is down.
std::array<int, 4> corners(const Row& row, const LineClock& clock, Interval time, double rise_us) {
    const double reach = edge_reach(rise_us);
    const auto at = [&](double microseconds) {
        return std::clamp(clock.column_after(microseconds), 0, row.size());
    };
    return {at(time.from - reach), at(time.from + reach), at(time.to - reach), at(time.to + reach)};
}

} // namespace

void add_pulse(Row& row, const LineClock& clock, Interval time, double rise_us, double level) {
    const auto [rises, up, falls, down] = corners(row, clock, time, rise_us);
    for (int x = rises; x < up; ++x) {
        row[x] += static_cast<float>(level * edge(clock.time(x) - time.from, rise_us));
    }
    for (int x = up; x < falls; ++x) {
        row[x] += static_cast<float>(level);
    }
    for (int x = falls; x < down; ++x) {
        row[x] += static_cast<float>(level * edge(time.to - clock.time(x), rise_us));
    }
}

void keep_only(Row& row, const LineClock& clock, Interval time, double rise_us) {
    const auto [rises, up, falls, down] = corners(row, clock, time, rise_us);
    std::fill(row.data() - row.margin(), row.data() + rises, 0.0F);
    for (int x = rises; x < up; ++x) {
        row[x] *= static_cast<float>(edge(clock.time(x) - time.from, rise_us));
    }
    for (int x = falls; x < down; ++x) {
        row[x] *= static_cast<float>(edge(time.to - clock.time(x), rise_us));
    }
    std::fill(row.data() + down, row.data() + row.size() + row.margin(), 0.0F);
}

} // namespace bp::analogue
