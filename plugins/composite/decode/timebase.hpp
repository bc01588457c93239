// The parameters that the decoder hands on to its timebase corrector.
#pragma once

#include "composite/grid.hpp"

namespace bp::composite {

inline constexpr Parameter expected_system_parameter{
    .id = "system",
    .type = Type::choice,
    .label = "System",
    .fallback = "auto",
    .choices = system_choices,
    .help = "Auto is the one that was encoded, or that the reader found in the signal."};
inline constexpr Parameter agc_parameter{.id = "agc",
                                         .type = Type::on_off,
                                         .label = "Gain from sync",
                                         .fallback = "on",
                                         .help =
                                             "Scales the signal to give sync its proper depth."};
inline constexpr Parameter clamp_parameter{
    .id = "clamp",
    .type = Type::on_off,
    .label = "Clamp",
    .fallback = "on",
    .help = "Holds each line's back porch at 0 V, which takes out hum."};

inline constexpr Parameter follow_parameter{.id = "follow",
                                            .type = Type::choice,
                                            .label = "Follow sync",
                                            .fallback = "auto",
                                            .choices = "auto|on|off",
                                            .help = "Times each line by its own sync, which takes "
                                                    "out jitter. Auto does, except in a TBC file."};

/// Refuses one with another number of lines.
const System& system_for(const Setup& setup, const Input& input);

} // namespace bp::composite
