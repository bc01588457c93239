#include "rf/sound_sender.hpp"

#include "rf/block_filter.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>

namespace bp::rf {
namespace {

/// A running sum is half a sample ahead of the integral, and too strong at high frequencies.
std::complex<double> integral_over_sum(double hertz) {
    const double angle = std::numbers::pi * hertz / audio_rate;
    return std::polar(angle == 0 ? 1 : std::sin(angle) / angle, -angle);
}

} // namespace

void SoundCarrier::add_to(int first, int count, float* real, float* imaginary) const {
    std::array<float, block::hop> turns;
    std::array<float, block::hop> amplitudes;
    // From one sample of the modulation to the next, it runs straight.
    for (int done = 0; done < count;) {
        const double place = ((first + done) * pace) - static_cast<double>(modulation.first);
        const auto index = static_cast<std::size_t>(place);
        const double part = place - static_cast<double>(index);
        const int length = std::min(static_cast<int>((1 - part) / pace) + 1, count - done);
        const double rise = double{modulation.samples[index + 1]} - modulation.samples[index];
        const double value = modulation.samples[index] + (part * rise);
        const double phase = start + ((first + done) * step) + (is_fm ? value : 0);
        const auto first_turn = static_cast<float>(phase - std::floor(phase));
        const auto turn = static_cast<float>(step + (is_fm ? rise * pace : 0));
        const auto first_size = static_cast<float>(amplitude * (is_fm ? 1 : 1 + value));
        const auto growth = static_cast<float>(is_fm ? 0 : amplitude * rise * pace);
        for (int n = 0; n < length; ++n) {
            turns[done + n] = first_turn + (static_cast<float>(n) * turn);
            amplitudes[done + n] = first_size + (static_cast<float>(n) * growth);
        }
        done += length;
    }
    kernels().add_carrier(turns.data(), amplitudes.data(), count, real, imaginary);
}

SoundSender::SoundSender(const Setup& setup, const System& system, const Radio& radio)
    : system_(system), radio_(radio), frame_rate_(setup.input().rate),
      a_frame_((carrier_rate / frame_rate_).round()), format_(setup.input().sound),
      emphasis_(audio_filter([&](double hertz) { return emphasis(system.emphasis_us, hertz); })),
      sum_to_integral_(audio_filter(integral_over_sum)) {
    if (!format_) {
        return;
    }
    if (format_->rate != audio_rate) {
        to_audio_.emplace(format_->rate, audio_rate);
    }
    if (format_->channels == 2) {
        setup.note("the sound carrier is mono, and carries the mean of the two channels");
    } else if (format_->channels > 2) {
        setup.warn(fmt::format("the sound carrier has the mean of channels 1 and 2, and the other "
                               "{} are left out; the step route chooses or mixes them",
                               format_->channels - 2));
    }
}

SoundSender::Reading SoundSender::reading_for(std::int64_t frame) const {
    const std::int64_t margin = (Radio::margin * a_frame_ / radio_.composite.frame_samples) + 3;
    const Span carrier = widened({frame * a_frame_, (frame + 1) * a_frame_}, margin);
    const int reach =
        emphasis_.reach() + (system_.has_fm() ? sum_to_integral_.reach() + drift_reach : 0);
    const Span audio = widened(to_carrier_.input_for(carrier), reach);
    return {carrier, audio, to_audio_ ? to_audio_->input_for(audio) : audio};
}

void SoundSender::request(const Call& call) const {
    if (format_) {
        call.need_sound(0, reading_for(call.frame_number()).stream);
    }
}

Track SoundSender::programme(const Call& call, const Reading& reading) const {
    const Frame sound = call.fetch_sound(0, reading.stream);
    Track track{reading.stream.first, std::vector<float>(reading.stream.count())};
    const auto mean = [](float left, float right) {
        const float sum = left + right;
        return std::isnan(sum) ? 0 : std::clamp(sum / 2, -100.0F, 100.0F);
    };
    std::ranges::transform(sound.channel(0),
                           sound.channel(sound.plane<float>(0).height > 1 ? 1 : 0),
                           track.samples.begin(), mean);
    track = filtered(to_audio_ ? resampled(track, *to_audio_, reading.audio) : track, emphasis_);
    if (std::ranges::any_of(track.samples, [](float sample) { return std::abs(sample) > 1.01F; })) {
        call.warn(system_.has_fm()
                      ? "with pre-emphasis the sound goes beyond full deviation, and is clipped"
                      : "the sound goes beyond full modulation, and is clipped");
    }
    for (float& sample : track.samples) {
        sample = std::clamp(sample, -1.0F, 1.0F);
    }
    return track;
}

/// The phase is the integral of all sound so far. Without its drift, as in a transmitter whose
/// mean frequency is locked, it depends only on the sound nearby.
Track SoundSender::phase_of(const Track& programme) const {
    const Track steps = filtered(programme, sum_to_integral_);
    Exact sums = exact(steps.samples);
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    const Exact drift = drift_of(sums);
    const double turns_a_unit = system_.deviation_hz / audio_rate / exact_unit;
    Track phase{steps.first + drift_reach, std::vector<float>(drift.size())};
    for (std::size_t n = 0; n < drift.size(); ++n) {
        phase.samples[n] = static_cast<float>(
            static_cast<double>(sums[n + drift_reach] - drift[n]) * turns_a_unit);
    }
    return phase;
}

SoundCarrier SoundSender::carrier(const Call& call, double amplitude) const {
    const Reading reading = reading_for(call.frame_number());
    Track modulation{reading.carrier.first, std::vector<float>(reading.carrier.count())};
    if (format_) {
        const Track sound = programme(call, reading);
        modulation =
            resampled(system_.has_fm() ? phase_of(sound) : sound, to_carrier_, reading.carrier);
    }
    modulation.first -= call.frame_number() * a_frame_;
    const Rational turns_a_frame = system_.sound_hz / frame_rate_;
    const Rational turns = turns_a_frame * (call.frame_number() % turns_a_frame.den());
    const double samples = radio_.composite.frame_samples;
    return {.modulation = std::move(modulation),
            .is_fm = system_.has_fm(),
            .amplitude = amplitude,
            .start = (turns - turns.floor()).to_double(),
            .step = turns_a_frame.to_double() / samples,
            .pace = static_cast<double>(a_frame_) / samples};
}

} // namespace bp::rf
