#include "patterns/line_up.hpp"

#include "patterns/shapes.hpp"
#include "signal/decibels.hpp"

namespace bp::patterns {
namespace {

/// In seconds. An ident's edges are soft enough not to click, and a beep's sharp enough to time.
constexpr double ident_edge = 0.002;
constexpr double beep_edge = 0.00025;
/// The length of an interruption, and of a counted beep and the gap after it.
constexpr double beat = 0.25;

/// 1 during `count` beats, a beat apart, the first of which starts at `first` in each cycle.
double beats(std::int64_t sample, int cycle_seconds, double first, int count) {
    const std::int64_t cycle = std::int64_t{cycle_seconds} * sound_rate;
    const double time = (static_cast<double>(sample % cycle) / sound_rate) - first;
    if (time < 0 || time >= 2 * beat * count) {
        return 0;
    }
    return gate(std::fmod(time, 2 * beat), ident_edge / 2, beat + (ident_edge / 2), ident_edge);
}

} // namespace

LineUp::LineUp(const Settings& settings, const Video& video)
    : settings_(settings), video_(video), peak_(signal::amplitude_of(settings.dbfs)) {
    if ((settings.kind == Kind::ebu || settings.kind == Kind::glits) && settings.channels < 2) {
        throw Refusal("the ebu and glits idents tell left from right, so they need two channels");
    }
}

double LineUp::wave_at(std::int64_t sample) const {
    const auto phase = static_cast<double>(sample % sound_rate * settings_.hertz % sound_rate);
    return peak_ * std::sin(2 * pi * phase / sound_rate);
}

double LineUp::envelope(int channel, std::int64_t sample) const {
    const bool is_left = channel % 2 == 0;
    switch (settings_.kind) {
    case Kind::ebu:
        // EBU Tech 3304.
        return is_left ? 1 - beats(sample, 3, 0, 1) : 1;
    case Kind::glits:
        return 1 - (is_left ? beats(sample, 4, 0, 1) : beats(sample, 4, 2 * beat, 2));
    case Kind::count:
        // A second or more of silence follows the last channel's last beep.
        return beats(sample, ((settings_.channels + 1) / 2) + 1, 0, channel + 1);
    default:
        return 1;
    }
}

void LineUp::play(Span samples, const NewFrame& sound) const {
    if (settings_.kind == Kind::silence) {
        return;
    }
    if (settings_.kind == Kind::beep) {
        beep(samples, sound);
        return;
    }
    const Plane<float> channels = sound.write<float>(0);
    for (int i = 0; i < samples.count(); ++i) {
        const std::int64_t sample = samples.first + i;
        const double wave = wave_at(sample);
        for (int channel = 0; channel < settings_.channels; ++channel) {
            channels.at(i, channel) = static_cast<float>(wave * envelope(channel, sample));
        }
    }
}

void LineUp::beep(Span samples, const NewFrame& sound) const {
    const Rational frame_length = sound_rate / video_.rate;
    const auto start_of = [&](std::int64_t frame) { return (frame_length * frame).round(); };
    const Plane<float> channels = sound.write<float>(0);
    constexpr double fade = beep_edge * sound_rate;

    for (auto frame = (samples.first / frame_length).floor(); start_of(frame) < samples.end;
         ++frame) {
        if (!video_.starts_a_second(frame)) {
            continue;
        }
        const Span own{start_of(frame), start_of(frame + 1)};
        const auto length = static_cast<double>(own.count());
        const std::int64_t end = std::min(own.end, samples.end);
        for (std::int64_t sample = std::max(own.first, samples.first); sample < end; ++sample) {
            const std::int64_t into = sample - own.first;
            const double level = wave_at(into) * gate(static_cast<double>(into), fade / 2,
                                                      length - (fade / 2), fade);
            for (int channel = 0; channel < settings_.channels; ++channel) {
                channels.at(static_cast<int>(sample - samples.first), channel) =
                    static_cast<float>(level);
            }
        }
    }
}

} // namespace bp::patterns
