#include "patterns/generator.hpp"

#include <cmath>
#include <numbers>

namespace bp::patterns {
namespace {

constexpr int sound_depth = 24;
constexpr std::uint64_t stereo_layout = 0x3;
constexpr int tone_period = sound_rate / 1000;
constexpr double tone_dbfs = -18;

Timecode ten_hours(Rational rate) {
    const int base = Timecode::base_for(rate);
    return {std::int64_t{base} * 10 * 60 * 60, base, false};
}

} // namespace

Generator::Generator(Setup& setup, const signal::Standard& standard, int usual_seconds)
    : format_(standard.picture()), start_(ten_hours(standard.rate)) {
    constexpr Parameter frames = frames_parameter("");
    Stream& stream = setup.output;
    stream.set_format(format_);
    stream.rate = standard.rate;
    stream.frames =
        setup.has(frames) ? setup.integer(frames) : (standard.rate * usual_seconds).round();
    stream.timecode = start_;
    stream.sound = SoundFormat{.samples = (stream.time_of(stream.frames) * sound_rate).round(),
                               .layout = stereo_layout,
                               .rate = sound_rate,
                               .channels = 2,
                               .depth = sound_depth};
}

Frame Generator::render(const Call& call) const {
    NewFrame frame = call.new_frame(format_.shapes());
    draw(call, frame);
    frame.set_side(start_ + call.frame_number());
    return frame;
}

Frame Generator::render_sound(const Call& call) const {
    NewFrame sound = call.new_sound(2);
    play(call.samples().first, sound.write_channel(0), sound.write_channel(1));

    // The stream promises samples that its depth holds exactly.
    constexpr float full_scale = 1 << (sound_depth - 1);
    for (const int channel : {0, 1}) {
        for (float& sample : sound.write_channel(channel)) {
            sample = std::round(sample * full_scale) / full_scale;
        }
    }
    return sound;
}

void Generator::play(std::int64_t first, std::span<float> left, std::span<float> right) const {
    const double peak = std::pow(10.0, tone_dbfs / 20);
    for (std::size_t i = 0; i < left.size(); ++i) {
        const auto phase = static_cast<double>((first + std::int64_t(i)) % tone_period);
        left[i] = static_cast<float>(peak * std::sin(2 * std::numbers::pi * phase / tone_period));
        right[i] = left[i];
    }
}

} // namespace bp::patterns
