// The receiver's sound, from the frames of its detector.
#pragma once

#include "rf/audio.hpp"
#include "rf/systems.hpp"

#include <backporch/call.hpp>

namespace bp::rf {

class SoundReceiver {
public:
    /// Adds the detector as an input, and declares the sound. `given` is what was sent.
    SoundReceiver(Setup& setup, const System& system, const SoundFormat& given);

    void request(const Call& call) const;
    [[nodiscard]] Frame render(const Call& call) const;

private:
    /// What is read for a run of sound.
    struct Reading {
        Span audio;
        Span detected;
        Span frames;
    };

    [[nodiscard]] Reading reading_for(Span samples) const;
    [[nodiscard]] Track detected(const Call& call, const Reading& reading) const;

    const System& system_;
    int detector_;
    std::int64_t frames_;
    std::int64_t a_frame_;
    int channels_;
    Rational given_samples_each_;
    signal::SoundResampler to_audio_{carrier_rate, audio_rate};
    analogue::Fir de_emphasis_;
};

} // namespace bp::rf
