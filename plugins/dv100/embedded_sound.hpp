// The eight channels inside the packets of input 0, by sample number.
#pragma once

#include "dv100/opening.hpp"

#include <bitset>

namespace bp::dv100 {

inline constexpr int sound_channels = 8;
inline constexpr int sound_rate = 48000;
inline constexpr int sound_depth = 16;

/// The samples of a frame of sound in a stream that starts its sequence of five with frame 0
/// (ITU-R BT.1620, 3.6.2.1.5).
Span usual_samples_of(std::int64_t frame, const dif::System& system);

/// Fills lost samples from their neighbours if there are few in a row, and else with silence.
/// Returns how many it has silenced.
int repair_sound(std::span<std::int16_t> samples);

/// A frame of sound goes by the number of its first picture. At 720p it has two, and each says for
/// itself which of them it is, so a cut between them costs only the sound at that place.
class EmbeddedSound {
public:
    /// Without `repairs`, all lost samples are silenced.
    EmbeddedSound(const Setup& setup, const Opening& opening, bool repairs);

    /// None of the pictures that were probed has any.
    [[nodiscard]] bool is_absent() const { return expected_.none(); }
    [[nodiscard]] SoundFormat format() const;

    void request(const Call& call) const;
    [[nodiscard]] Frame render(const Call& call) const;

private:
    struct Faults;

    void probe(const Setup& setup, bool from_all_over);
    void find_sequence(const Setup& setup);
    /// Those that may hold some of the samples.
    [[nodiscard]] Span pictures_for(Span samples) const;
    [[nodiscard]] bool is_short(const Context& context, std::int64_t frame) const;
    [[nodiscard]] std::int64_t start_of(const Context& context, std::int64_t frame) const;
    void read_picture(const Call& call, const dif::Picture& picture, Span span, NewFrame& sound,
                      Faults& faults) const;

    const dif::System& system_;
    std::int64_t pictures_;
    bool marks_halves_;
    bool repairs_;
    /// At 60 Hz, the first frame of 1600 samples.
    std::int64_t first_short_ = 0;
    /// The samples that the first four channels, and the last four, have pictures for.
    std::array<Span, 2> held_;
    std::bitset<sound_channels> expected_;
};

} // namespace bp::dv100
