// The sound transmitter.
#pragma once

#include "rf/audio.hpp"
#include "rf/kernels.hpp"
#include "rf/radio.hpp"
#include "rf/systems.hpp"

#include <optional>

namespace bp::rf {

/// The sound carrier during one frame and its margins.
struct SoundCarrier {
    /// Adds it to some samples, of which `first` counts from the frame's own first one.
    void add_to(int first, int count, float* real, float* imaginary) const;

    /// At carrier_rate, counted from the frame's start: turns of phase for FM, or for AM the
    /// change in size.
    Track modulation;
    bool is_fm = true;
    double amplitude = 0;
    /// Of the carrier at rest: turns at sample 0, and from one sample to the next.
    double start = 0;
    double step = 0;
    /// The samples of the modulation that go by in one of the channel.
    double pace = 0;
};

class SoundSender {
public:
    /// Says what becomes of the channels.
    SoundSender(const Setup& setup, const System& system, const Radio& radio);

    void request(const Call& call) const;
    [[nodiscard]] SoundCarrier carrier(const Call& call, double amplitude) const;

private:
    /// What each stage reads for a frame, from the last to the first.
    struct Reading {
        Span carrier;
        Span audio;
        Span stream;
    };

    [[nodiscard]] Reading reading_for(std::int64_t frame) const;
    /// In mono, with pre-emphasis, and within full modulation.
    [[nodiscard]] Track programme(const Call& call, const Reading& reading) const;
    [[nodiscard]] Track phase_of(const Track& programme) const;

    const System& system_;
    Radio radio_;
    Rational frame_rate_;
    std::int64_t a_frame_;
    std::optional<SoundFormat> format_;
    std::optional<signal::SoundResampler> to_audio_;
    signal::SoundResampler to_carrier_{audio_rate, carrier_rate};
    analogue::Fir emphasis_;
    analogue::Fir sum_to_integral_;
};

} // namespace bp::rf
