#include "draw/footprints.hpp"

#include <algorithm>
#include <cmath>

namespace bp::draw {
namespace {

// Less than this is rounding error.
constexpr double least_weight = 1e-6;

int floor_within(double value, int lowest, int highest) {
    return static_cast<int>(std::clamp<double>(std::floor(value), lowest, highest));
}

Footprint picture_footprint(double centre, double step, int samples) {
    const bool shrinking = step > 1;
    const double reach = shrinking ? step : step / 2;
    Footprint footprint;
    double total = 0;
    for (auto k = static_cast<int>(std::floor(centre - reach)); k < centre + reach; ++k) {
        const double triangle = 1 - (std::abs(k + 0.5 - centre) / reach);
        const double overlap =
            std::min(k + 1.0, centre + reach) - std::max(k + 0.0, centre - reach);
        const double weight = shrinking ? triangle : overlap / step;
        if (weight > least_weight) {
            add_tap(footprint, {std::clamp(k, 0, samples - 1), static_cast<float>(weight)});
            total += weight;
        }
    }
    for (Tap& tap : footprint) {
        tap.weight = static_cast<float>(tap.weight / total);
    }
    return footprint;
}

/// The integral of the quadratic B-spline. Copies of that curve one pixel apart add up to a
/// constant, so a trace is equally bright wherever it falls.
double spot_share_before(double place) {
    const double distance = std::min(std::abs(place), 1.5);
    const double half = distance < 0.5 ? (0.75 * distance) - (std::pow(distance, 3) / 3)
                                       : 0.5 - (std::pow(1.5 - distance, 3) / 6);
    return 0.5 + std::copysign(half, place);
}

} // namespace

void add_tap(Footprint& footprint, Tap tap) {
    // Taps come nearly in order, so a twin is near the end.
    constexpr std::size_t look_back = 4;
    const auto recent = footprint.end() - std::ptrdiff_t(std::min(footprint.size(), look_back));
    const auto twin = std::ranges::find(recent, footprint.end(), tap.index, &Tap::index);
    if (twin == footprint.end()) {
        footprint.push_back(tap);
    } else {
        twin->weight += tap.weight;
    }
}

std::vector<Footprint> picture_footprints(const Mapping& mapping, int samples) {
    std::vector<Footprint> footprints;
    footprints.reserve(mapping.pixels);
    for (int pixel = 0; pixel < mapping.pixels; ++pixel) {
        const double centre = mapping.start + ((pixel + 0.5) * mapping.step);
        footprints.push_back(picture_footprint(centre, mapping.step, samples));
    }
    return footprints;
}

std::vector<Footprint> beam_footprints(const Mapping& mapping, int cells, double spot) {
    // Cells that are larger than pixels are blended rather than shown as blocks.
    constexpr double least_spot_in_cells = 0.7;
    const double width = std::max(spot * mapping.step, least_spot_in_cells);
    const int first_shown = floor_within(mapping.start + 0.5, 0, cells);
    const int end_shown =
        floor_within(mapping.start + (mapping.pixels * mapping.step) + 0.5, first_shown, cells);

    std::vector<Footprint> footprints(mapping.pixels);
    for (int pixel = 0; pixel < mapping.pixels; ++pixel) {
        const double centre = mapping.start + ((pixel + 0.5) * mapping.step);
        const int first = floor_within(centre - (1.5 * width), first_shown, end_shown);
        const int end = floor_within(centre + (1.5 * width) + 1, first_shown, end_shown);
        for (int cell = first; cell < end; ++cell) {
            const double weight = spot_share_before((cell + 1 - centre) / width) -
                                  spot_share_before((cell - centre) / width);
            if (weight > least_weight) {
                footprints[pixel].push_back({cell, static_cast<float>(weight)});
            }
        }
    }
    return footprints;
}

} // namespace bp::draw
