// The faults of a channel, each in the unit that it is measured in.
#pragma once

#include <backporch/parameter.hpp>

namespace bp::channel {

/// With no fallback, the fault is absent until it is given.
constexpr Parameter fault(const char* id, const char* label, const char* unit, const char* fallback,
                          double minimum, double maximum, const char* help) {
    return {id, Type::number, label, unit, fallback, "", minimum, maximum, true, false, help};
}

inline constexpr Parameter gain_db =
    fault("gain-db", "Gain", "dB", "0", -20, 6, "Of the whole signal.");
inline constexpr Parameter snr_db =
    fault("snr-db", "S/N", "dB", "", 10, 80,
          "White against the RMS noise from 10 kHz to 5 MHz, unweighted.");
inline constexpr Parameter noise_shape{.id = "noise",
                                       .type = Type::choice,
                                       .label = "Noise",
                                       .fallback = "white",
                                       .choices = "white|triangular",
                                       .help =
                                           "Triangular noise rises with frequency, as after FM."};
inline constexpr Parameter diff_gain =
    fault("diff-gain", "Diff. gain", "%", "0", -80, 80,
          "How much larger chroma is on white than on blanking.");
inline constexpr Parameter diff_phase = fault("diff-phase", "Diff. phase", "°", "0", -90, 90,
                                              "How far chroma on white leads chroma on blanking.");
inline constexpr Parameter nonlinearity = fault(
    "luma-nonlinearity", "Non-linear", "%", "0", -60, 60,
    "The largest of five steps less the smallest, over the largest. Above 0 it crushes white.");
inline constexpr Parameter bandwidth_mhz = fault("bandwidth-mhz", "Bandwidth", "MHz", "", 0.5, 8,
                                                 "Where a sixth-order low-pass is 3 dB down.");
inline constexpr Parameter group_delay_ns =
    fault("group-delay-ns", "Grp delay", "ns", "0", -500, 500,
          "At the subcarrier, against low frequencies. It grows as the square of frequency.");
inline constexpr Parameter chroma_gain =
    fault("chroma-gain", "C gain", "%", "100", 0, 200, "Against luma. The burst changes with it.");
inline constexpr Parameter chroma_delay_ns =
    fault("chroma-delay-ns", "C delay", "ns", "0", -1000, 1000, "How far chroma lags luma.");
inline constexpr Parameter echo_db =
    fault("echo-db", "Echo", "dB", "", -60, 0, "A ghost's level against the signal.");
inline constexpr Parameter echo_us =
    fault("echo-us", "Echo delay", "µs", "2", -10, 60, "Below 0, the ghost comes first.");
inline constexpr Parameter echo_inverted{.id = "echo-inverted",
                                         .type = Type::on_off,
                                         .label = "Echo negative",
                                         .fallback = "off",
                                         .help = "The ghost is subtracted."};
inline constexpr Parameter tilt = fault("tilt", "Line tilt", "%", "0", -15, 15,
                                        "How far a 10 µs bar sags between 1 µs from each end.");
inline constexpr Parameter field_tilt =
    fault("field-tilt", "Field tilt", "%", "0", -30, 30,
          "How far a 10 ms step in the mean level sags between 250 µs from each end.");
inline constexpr Parameter hum_mv = fault("hum-mv", "Hum", "mV", "0", 0, 300, "Peak to peak.");
inline constexpr Parameter hum_hz{.id = "hum-hz",
                                  .label = "Hum rate",
                                  .unit = "Hz",
                                  .minimum = 10,
                                  .maximum = 400,
                                  .help = "Left out, it is 50 Hz for 625 lines and 60 for 525."};
inline constexpr Parameter jitter_ns =
    fault("jitter-ns", "Jitter", "ns", "0", 0, 500, "The RMS error in the lines' timing.");
inline constexpr Parameter dropouts{.id = "dropouts",
                                    .label = "Dropouts",
                                    .unit = "1/s",
                                    .fallback = "0",
                                    .minimum = 0,
                                    .maximum = 2000,
                                    .help = "Moments in which there is only noise."};
inline constexpr Parameter dropout_us =
    fault("dropout-us", "Dropout", "µs", "15", 1, 500, "Of each.");
inline constexpr Parameter seed{.id = "seed",
                                .type = Type::integer,
                                .label = "Seed",
                                .fallback = "1",
                                .minimum = 0,
                                .maximum = 4'294'967'295,
                                .help = "The same seed gives the same noise, jitter and dropouts."};

} // namespace bp::channel
