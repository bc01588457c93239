// Loudness and true peak over a whole programme, for the meters that report them.
#pragma once

#include "signal/loudness.hpp"
#include "signal/sound_levels.hpp"

#include <backporch/call.hpp>

namespace bp::qc {

inline constexpr Parameter channels_parameter{
    .id = "channels",
    .type = Type::text,
    .label = "Channels",
    .choices = "1+2|3+4|5+6|7+8|1-6|3-8|1",
    .help = "The programme's sound channels. Left out, they follow the file's layout, or are 1+2."};

/// Throws a Refusal if there is no sound, or no such channel.
signal::ProgrammeChannels programme_channels(const Setup& setup);

/// Null where the frame has none.
Frame sound_of_frame(const Call& call, const Stream& stream);
void need_sound_of_frame(const Call& call, const Stream& stream);

class ProgrammeSound {
public:
    explicit ProgrammeSound(const Setup& setup);

    /// Returns the true peak of this run.
    double add(const Call& call, const Frame& sound);
    /// Every figure, with the channels that it is of.
    void report(const Call& call) const;

    [[nodiscard]] const signal::LoudnessMeter& loudness() const { return loudness_; }
    [[nodiscard]] const signal::ProgrammeChannels& channels() const { return channels_; }

    struct Peak {
        double dbtp = -std::numeric_limits<double>::infinity();
        int channel = 0;
        std::int64_t frame = 0;
    };
    [[nodiscard]] const Peak& peak() const { return peak_; }

private:
    signal::ProgrammeChannels channels_;
    signal::LoudnessMeter loudness_;
    /// All channels count for the peak, unless the user has chosen some.
    std::vector<int> peak_channels_;
    std::vector<signal::TruePeak> peaks_;
    Peak peak_;
};

} // namespace bp::qc
