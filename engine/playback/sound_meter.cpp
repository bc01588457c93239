#include "playback/sound_meter.hpp"
#include "signal/decibels.hpp"

#include <algorithm>
#include <cmath>

namespace bp::playback {
namespace {

constexpr double fall_db_a_second = 20 / 1.7;
constexpr double hold_seconds = 3;
constexpr double correlation_seconds = 0.3;
constexpr std::size_t frames_ahead = 8;
constexpr std::size_t longest_history = std::size_t{600} * SoundMeter::history_a_second;

Result<SoundMeter::Loudness> loudness_for(const SoundFormat& format, const std::string& programme) {
    return attempt([&] {
        const auto channels = signal::ProgrammeChannels::of(format, programme);
        return SoundMeter::Loudness{channels, {format.rate, channels}, {}};
    });
}

} // namespace

SoundMeter::SoundMeter(const graph::NodeRef& node, std::string programme)
    : format_(*node->stream().sound), programme_(std::move(programme)), channels_(format_.channels),
      holds_(format_.channels), loudness_(loudness_for(format_, programme_)) {}

bool SoundMeter::is_for(const graph::NodeRef& node, const std::string& programme) const {
    return node->stream().sound == format_ && programme == programme_;
}

void SoundMeter::follow(graph::Scheduler& scheduler, const graph::NodeRef& node,
                        const Transport& transport) {
    if (std::exchange(course_, transport.course()) != transport.course() || playhead_ < 0) {
        coming_.resize(reached_);
        next_ = transport.frame();
        playhead_ = -1;
    }
    take_in_what_was_reached();
    if (transport.speed() != 1) {
        return;
    }
    const auto ask_for_next = [&] {
        const auto sample_of = [&](std::int64_t frame) {
            return (transport.stream().time_of(frame) * format_.rate).round();
        };
        const auto task = graph::Task::sound({sample_of(*next_), sample_of(*next_ + 1)});
        coming_.emplace_back(*next_, scheduler.request(node, task, graph::Priority::sound));
        next_ = transport.after(*next_);
    };
    // Over any dropped frames, which no playback has more of than this.
    constexpr int longest_leap = 1000;
    for (int leap = 0; playhead_ != transport.frame() && leap < longest_leap &&
                       (next_ || reached_ < coming_.size());
         ++leap) {
        if (reached_ == coming_.size()) {
            ask_for_next();
        }
        playhead_ = coming_[reached_++].first;
    }
    while (next_ && coming_.size() < reached_ + frames_ahead) {
        ask_for_next();
    }
    take_in_what_was_reached();
}

void SoundMeter::take_in_what_was_reached() {
    for (; reached_ > 0 && coming_.front().second.result() != nullptr; --reached_) {
        // Sound that failed is not heard either. After a pause, its frame comes again.
        const auto& [frame, ticket] = coming_.front();
        if (const Result<Frame>& sound = *ticket.result(); sound && frame != last_taken_) {
            take_in(*sound, frame == last_taken_ + 1);
            last_taken_ = frame;
        }
        coming_.pop_front();
    }
}

void SoundMeter::glance_at(const Frame& sound) {
    if (sound.plane<float>(0).height != format_.channels) {
        return;
    }
    for (int index = 0; index < format_.channels; ++index) {
        channels_[index].level = signal::sample_peak(sound.channel(index));
    }
    follow_correlation(sound, 1);
}

void SoundMeter::follow_correlation(const Frame& sound, double share) {
    for (int index = 1; index < format_.channels; index += 2) {
        std::optional<double>& shown = channels_[index].correlation;
        const auto now = signal::correlation_of(sound.channel(index - 1), sound.channel(index));
        shown = now && shown ? std::lerp(*shown, *now, share) : now;
    }
}

void SoundMeter::take_in(const Frame& sound, bool follows_on) {
    const double seconds = static_cast<double>(sound.channel(0).size()) / format_.rate;
    const auto fallen = static_cast<float>(signal::amplitude_of(-fall_db_a_second * seconds));
    for (int index = 0; index < format_.channels; ++index) {
        Channel& channel = channels_[index];
        Hold& hold = holds_[index];
        // A jump makes a step, whose overshoot is no part of the programme.
        const std::span<const float> samples = sound.channel(index);
        const std::size_t settling =
            follows_on ? 0 : std::min<std::size_t>(signal::TruePeak::taps, samples.size());
        hold.meter.add(samples.first(settling));
        const float peak =
            std::max(hold.meter.add(samples.subspan(settling)), signal::sample_peak(samples));
        channel.level = std::max(channel.level * fallen, signal::sample_peak(samples));
        channel.most = std::max(channel.most, peak);
        hold.age_seconds += seconds;
        if (peak >= channel.held || hold.age_seconds > hold_seconds) {
            channel.held = peak;
            hold.age_seconds = 0;
        }
    }
    follow_correlation(sound, std::min(seconds / correlation_seconds, 1.0));
    if (!loudness_) {
        return;
    }
    auto& [channels, meter, history] = *loudness_;
    const auto points_by_now = [&meter] {
        return static_cast<std::int64_t>(meter.seconds() * history_a_second);
    };
    const std::int64_t before = points_by_now();
    meter.add(sound);
    history.insert(
        history.end(), points_by_now() - before,
        static_cast<float>(meter.short_term().value_or(-std::numeric_limits<double>::infinity())));
    history.erase(history.begin(),
                  history.end() - std::min<std::ptrdiff_t>(std::ssize(history), longest_history));
}

} // namespace bp::playback
