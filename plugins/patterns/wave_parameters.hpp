// What tunes the sine, the sweep and the pulse of `pattern`.
#pragma once

#include <backporch/parameter.hpp>

namespace bp::patterns {

inline constexpr Parameter frequency_parameter{.id = "frequency-mhz",
                                               .label = "Frequency",
                                               .unit = "MHz",
                                               .fallback = "1",
                                               .minimum = 0,
                                               .maximum = 75,
                                               .keyframes = true,
                                               .help =
                                                   "Of the sine, up to half the sampling rate."};
inline constexpr Parameter sweep_start_parameter{.id = "start-mhz",
                                                 .label = "Sweep from",
                                                 .unit = "MHz",
                                                 .fallback = "0",
                                                 .minimum = 0,
                                                 .maximum = 75,
                                                 .keyframes = true,
                                                 .help = "The sweep's frequency at the left."};
inline constexpr Parameter sweep_stop_parameter{
    .id = "stop-mhz",
    .label = "Sweep to",
    .unit = "MHz",
    .minimum = 0,
    .maximum = 75,
    .keyframes = true,
    .help = "The sweep's frequency at the right. Left out, half the sampling rate."};
inline constexpr Parameter pulse_parameter{
    .id = "pulse-ns",
    .label = "2T pulse",
    .unit = "ns",
    .minimum = 10,
    .maximum = 1000,
    .keyframes = true,
    .help = "Its width at half amplitude, in pulse-and-bar. Left out, that of the standard."};

} // namespace bp::patterns
