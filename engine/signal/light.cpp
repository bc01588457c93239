#include "signal/light.hpp"

#include <algorithm>
#include <cmath>

namespace bp::signal {
namespace {

/// ITU-R BT.2100, table 4, with the reference white of Report BT.2408.
double pq_light(double level) {
    const double root = std::pow(std::min(level, 1.0), 1 / 78.84375);
    const double ratio = std::max(root - 0.8359375, 0.0) / (18.8515625 - (18.6875 * root));
    return std::pow(ratio, 1 / 0.1593017578125) * 10000 / 203;
}

/// ITU-R BT.2100, table 5.
double hlg_light(double level) {
    constexpr double at_75_percent = 0.265;
    const double scene = level <= 0.5
                             ? level * level / 3
                             : (std::exp((level - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    return scene / at_75_percent;
}

} // namespace

Affine Gamut::to_xyz() const {
    Affine unscaled;
    for (std::size_t column = 0; column < 3; ++column) {
        const auto [x, y] = primaries[column];
        unscaled.gain[0][column] = x;
        unscaled.gain[1][column] = y;
        unscaled.gain[2][column] = 1 - x - y;
    }
    const Triple shares =
        unscaled.inverse()({white[0] / white[1], 1, (1 - white[0] - white[1]) / white[1]});
    return Affine{.gain = {{{shares[0], 0, 0}, {0, shares[1], 0}, {0, 0, shares[2]}}}}.then(
        unscaled);
}

std::optional<Gamut> gamut_of(Primaries primaries) {
    constexpr int ntsc_1953 = 4;
    constexpr int smpte_240 = 7;
    constexpr int p3_d65 = 12;
    switch (static_cast<int>(primaries)) {
    case static_cast<int>(Primaries::bt709):
        return Gamut{{{{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}}}};
    case static_cast<int>(Primaries::bt601_625):
        return Gamut{{{{0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}}}};
    case static_cast<int>(Primaries::bt601_525):
    case smpte_240:
        return Gamut{{{{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}}}};
    case static_cast<int>(Primaries::bt2020):
        return Gamut{{{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}}};
    case ntsc_1953:
        return Gamut{{{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}}, {0.310, 0.316}};
    case p3_d65:
        return Gamut{{{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}}};
    default:
        return std::nullopt;
    }
}

double light_of(Transfer transfer, double level) {
    if (level < 0) {
        return -light_of(transfer, -level);
    }
    switch (transfer) {
    case Transfer::linear:
        return level;
    case Transfer::srgb:
        return level <= 0.04045 ? level / 12.92 : std::pow((level + 0.055) / 1.055, 2.4);
    case Transfer::pq:
        return pq_light(level);
    case Transfer::hlg:
        return hlg_light(level);
    default:
        return std::pow(level, 2.4);
    }
}

} // namespace bp::signal
