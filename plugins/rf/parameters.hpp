// The settings of the transmitter and the receiver.
#pragma once

#include "rf/radio.hpp"
#include "rf/systems.hpp"

#include <backporch/parameter.hpp>

#include <vector>

namespace bp::rf {

inline constexpr Parameter system_parameter{
    .id = "system",
    .type = Type::choice,
    .label = "System",
    .fallback = "auto",
    .choices = system_choices,
    .help = "Of the transmitter. Auto is M for 525 lines, D for SECAM, N for PAL-N, and else G."};
inline constexpr Parameter depth_parameter{
    .id = "depth",
    .label = "Depth",
    .unit = "%",
    .minimum = 20,
    .maximum = 130,
    .keyframes = true,
    .help = "Of modulation: the part of the peak carrier from sync to white. Left out, it is the "
            "system's."};
inline constexpr Parameter vestige_parameter{
    .id = "vestige-mhz",
    .label = "Vestige",
    .unit = "MHz",
    .minimum = 0.25,
    .maximum = 6,
    .keyframes = true,
    .help = "How much of the lower sideband is sent in full. Left out, it is the system's."};
inline constexpr Parameter sound_ratio_parameter{
    .id = "sound-db",
    .label = "Vision/sound",
    .unit = "dB",
    .minimum = 5,
    .maximum = 60,
    .keyframes = true,
    .help = "How far the sound carrier is below peak vision. Left out, it is the system's."};
inline constexpr Parameter noise_parameter{
    .id = "cn-db",
    .label = "C/N",
    .unit = "dB",
    .minimum = 10,
    .maximum = 80,
    .keyframes = true,
    .help = "The peak vision carrier over the noise in the system's video band. Left out, there "
            "is no noise."};
inline constexpr Parameter seed_parameter{.id = "seed",
                                          .type = Type::integer,
                                          .label = "Seed",
                                          .fallback = "1",
                                          .minimum = 0,
                                          .maximum = 4'294'967'295,
                                          .help = "The same seed gives the same noise."};

inline constexpr Parameter receiver_parameter{
    .id = "receiver",
    .type = Type::choice,
    .label = "Receiver",
    .fallback = "auto",
    .choices = system_choices,
    .help = "The system that the receiver is built for. Auto is the transmitter's."};
inline constexpr Parameter mistune_parameter{
    .id = "mistune-mhz",
    .label = "Mistuning",
    .unit = "MHz",
    .fallback = "0",
    .minimum = -2,
    .maximum = 2,
    .keyframes = true,
    .help = "How far above the channel the receiver is tuned. Below 0 detail and colour fade; "
            "above 0 the sound carrier gets into the picture."};
inline constexpr Parameter slope_parameter{
    .id = "nyquist",
    .type = Type::on_off,
    .label = "Nyquist slope",
    .fallback = "on",
    .help = "Halves the frequencies that come in both sidebands. Without it they are twice as "
            "strong as the rest."};
inline constexpr Parameter trap_parameter{.id = "trap",
                                          .type = Type::on_off,
                                          .label = "Sound trap",
                                          .fallback = "on",
                                          .help = "Keeps the sound carrier from the detector."};
inline constexpr Parameter detector_parameter{
    .id = "detector",
    .type = Type::choice,
    .label = "Detector",
    .fallback = "synchronous",
    .choices = "synchronous|envelope",
    .help = "An envelope detector distorts strong detail and colour, which have one sideband."};

inline const System& receiver_for(const Setup& setup, const Radio& radio) {
    const std::string name = setup.text(receiver_parameter);
    return system_named(name == "auto" ? radio.system.view() : name);
}

inline std::vector<Parameter> transmitter_parameters() {
    return {system_parameter,      depth_parameter, vestige_parameter,
            sound_ratio_parameter, noise_parameter, seed_parameter};
}

inline std::vector<Parameter> receiver_parameters() {
    return {receiver_parameter, mistune_parameter, slope_parameter, trap_parameter,
            detector_parameter};
}

} // namespace bp::rf
