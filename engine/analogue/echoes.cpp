// The levels of a signal as its field sync shows them.
#include "analogue/smoothing.hpp"
#include "analogue/sync.hpp"
#include "signal/median.hpp"

namespace bp::analogue {

void discount_echoes(const Run& run, const Scanning& scanning, Sync& sync) {
    if (!sync.fault().empty()) {
        return;
    }
    // Late in the half lines, just before and after the broad pulses end.
    constexpr Interval late{17, 26.5};
    std::vector<double> depths;
    std::vector<double> blankings;
    std::vector<double> ripples;
    for (const int first : scanning.first_broad) {
        const int end = first + scanning.broad_pulses;
        const auto level_in = [&](int half) {
            const Sync::Line& line = sync[(half / 2) + 1];
            return run.level(line.start + (half % 2 * line.length / 2), late);
        };
        for (int apart = 1; apart <= 3; ++apart) {
            depths.push_back(level_in(end + apart) - level_in(end - apart));
            blankings.push_back(level_in(end + apart) - sync[(end / 2) + 1].blanking);
            ripples.push_back(level_in(end + apart) - level_in(end + apart + 1));
        }
    }
    const double depth = signal::median_of(depths);
    const double shift = signal::median_of(blankings);
    const double doubt = (0.05 * depth) + (4 * std::sqrt(variance_of(ripples)));
    if (depth > sync.depth / 2 &&
        (std::abs(depth - sync.depth) > doubt || std::abs(shift) > doubt)) {
        sync.depth = depth;
        for (Sync::Line& line : sync.lines) {
            line.blanking += shift;
        }
    }
}

} // namespace bp::analogue
