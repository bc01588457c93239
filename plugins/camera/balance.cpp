#include "camera/balance.hpp"

#include "base/text.hpp"
#include "signal/colorimetry.hpp"

#include <backporch/error.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bp::camera {
namespace {

using signal::Chromaticity;
using signal::Triple;

/// Krystek's approximation of the Planckian locus, in the u and v of CIE 1960.
Chromaticity black_body(double kelvin) {
    const auto quadratic = [kelvin](double constant, double linear, double square) {
        return constant + (linear * kelvin) + (square * kelvin * kelvin);
    };
    const double u = quadratic(0.860117757, 1.54118254e-4, 1.28641212e-7) /
                     quadratic(1, 8.42420235e-4, 7.08145163e-7);
    const double v = quadratic(0.317398726, 4.22806245e-5, 4.20481691e-8) /
                     quadratic(1, -2.89741816e-5, 1.61456053e-7);
    const double sum = (2 * u) - (8 * v) + 4;
    return {3 * u / sum, 2 * v / sum};
}

/// The D illuminants of CIE 15.
Chromaticity daylight(double kelvin) {
    const double t = 1000 / kelvin;
    const double x = kelvin <= 7000 ? 0.244063 + (t * (0.09911 + (t * (2.9678 - (t * 4.6070)))))
                                    : 0.237040 + (t * (0.24748 + (t * (1.9018 - (t * 2.0064)))));
    return {x, (-3 * x * x) + (2.87 * x) - 0.275};
}

/// Lamps are black bodies. The two loci do not meet, so one gives way to the other gradually.
Triple illuminant(double kelvin, const signal::Gamut& gamut) {
    const double share = std::clamp((kelvin - 4000) / 1000, 0.0, 1.0);
    const Chromaticity lamp = black_body(kelvin);
    const Chromaticity day = daylight(kelvin);
    const double x = std::lerp(lamp[0], day[0], share);
    const double y = std::lerp(lamp[1], day[1], share);
    const Triple light = gamut.to_xyz().inverse()({x, y, 1 - x - y});
    return {light[0] / light[1], 1, light[2] / light[1]};
}

} // namespace

Triple gains_for(double kelvin, const signal::Gamut& gamut) {
    constexpr double d65_kelvin = 6504;
    const Triple usual = illuminant(d65_kelvin, gamut);
    const Triple light = illuminant(kelvin, gamut);
    return {usual[0] / light[0], 1, usual[2] / light[2]};
}

signal::Affine saturating(double saturation, const signal::Gamut& gamut) {
    const Triple luminance = gamut.to_xyz().gain[1];
    signal::Affine matrix;
    for (Triple& row : matrix.gain) {
        for (std::size_t column = 0; column < 3; ++column) {
            row[column] = std::lerp(luminance[column], row[column], saturation);
        }
    }
    return matrix;
}

signal::Affine matrix_named(std::string_view text, const signal::Gamut& gamut) {
    constexpr double largest = 4;
    if (text == "none") {
        return {};
    }
    if (const signal::Colours* colours = signal::colours_named(text)) {
        return signal::light_to_light(*signal::gamut_of(colours->primaries), gamut);
    }
    std::vector<std::string> words = base::split(text, ' ');
    std::erase(words, "");
    signal::Affine matrix;
    for (std::size_t index = 0; index < 9; ++index) {
        const auto number = words.size() == 9 ? base::parse_number(words[index]) : std::nullopt;
        if (!number || std::abs(*number) > largest) {
            throw Refusal(fmt::format("matrix '{}' is neither one of {}, nor nine numbers from -{} "
                                      "to {} with spaces between them",
                                      text, base::join(base::split(matrix_names, '|'), ", "),
                                      largest, largest));
        }
        matrix.gain[index / 3][index % 3] = *number;
    }
    return matrix;
}

} // namespace bp::camera
