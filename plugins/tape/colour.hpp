// Colour's way on to the tape and back: down to below the FM, and up again.
#pragma once

#include "analogue/run.hpp"
#include "tape/format.hpp"
#include "tape/rows.hpp"

namespace bp::tape {

/// The colour of a frame as it lies on its two tracks, and how they are read.
struct Tracks {
    /// In the millivolts that it came with.
    std::span<const float> under;
    /// How much of the other track a head reads.
    float crosstalk = 0;
    Noise noise;
};

class ColourPath {
public:
    ColourPath(const analogue::System& system, bool has_comb);

    // `first` is the place in the frame of the samples that are made.

    void record(const analogue::Run& signal, int first, std::span<float> under) const;
    /// What the head reads. Beyond the frame there is only noise.
    void read(const Tracks& tracks, int first, std::span<float> under) const;
    void play(const Tracks& tracks, int first, std::span<float> millivolts) const;

private:
    void convert(int first, std::span<float> samples) const;

    const analogue::System* system_;
    bool has_comb_;
    /// Of the oscillator, which lies above the subcarrier.
    double radians_per_sample_;
    analogue::Oscillator oscillator_;
    Fir band_;
    Fir low_pass_;
};

} // namespace bp::tape
