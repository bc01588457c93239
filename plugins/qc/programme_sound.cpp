#include "qc/programme_sound.hpp"

#include "base/failure.hpp"
#include "signal/decibels.hpp"

#include <fmt/format.h>
#include <numeric>

namespace bp::qc {
namespace {

Span samples_of_frame(const Call& call, const Stream& stream) {
    return stream.samples_of({call.frame_number(), call.frame_number() + 1});
}

} // namespace

signal::ProgrammeChannels programme_channels(const Setup& setup) {
    const auto sound = setup.input().sound;
    if (!sound) {
        throw Refusal("it needs sound, and its input has none");
    }
    return for_the_host(
        [&] { return signal::ProgrammeChannels::of(*sound, setup.text(channels_parameter)); });
}

Frame sound_of_frame(const Call& call, const Stream& stream) {
    const Span samples = samples_of_frame(call, stream);
    return samples.count() > 0 ? call.fetch_sound(0, samples) : Frame();
}

void need_sound_of_frame(const Call& call, const Stream& stream) {
    if (const Span samples = samples_of_frame(call, stream); samples.count() > 0) {
        call.need_sound(0, samples);
    }
}

ProgrammeSound::ProgrammeSound(const Setup& setup)
    : channels_(programme_channels(setup)), loudness_(for_the_host([&] {
          return signal::LoudnessMeter(setup.input().sound->rate, channels_);
      })),
      peak_channels_(channels_.numbers) {
    if (channels_.origin != Origin::overridden) {
        peak_channels_.resize(setup.input().sound->channels);
        std::iota(peak_channels_.begin(), peak_channels_.end(), 0);
    }
    if (peak_channels_.size() > channels_.numbers.size()) {
        setup.note("the sound has no layout, so loudness is that of channels 1 and 2");
    }
    peaks_.resize(peak_channels_.size());
}

double ProgrammeSound::add(const Call& call, const Frame& sound) {
    const Plane<const float> samples = sound.plane<float>(0);
    for (int channel = 0; channel < samples.height; ++channel) {
        if (std::ranges::count_if(samples.row(channel),
                                  [](float each) { return !std::isfinite(each); }) > 0) {
            call.report(
                Event{"audio-error",
                      {call.frame_number(), call.frame_number() + 1},
                      fmt::format("channel {} has samples that are no numbers", channel + 1)});
        }
    }
    loudness_.add(sound);
    double most = Peak().dbtp;
    for (std::size_t index = 0; index < peaks_.size(); ++index) {
        const int channel = peak_channels_[index];
        const double level = signal::decibels_of(peaks_[index].add(sound.channel(channel)));
        most = std::max(most, level);
        if (level > peak_.dbtp) {
            peak_ = {level, channel, call.frame_number()};
        }
    }
    return most;
}

void ProgrammeSound::report(const Call& call) const {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    call.report("loudness_lufs", loudness_.integrated().value_or(unknown));
    call.report("loudness_range_lu", loudness_.range().value_or(unknown));
    call.report("max_momentary_lufs", loudness_.most_momentary().value_or(unknown));
    call.report("max_short_term_lufs", loudness_.most_short_term().value_or(unknown));
    call.report("loudness_channels", channels_.to_string());
    call.report("true_peak_dbtp", peak_.dbtp);
    call.report("true_peak_channels", signal::channel_numbers(peak_channels_));
}

} // namespace bp::qc
