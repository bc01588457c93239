// The readings of sound meters. They take in all that is played, even where pictures are dropped.
#pragma once

#include "graph/scheduler.hpp"
#include "playback/transport.hpp"
#include "signal/loudness.hpp"
#include "signal/sound_levels.hpp"

#include <deque>
#include <optional>
#include <vector>

namespace bp::playback {

class SoundMeter {
public:
    /// Amplitudes, where full scale is 1.
    struct Channel {
        /// The sample peak, falling back as IEC 60268-18 has it.
        float level = 0;
        /// The true peak of the last few seconds, and since the reset.
        float held = 0;
        float most = 0;
        /// With the channel before. It is kept only for the second of each pair.
        std::optional<double> correlation;
    };

    /// `programme` is as ProgrammeChannels::of takes it.
    SoundMeter(const graph::NodeRef& node, std::string programme);

    [[nodiscard]] bool is_for(const graph::NodeRef& node, const std::string& programme) const;

    /// While the transport plays at normal speed, this takes in the sound up to its playhead.
    void follow(graph::Scheduler& scheduler, const graph::NodeRef& node,
                const Transport& transport);

    /// At any other time, it shows the levels of this run without taking it in.
    void glance_at(const Frame& sound);

    [[nodiscard]] const std::vector<Channel>& channels() const { return channels_; }

    struct Loudness {
        signal::ProgrammeChannels channels;
        signal::LoudnessMeter meter;
        /// Short-term loudness, four times a second. The oldest is dropped after ten minutes.
        std::deque<float> history;
    };
    [[nodiscard]] const Result<Loudness>& loudness() const { return loudness_; }

    static constexpr int history_a_second = 4;

private:
    struct Hold {
        signal::TruePeak meter;
        double age_seconds = 0;
    };

    void take_in_what_was_reached();
    void take_in(const Frame& sound, bool follows_on);
    void follow_correlation(const Frame& sound, double share);

    SoundFormat format_;
    std::string programme_;
    std::vector<Channel> channels_;
    std::vector<Hold> holds_;
    Result<Loudness> loudness_;
    std::uint64_t course_ = 0;
    /// The transport's frames that have been asked for, in the order of playing.
    std::deque<std::pair<std::int64_t, graph::Ticket>> coming_;
    std::optional<std::int64_t> next_;
    /// How many of those the playhead has reached.
    std::size_t reached_ = 0;
    std::int64_t playhead_ = -1;
    std::int64_t last_taken_ = -1;
};

} // namespace bp::playback
