// Loudness after ITU-R BS.1770 and EBU Tech 3341 and 3342, through libebur128.
#pragma once

#include <backporch/frame.hpp>

#include <memory>

namespace bp::signal {

/// The channels that make up a programme. They count from 0.
struct ProgrammeChannels {
    std::vector<int> numbers;
    /// A WAVE channel mask with a bit for each of them.
    std::uint64_t layout = 0;
    Origin origin = Origin::assumed;

    /// As typed, such as "3+4" or "1-6". With nothing typed they follow the sound's layout, or are
    /// the first two. Throws a Failure.
    static ProgrammeChannels of(const SoundFormat& sound, std::string_view typed);

    /// "1+2 as L R (assumed)"
    [[nodiscard]] std::string to_string() const;
    /// The front left and right, if there are both.
    [[nodiscard]] bool has_pair() const { return (layout & 3) == 3; }
};

/// "1+2", "1-6"
std::string channel_numbers(const std::vector<int>& channels);

/// Its figures are in LUFS or LU, and minus infinity for silence.
class LoudnessMeter {
public:
    /// Throws a Failure if the rate is out of the library's reach.
    LoudnessMeter(int rate, ProgrammeChannels channels);

    /// A run with all the sound's channels.
    void add(const Frame& sound);

    /// Over the last 0.4 s and 3 s, in steps of 0.1 s. Nothing until there has been so much.
    [[nodiscard]] std::optional<double> momentary() const { return momentary_.now; }
    [[nodiscard]] std::optional<double> short_term() const { return short_term_.now; }
    [[nodiscard]] std::optional<double> most_momentary() const { return momentary_.most; }
    [[nodiscard]] std::optional<double> most_short_term() const { return short_term_.most; }
    [[nodiscard]] std::optional<double> integrated() const;
    [[nodiscard]] std::optional<double> range() const;
    [[nodiscard]] double seconds() const { return static_cast<double>(samples_) / rate_; }

private:
    struct Window {
        std::optional<double> now;
        std::optional<double> most;

        void take(double loudness);
    };

    void end_step();

    int rate_;
    ProgrammeChannels channels_;
    /// An ebur128_state, which cannot be declared ahead.
    std::unique_ptr<void, void (*)(void*)> state_;
    std::vector<float> interleaved_;
    std::int64_t samples_ = 0;
    Window momentary_;
    Window short_term_;
};

} // namespace bp::signal
