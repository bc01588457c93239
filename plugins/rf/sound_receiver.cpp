#include "rf/sound_receiver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace bp::rf {
namespace {

/// The sound of AM is the carrier's size over its mean, whatever its strength.
Track with_gain_control(const Track& sizes) {
    // The gain is not raised for carriers that are more than 66 dB below vision.
    constexpr std::int64_t weakest = static_cast<std::int64_t>(exact_unit) / 2000;
    const Exact values = exact(sizes.samples);
    const Exact means = drift_of(values);
    Track sound{sizes.first + drift_reach, std::vector<float>(means.size())};
    for (std::size_t n = 0; n < means.size(); ++n) {
        sound.samples[n] = static_cast<float>(values[n + drift_reach] - means[n]) /
                           static_cast<float>(std::max(means[n], weakest));
    }
    return sound;
}

} // namespace

SoundReceiver::SoundReceiver(Setup& setup, const System& system, const SoundFormat& given)
    : system_(system), detector_(setup.add_input(fmt::format("rf-sound:receiver={}", system.name))),
      frames_(setup.output.frames), a_frame_((carrier_rate / setup.output.rate).round()),
      channels_(std::min(given.channels, 2)), given_samples_each_(given.rate, audio_rate),
      de_emphasis_(
          audio_filter([&](double hertz) { return 1.0 / emphasis(system.emphasis_us, hertz); })) {
    const std::int64_t samples = (given.samples / given_samples_each_).round();
    const std::int64_t on_air = (setup.output.time_of(frames_) * audio_rate).ceil();
    if (samples > on_air + 1) {
        setup.warn(fmt::format("the {:.0f} ms of sound after the last frame are not sent",
                               static_cast<double>(samples - on_air) * 1000 / audio_rate));
    }
    setup.output.sound = {.samples = std::min(samples, on_air),
                          .layout = given.channels <= 2 ? given.layout : 0,
                          .rate = audio_rate,
                          .channels = channels_};
    setup.makes_sound = true;
}

SoundReceiver::Reading SoundReceiver::reading_for(Span samples) const {
    const Span audio =
        widened(samples, de_emphasis_.reach() + (system_.has_fm() ? 0 : drift_reach));
    const Span detected = to_audio_.input_for(audio);
    return {audio,
            detected,
            {Rational(detected.first, a_frame_).floor(), Rational(detected.end, a_frame_).ceil()}};
}

void SoundReceiver::request(const Call& call) const {
    const Span frames = reading_for(call.samples()).frames;
    for (auto frame = std::max<std::int64_t>(frames.first, 0);
         frame < std::min(frames.end, frames_); ++frame) {
        call.need_frame(detector_, frame);
    }
    // The result takes on the damage of what was sent.
    call.need_sound(0, {(given_samples_each_ * call.samples().first).floor(),
                        (given_samples_each_ * call.samples().end).ceil()});
}

Track SoundReceiver::detected(const Call& call, const Reading& reading) const {
    Track track{reading.frames.first * a_frame_, {}};
    for (std::int64_t number = reading.frames.first; number < reading.frames.end; ++number) {
        const std::int64_t nearest = std::clamp<std::int64_t>(number, 0, frames_ - 1);
        const Frame frame = call.fetch_frame(detector_, nearest);
        const std::span row = frame.channel(0);
        if (number == nearest) {
            track.samples.insert(track.samples.end(), row.begin(), row.end());
        } else {
            // Before and after the programme, the carrier is at rest.
            const double sum = system_.has_fm() ? 0 : std::accumulate(row.begin(), row.end(), 0.0);
            track.samples.insert(track.samples.end(), row.size(),
                                 static_cast<float>(sum / static_cast<double>(row.size())));
        }
    }
    return track;
}

Frame SoundReceiver::render(const Call& call) const {
    const Reading reading = reading_for(call.samples());
    const Track audio = resampled(detected(call, reading), to_audio_, reading.audio);
    const Track sound = filtered(system_.has_fm() ? audio : with_gain_control(audio), de_emphasis_);
    NewFrame result = call.new_sound(channels_);
    for (int channel = 0; channel < channels_; ++channel) {
        std::ranges::copy(sound.samples, result.write_channel(channel).begin());
    }
    return result;
}

} // namespace bp::rf
