// Test signals in luma alone, for looking at the response of a chain.
#include "patterns/generator.hpp"
#include "patterns/sources.hpp"

#include <backporch/rows.hpp>

#include <cmath>
#include <numbers>

namespace bp::patterns {
namespace {

using std::numbers::pi;

constexpr Parameter type_parameter{
    .id = "type",
    .type = Type::choice,
    .label = "Type",
    .fallback = "multiburst",
    .choices = "black|ramp|multiburst|sweep|zone-plate",
    .help = "The multiburst has a flag, then packets of 0.5, 1, 2, 4, 4.8 and 5.8 MHz in 625 "
            "lines; 0.5, 1, 2, 3, 3.58 and 4.2 in 525; and 5 to 30 in steps of 5 in HD, or twice "
            "that at 148.5 MHz. The sweep and the zone plate reach half the sampling rate at the "
            "edge."};
constexpr Parameter amplitude_parameter{
    .id = "amplitude",
    .label = "Amplitude",
    .unit = "%",
    .fallback = "60",
    .minimum = 1,
    .maximum = 100,
    .help = "Of the flag and the waves, from peak to peak about mid grey."};

/// From 0 to 1 along a raised cosine, as `distance` goes from 0 to `length`.
double rising(double distance, double length) {
    return (1 - std::cos(pi * std::clamp(distance / length, 0.0, 1.0))) / 2;
}

/// In cycles a sample. The SD ones are those of ITU-T J.63, lines 18 and 280.
std::array<double, 6> packet_frequencies(const PictureFormat& format, Rational rate) {
    const double megahertz = signal::sampling_rate(format, rate).value_or(74.25e6) / 1e6;
    std::array<double, 6> packets{0.5, 1, 2, 4, 4.8, 5.8};
    if (format.height < 576) {
        packets = {0.5, 1, 2, 3, 3.58, 4.2};
    } else if (format.height > 576) {
        const double step = megahertz > 100 ? 10 : 5;
        packets = {step, 2 * step, 3 * step, 4 * step, 5 * step, 6 * step};
    }
    for (double& frequency : packets) {
        frequency /= megahertz;
    }
    return packets;
}

/// Waves swing from -1 to 1. The line has seven equal parts: the flag, and the packets.
double multiburst_at(int x, int width, const std::array<double, 6>& frequencies) {
    const double part = width / 7.0;
    const auto index = static_cast<std::size_t>(x / part);
    const double within = x - (static_cast<double>(index) * part);
    const double margin = part / 12;
    const double envelope = rising(std::min(within, part - within) - (margin / 2), margin);
    if (index == 0) {
        return envelope * (1 - (2 * rising(within - ((part - margin) / 2), margin)));
    }
    return envelope * std::sin(2 * pi * frequencies.at(index - 1) * (within - (part / 2)));
}

/// Its frequency is that of half the sampling rate at the distance `reach`.
double chirp_at(double distance_squared, double reach) {
    return std::cos(pi * distance_squared / (2 * reach));
}

class Pattern final : public Generator {
public:
    explicit Pattern(Setup& setup)
        : Pattern(setup, signal::standard_named(setup.text(standard_parameter))) {}

private:
    Pattern(Setup& setup, const signal::Standard& standard)
        : Generator(setup, standard, 10), type_(setup.text(type_parameter)),
          swing_(setup.number(amplitude_parameter) / 200),
          frequencies_(packet_frequencies(format(), standard.rate)) {
        // A zone plate's lower half mirrors the upper, and the others have one line.
        rows_.resize(type_ == "zone-plate" ? (format().height / 2) + 1 : 1);
        setup.parallel_for(static_cast<int>(rows_.size()), [this](int down) {
            rows_[down].resize(format().width);
            for (int x = 0; x < format().width; ++x) {
                rows_[down][x] = static_cast<float>(level_at(x, down));
            }
        });
    }

    /// `down` counts rows from the centre.
    [[nodiscard]] double level_at(int x, int down) const {
        const double width = format().width;
        if (type_ == "zone-plate") {
            // Round on the screen, whatever the shape of the samples.
            const double across = x - (width / 2);
            const double y = down / format().sample_aspect().to_double();
            return 0.5 + (swing_ * chirp_at((across * across) + (y * y), width / 2));
        }
        if (type_ == "sweep") {
            return 0.5 + (swing_ * chirp_at(static_cast<double>(x) * x, width));
        }
        if (type_ == "multiburst") {
            return 0.5 + (swing_ * multiburst_at(x, format().width, frequencies_));
        }
        return type_ == "ramp" ? x / (width - 1) : 0;
    }

    void draw(const Call& /*call*/, const NewFrame& frame) const override {
        const auto no_colour = static_cast<std::uint16_t>(CodeScale::of(format(), 1).zero);
        const auto luma = frame.write<std::uint16_t>(0);
        for (int y = 0; y < format().height; ++y) {
            if (rows_.size() > 1 || y == 0) {
                const int down = rows_.size() > 1 ? std::abs(y - (format().height / 2)) : 0;
                write_row(frame, format(), 0, y, rows_[down]);
            } else {
                std::ranges::copy(luma.row(0), luma.row(y).begin());
            }
            std::ranges::fill(frame.write<std::uint16_t>(1).row(y), no_colour);
            std::ranges::fill(frame.write<std::uint16_t>(2).row(y), no_colour);
        }
    }

    std::string type_;
    double swing_;
    std::array<double, 6> frequencies_;
    std::vector<std::vector<float>> rows_;
};

} // namespace

PluginPtr pattern_source() {
    return define<Pattern>({.id = "pattern",
                            .kind = BP_KIND_SOURCE,
                            .title = "Test pattern",
                            .summary = "A ramp, a multiburst, a sweep or a zone plate, with tone.",
                            .parameters = {standard_parameter, type_parameter, amplitude_parameter,
                                           frames_parameter("Ten seconds if left out.")}});
}

} // namespace bp::patterns
