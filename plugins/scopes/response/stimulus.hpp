// The test signal that a chain's response is measured with.
//
// It is six still pictures, each held for a sixth of the stream: plain grey, and on that a bar, a
// pulse and three sweeps. They keep to the middle half of the line, which changes of aspect leave.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::scopes {

inline constexpr Parameter measured_component{.id = "component",
                                              .type = Type::choice,
                                              .label = "Component",
                                              .fallback = "y",
                                              .choices = "y|cb|cr",
                                              .help = "The one that carries the test signal."};
inline constexpr Parameter measured_direction{.id = "direction",
                                              .type = Type::choice,
                                              .label = "Direction",
                                              .fallback = "horizontal",
                                              .choices = "horizontal|vertical",
                                              .help = "Along the line, or down the frame."};
inline constexpr Parameter stimulus_amplitude{
    .id = "amplitude",
    .label = "Amplitude",
    .unit = "%",
    .fallback = "20",
    .minimum = 1,
    .maximum = 50,
    .help = "The height of the test signal above mid grey. Lower it if the chain clips."};

/// A record of the stream, which tells the meter what went in.
struct Stimulus {
    static constexpr const char* record_id = "backporch.stimulus/1";
    enum class Part { grey, bar, pulse, sweep, second_sweep, third_sweep };
    static constexpr int parts = 6;
    /// In samples. Moving a wave turns its aliases against it, and so tells them apart.
    static constexpr std::array sweep_delays{0, 1, 7};

    PictureFormat format;
    std::int32_t plane = 0;
    std::int32_t is_vertical = 0;
    double amplitude = 0;
    /// Samples of the plane in a microsecond; 0 if they have no standard rate.
    double megahertz = 0;

    /// Of the plane, in the direction measured.
    [[nodiscard]] int length_in(const PictureFormat& of) const;
    /// The bar's first sample, the one after its last, and the pulse.
    [[nodiscard]] int bar_start() const { return length_in(format) * 35 / 100; }
    [[nodiscard]] int bar_end() const { return length_in(format) * 65 / 100; }
    [[nodiscard]] int centre() const { return length_in(format) / 2; }
    /// Levels above the grey, each of which a code holds exactly.
    [[nodiscard]] std::vector<double> line_of(Part part) const;
};

PluginPtr response_stimulus();

} // namespace bp::scopes
