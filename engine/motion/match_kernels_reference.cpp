#include "motion/match_kernels.hpp"

#include <cstdlib>

namespace bp::motion {
namespace {

template <int Size>
int block_distance(const std::uint8_t* from, const std::uint8_t* to, std::ptrdiff_t stride) {
    int sum = 0;
    for (int y = 0; y < Size; ++y) {
        for (int x = 0; x < Size; ++x) {
            sum += std::abs(from[(y * stride) + x] - to[(y * stride) + x]);
        }
    }
    return sum;
}

Slopes slopes(const std::uint8_t* from, const std::uint8_t* to, std::ptrdiff_t stride) {
    const auto both = [&](std::ptrdiff_t place) { return from[place] + to[place]; };
    Slopes sums;
    for (int y = 0; y < window_size; ++y) {
        for (int x = 0; x < window_size; ++x) {
            const std::ptrdiff_t place = (y * stride) + x;
            const int across = both(place + 1) - both(place - 1);
            const int down = both(place + stride) - both(place - stride);
            const int change = to[place] - from[place];
            sums.xx += across * across;
            sums.xy += across * down;
            sums.yy += down * down;
            sums.x_change += across * change;
            sums.y_change += down * change;
            sums.change_squared += change * change;
        }
    }
    return sums;
}

} // namespace

MatchKernels reference_match_kernels() {
    return {block_distance<window_size>, block_distance<cell_size>, slopes};
}

} // namespace bp::motion
