#include "dv100/video/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace bp::dv100 {
namespace {

/// The steps of these are all different, and include all that Table 26 has for the others.
constexpr std::array all_quantisers{1, 3, 5, 7, 9, 10, 11, 12, 13, 14, 15};

std::vector<int> steps_for(Quality quality) {
    switch (quality) {
    case Quality::fast:
        return {1, 2, 4, 8, 16, 32, 64, 112};
    case Quality::normal:
        return {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 112};
    default:
        return {1,  2,  3,  4,  5,  6,  7,  8,  10, 12, 14, 16, 18, 20, 22,
                24, 28, 32, 36, 40, 44, 48, 52, 56, 64, 72, 80, 88, 96, 112};
    }
}

/// A level costs bits, and a first level most. That counts for more where the weight is low, as
/// the error that it saves is then small, and late in the order, where runs are long. The factors
/// were found by trial on photographs.
Rounding rounding_for(const WeightMatrix& weights) {
    Rounding rounding;
    for (int place = 0; place < coefficients; ++place) {
        const double lightness = 20.0 / weights.at(scan.at(place));
        const auto parts = [](double steps) {
            return static_cast<std::uint16_t>(std::lround(256 * steps));
        };
        rounding.bias.at(place) = parts(0.5 - (0.05 * lightness));
        rounding.threshold.at(place) = parts(0.52 + (lightness * (0.1 + (0.005 * place))));
    }
    rounding.least_threshold = std::ranges::min(std::span(rounding.threshold).subspan(1));
    return rounding;
}

Scale scale_for(int step, const WeightMatrix& weights, const Rounding& rounding) {
    constexpr std::uint32_t twice = 0x10001;
    // As much as keeps the largest error within 16 bits.
    const double gain = std::min(11.0, 3000.0 / std::ranges::max(weights));
    Scale scale{.step = step,
                .error_shift = step < 16 ? 0 : 3,
                .error_unit = static_cast<float>(step * step / (8 * gain * gain))};
    for (int place = 0; place < coefficients; ++place) {
        const double error_gain =
            weights.at(scan.at(place)) * gain * (1 << scale.error_shift) / step;
        scale.places.at(place) = {twice * Rounding::in_sizes(rounding.bias.at(place), step),
                                  twice * Rounding::in_sizes(rounding.threshold.at(place), step),
                                  twice * static_cast<std::uint32_t>(std::lround(error_gain))};
    }
    return scale;
}

} // namespace

Ladder::Ladder(const Weights& of, Quality quality)
    : weights(of), roundings{rounding_for(of.luma), rounding_for(of.chroma)} {
    for (int index = 0; index < coefficients; ++index) {
        const auto inverse = [index](const WeightMatrix& matrix) {
            return static_cast<std::uint16_t>(std::lround(0x1p19 / matrix.at(index)));
        };
        inverse_weights[0].at(index) = inverse(of.luma);
        inverse_weights[1].at(index) = inverse(of.chroma);
    }
    for (const int step : steps_for(quality)) {
        for (const int quantiser : all_quantisers) {
            for (int block_class = 0; block_class < 4; ++block_class) {
                if (is_in_table_26(quantiser, block_class) &&
                    step_of(quantiser, block_class) == step) {
                    rungs.push_back({step,
                                     reciprocal_of(step),
                                     quantiser,
                                     block_class,
                                     {scale_for(step, of.luma, roundings[0]),
                                      scale_for(step, of.chroma, roundings[1])}});
                }
            }
        }
    }
}

} // namespace bp::dv100
