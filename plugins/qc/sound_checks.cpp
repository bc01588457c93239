// Silence, clipping and reversed phase.
#include "base/text.hpp"
#include "qc/examiner.hpp"
#include "qc/programme_sound.hpp"
#include "signal/decibels.hpp"
#include "signal/routing.hpp"

#include <fmt/core.h>

namespace bp::qc {
namespace {

/// It all goes with the last frame, so no run of frames can be found in it.
void warn_of_a_tail(const Setup& setup) {
    const Stream stream = setup.input();
    const Rational seconds =
        Rational(stream.sound->samples, stream.sound->rate) - stream.time_of(stream.frames);
    if (seconds * stream.rate >= 2) {
        setup.warn(fmt::format("the sound goes on for {:.2f} s after the last picture, and that "
                               "part is not checked for silence or phase",
                               seconds.to_double()));
    }
}

void name_the_channels(const Setup& setup, std::vector<Check>& checks) {
    const std::vector<int> programme = programme_channels(setup).numbers;
    const int all = setup.input().sound->channels;
    for (Check& check : checks) {
        const std::size_t count = check.id == "audio-phase"
                                      ? std::min<std::size_t>(programme.size(), 2)
                                      : programme.size();
        const bool is_of_programme = check.id == "silence" || check.id == "audio-phase";
        if (is_of_programme && check.outcome == Check::Outcome::passed &&
            static_cast<int>(count) < all) {
            check.found =
                fmt::format("in {} only, of {} channels",
                            signal::channel_numbers(
                                {programme.begin(), programme.begin() + std::ptrdiff_t(count)}),
                            all);
        }
    }
}

class SoundExaminer final : public Examiner {
public:
    SoundExaminer(const Setup& setup, const Profile& profile)
        : profile_(profile), programme_(programme_channels(setup)),
          silence_(profile.silence_frames), phase_(profile.phase_frames),
          clipped_so_far_(setup.input().sound->channels) {}

    void examine(const Call& call, const Specimen& specimen) override {
        if (!specimen.sound || specimen.sound.damage()) {
            return finish(call);
        }
        std::vector<float> peaks(clipped_so_far_.size());
        for (int channel = 0; channel < std::ssize(peaks); ++channel) {
            peaks[channel] = signal::sample_peak(specimen.sound.channel(channel));
        }
        follow_silence(call, peaks);
        follow_clipping(call, specimen.sound, peaks);
        if (programme_.has_pair()) {
            follow_phase(call, specimen.sound);
        }
    }

    void finish(const Call& call) override {
        silence_.end(call);
        clipping_.end(call);
        phase_.end(call);
    }

private:
    /// Either side of a stereo programme counts. Of a wider one, single channels may rest.
    void follow_silence(const Call& call, const std::vector<float>& peaks) {
        std::vector<int> silent;
        std::ranges::copy_if(programme_.numbers, std::back_inserter(silent), [&](int channel) {
            return signal::decibels_of(peaks[channel]) < profile_.silence_dbfs;
        });
        const std::size_t all = programme_.numbers.size();
        if (silent.size() < (all <= 2 ? 1 : all)) {
            return silence_.end(call);
        }
        const Event event{.type = "silence", .detail = signal::channel_list_is(silent) + " silent"};
        silence_.add(call, event, static_cast<double>(silent.size()));
    }

    /// The most samples in a row at full scale, counting those that ended the frame before.
    std::int64_t longest_clip(int channel, std::span<const float> samples) {
        std::int64_t& run = clipped_so_far_[channel];
        std::int64_t longest = 0;
        for (const float sample : samples) {
            run = std::abs(sample) >= signal::full_scale ? run + 1 : 0;
            longest = std::max(longest, run);
        }
        return longest;
    }

    void follow_clipping(const Call& call, const Frame& sound, const std::vector<float>& peaks) {
        std::vector<int> clipped;
        double longest = 0;
        for (int channel = 0; profile_.clipping_samples && channel < std::ssize(peaks); ++channel) {
            const bool counts = programme_.origin != Origin::overridden ||
                                std::ranges::count(programme_.numbers, channel) > 0;
            if (!counts || peaks[channel] < signal::full_scale) {
                clipped_so_far_[channel] = 0;
            } else if (const auto run =
                           static_cast<double>(longest_clip(channel, sound.channel(channel)));
                       run >= *profile_.clipping_samples) {
                clipped.push_back(channel);
                longest = std::max(longest, run);
            }
        }
        if (clipped.empty()) {
            return clipping_.end(call);
        }
        const Event event{.type = "audio-clip",
                          .detail = signal::channel_list_is(clipped) + " clipped",
                          .worst = longest,
                          .limit = *profile_.clipping_samples - 1,
                          .unit = "samples"};
        clipping_.add(call, event, longest);
    }

    void follow_phase(const Call& call, const Frame& sound) {
        const int left = programme_.numbers[0];
        const int right = programme_.numbers[1];
        const auto correlation = signal::correlation_of(sound.channel(left), sound.channel(right));
        if (!correlation || *correlation >= profile_.phase_correlation) {
            return phase_.end(call);
        }
        const Event event{
            .type = "audio-phase",
            .detail = fmt::format("channels {} and {} are out of phase", left + 1, right + 1),
            .worst = correlation,
            .limit = profile_.phase_correlation};
        phase_.add(call, event, -*correlation);
    }

    Profile profile_;
    signal::ProgrammeChannels programme_;
    Run silence_;
    Run clipping_;
    Run phase_;
    std::vector<std::int64_t> clipped_so_far_;
};

} // namespace

void add_sound_checks(const Setup& setup, const Profile& profile, Examiners& examiners) {
    const char* obstacle = obstacle_to_sound(setup);
    const auto below = [](std::optional<double> frames, const std::string& level) {
        return limit_if(frames, fmt::format("under {} frames below {}", frames.value_or(0), level));
    };
    examiners.add_check(
        {"silence", "Silence"},
        below(profile.silence_frames, base::figure_text(profile.silence_dbfs, 0) + " dBFS"),
        obstacle);
    examiners.add_check(
        {"audio-clip", "Clipping"},
        limit_if(profile.clipping_samples, fmt::format("under {} samples in a row at full scale",
                                                       profile.clipping_samples.value_or(0))),
        obstacle);
    const bool is_mono = obstacle == nullptr && !programme_channels(setup).has_pair();
    examiners.add_check(
        {"audio-phase", "Phase"},
        below(profile.phase_frames,
              "a correlation of " + base::figure_text(profile.phase_correlation, 2)),
        is_mono ? "the programme has no left and right" : obstacle);
    if (obstacle == nullptr) {
        warn_of_a_tail(setup);
        name_the_channels(setup, examiners.checks);
        examiners.all.push_back(std::make_unique<SoundExaminer>(setup, profile));
    }
}

} // namespace bp::qc
