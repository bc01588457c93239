// Readings of a line, by plain sums.
#pragma once

#include "support/chain.hpp"

#include <backporch/rows.hpp>

#include <complex>
#include <numbers>

namespace bp::test {

using Levels = std::vector<double>;

inline Levels line_of(const Chain& chain, int plane = 0, int row = 0, std::int64_t frame = 0) {
    const std::vector<float> row_levels =
        read_row(chain.frame(frame), chain.stream().picture(), plane, row);
    return {row_levels.begin(), row_levels.end()};
}

/// Peak amplitude and phase at so many cycles a sample, under a Hann window. Mid grey is left out.
inline std::complex<double> tone_in(std::span<const double> levels, double cycles) {
    const auto size = static_cast<double>(levels.size());
    std::complex<double> sum;
    for (int x = 0; x < std::ssize(levels); ++x) {
        const double window = 1 - std::cos(2 * std::numbers::pi * (x + 0.5) / size);
        sum += window * (levels[x] - 0.5) * std::polar(1.0, -2 * std::numbers::pi * cycles * x);
    }
    return 2.0 * sum / size;
}

/// In MHz, to 0.01.
inline double strongest_in(std::span<const double> levels, double raster_mhz) {
    double found = 0;
    double strongest = 0;
    for (int hundredths = 10; hundredths < 670; ++hundredths) {
        const double strength = std::abs(tone_in(levels, hundredths / 100.0 / raster_mhz));
        found = strength > strongest ? hundredths / 100.0 : found;
        strongest = std::max(strongest, strength);
    }
    return found;
}

inline double rms_between(const Levels& one, const Levels& other) {
    double power = 0;
    for (std::size_t x = 0; x < one.size(); ++x) {
        power += std::pow(one[x] - other[x], 2);
    }
    return std::sqrt(power / static_cast<double>(one.size()));
}

/// Leaving out so many samples at each end.
inline double most_between(const Levels& one, const Levels& other, std::size_t margin = 0) {
    double most = 0;
    for (std::size_t x = margin; x + margin < one.size(); ++x) {
        most = std::max(most, std::abs(one[x] - other[x]));
    }
    return most;
}

/// The first place after `from` at which the line passes a level, either way.
inline double crossing(const Levels& levels, double level, double from = 0) {
    for (auto x = static_cast<std::size_t>(std::ceil(from)); x + 1 < levels.size(); ++x) {
        if ((levels[x] < level) != (levels[x + 1] < level)) {
            return static_cast<double>(x) + ((level - levels[x]) / (levels[x + 1] - levels[x]));
        }
    }
    throw std::runtime_error("the line does not pass that level");
}

/// Of the first edge or pulse in a line that runs from 0 to 1, in samples.
inline double rise_of(const Levels& levels) {
    const double top = crossing(levels, 0.9);
    const Levels backwards(levels.rend() - static_cast<std::ptrdiff_t>(top) - 2, levels.rend());
    return top - std::floor(top) - 1 + crossing(backwards, 0.1);
}

inline double width_of(const Levels& levels) {
    const double half = std::ranges::max(levels) / 2;
    const double up = crossing(levels, half);
    return crossing(levels, half, up) - up;
}

/// So many points for each sample from `first` up to `end`, by the sum of sincs.
inline Levels finer(const Levels& levels, int first, int end, int points) {
    constexpr int reach = 40;
    Levels fine;
    for (int point = first * points; point < end * points; ++point) {
        double sum = 0;
        for (int x = (point / points) - reach + 1; x <= (point / points) + reach; ++x) {
            const double angle = std::numbers::pi * (x - (1.0 * point / points));
            const double window = std::pow(std::cos(angle / (2 * reach)), 2);
            sum += levels.at(x) * window * (angle == 0 ? 1 : std::sin(angle) / angle);
        }
        fine.push_back(sum);
    }
    return fine;
}

} // namespace bp::test
