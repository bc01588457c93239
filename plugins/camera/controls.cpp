#include "camera/controls.hpp"

#include "camera/balance.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::camera {
namespace {

constexpr Parameter exposure_parameter{.id = "exposure",
                                       .label = "Exposure",
                                       .unit = "stops",
                                       .fallback = "0",
                                       .minimum = -6,
                                       .maximum = 6,
                                       .keyframes = true,
                                       .help = "Each stop doubles the light."};
constexpr Parameter kelvin_parameter{
    .id = "kelvin",
    .label = "White balance",
    .unit = "K",
    .fallback = "6504",
    .minimum = 2500,
    .maximum = 15000,
    .keyframes = true,
    .help = "The light that is to come out white. Lower values make the picture bluer."};
constexpr Parameter red_parameter{.id = "red",
                                  .label = "Red gain",
                                  .unit = "%",
                                  .fallback = "100",
                                  .minimum = 0,
                                  .maximum = 400,
                                  .keyframes = true,
                                  .help = "Trims the white balance, in linear light."};
constexpr Parameter blue_parameter{.id = "blue",
                                   .label = "Blue gain",
                                   .unit = "%",
                                   .fallback = "100",
                                   .minimum = 0,
                                   .maximum = 400,
                                   .keyframes = true,
                                   .help = "Trims the white balance, in linear light."};
constexpr Parameter matrix_parameter{
    .id = "matrix",
    .type = Type::text,
    .label = "Matrix",
    .fallback = "none",
    .choices = matrix_names,
    .help = "The primaries that the light is taken to have, from which it goes to the picture's "
            "own; or nine numbers, row by row, with spaces."};
constexpr Parameter saturation_parameter{.id = "saturation",
                                         .label = "Saturation",
                                         .unit = "%",
                                         .fallback = "100",
                                         .minimum = 0,
                                         .maximum = 200,
                                         .keyframes = true,
                                         .help = "In linear light, so that luminance stays."};
constexpr Parameter knee_parameter{
    .id = "knee",
    .label = "Knee point",
    .unit = "%",
    .fallback = "85",
    .minimum = 30,
    .maximum = 109,
    .keyframes = true,
    .help = "The level of the signal above which the knee's slope applies."};
constexpr Parameter slope_parameter{.id = "knee-slope",
                                    .label = "Knee slope",
                                    .fallback = "1",
                                    .minimum = 0,
                                    .maximum = 1,
                                    .keyframes = true,
                                    .help =
                                        "The gain of light above the knee point. 1 is no knee."};
constexpr Parameter law_parameter{.id = "law",
                                  .type = Type::choice,
                                  .label = "Gamma law",
                                  .fallback = "auto",
                                  .choices = "auto|bt709|power",
                                  .help = "auto is a pure power if gamma is given, and otherwise "
                                          "the law that the picture came with."};
constexpr Parameter gamma_parameter{.id = "gamma",
                                    .label = "Gamma",
                                    .minimum = 1,
                                    .maximum = 3,
                                    .keyframes = true,
                                    .help =
                                        "Of the pure power: the signal is the light to the power "
                                        "of 1/gamma, so 1 is no correction. 2.2 if left out."};
constexpr Parameter clip_parameter{
    .id = "white-clip",
    .label = "White clip",
    .unit = "%",
    .minimum = 50,
    .maximum = 109,
    .keyframes = true,
    .help = "The highest level of R, G and B. Left out, there is no clip."};
constexpr Parameter aperture_parameter{
    .id = "aperture",
    .label = "Aperture correction",
    .unit = "%",
    .fallback = "0",
    .minimum = 0,
    .maximum = 300,
    .keyframes = true,
    .help = "What is added to detail along the line, at its frequency. 100 doubles it."};
constexpr Parameter frequency_parameter{
    .id = "aperture-frequency",
    .label = "Its frequency",
    .unit = "cycles/sample",
    .fallback = "0.25",
    .minimum = 0.1,
    .maximum = 0.45,
    .keyframes = true,
    .help = "Where the gain peaks. 0.25 is 3.4 MHz in SD and 18.6 MHz in HD."};
constexpr Parameter vertical_parameter{
    .id = "aperture-vertical",
    .label = "Vertical correction",
    .unit = "%",
    .fallback = "0",
    .minimum = 0,
    .maximum = 300,
    .keyframes = true,
    .help = "What is added to the finest detail between the lines of a field."};

Law input_law_of(const PictureFormat& format) {
    if (const auto law = Law::of(format.transfer)) {
        return *law;
    }
    throw Refusal(fmt::format("it is a camera of standard dynamic range, and cannot take the "
                              "transfer curve {} back to light; proc-amp takes any pictures",
                              signal::name_of(format.transfer)));
}

signal::Gamut gamut_for(const Setup& setup) {
    const Primaries primaries = setup.input().picture().primaries;
    if (const auto gamut = signal::gamut_of(primaries)) {
        return *gamut;
    }
    setup.warn(fmt::format("it does not know the primaries {}, and takes those of BT.709 for white "
                           "balance, matrix and saturation",
                           signal::name_of(primaries)));
    return *signal::gamut_of(Primaries::bt709);
}

} // namespace

std::vector<Parameter> Controls::parameters() {
    return {exposure_parameter,  kelvin_parameter,     red_parameter,  blue_parameter,
            matrix_parameter,    saturation_parameter, knee_parameter, slope_parameter,
            law_parameter,       gamma_parameter,      clip_parameter, aperture_parameter,
            frequency_parameter, vertical_parameter};
}

Controls::Controls(const Setup& setup)
    : input_law_(input_law_of(setup.input().picture())), gamut_(gamut_for(setup)),
      matrix_(matrix_named(setup.text(matrix_parameter), gamut_)) {
    if (setup.has(gamma_parameter) && setup.text(law_parameter) == "bt709") {
        setup.note("gamma has no effect on the law bt709");
    }
    if (setup.text(knee_parameter) != knee_parameter.fallback &&
        setup.text(slope_parameter) == slope_parameter.fallback) {
        setup.note("knee has no effect until knee-slope is below 1");
    }
}

Settings Controls::settings(const Call& call, double delay) const {
    const auto share = [&](const Parameter& parameter) {
        return call.number(parameter, delay) / 100;
    };
    const signal::Triple gains = gains_for(call.number(kelvin_parameter, delay), gamut_);
    return {.input_law = input_law_,
            .exposure = std::exp2(call.number(exposure_parameter, delay)),
            .gains = {gains[0] * share(red_parameter), gains[1], gains[2] * share(blue_parameter)},
            .matrix = matrix_.then(saturating(share(saturation_parameter), gamut_)),
            .knee = share(knee_parameter),
            .knee_slope = call.number(slope_parameter, delay),
            .law = law(call, delay),
            .white_clip = call.has(clip_parameter) ? share(clip_parameter) : no_clip};
}

Aperture Controls::aperture(const Call& call, double delay) {
    return {.horizontal = call.number(aperture_parameter, delay) / 100,
            .frequency = call.number(frequency_parameter, delay),
            .vertical = call.number(vertical_parameter, delay) / 100};
}

Law Controls::law(const Call& call, double delay) const {
    const std::string name = call.text(law_parameter);
    if (name == "bt709") {
        return *Law::of(Transfer::bt709);
    }
    if (call.has(gamma_parameter)) {
        return {.gamma = call.number(gamma_parameter, delay)};
    }
    return name == "power" ? Law{.gamma = 2.2} : input_law_;
}

} // namespace bp::camera
