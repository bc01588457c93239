// Luma's way on to the tape and back. The FM is held as its complex envelope about the middle of
// the band, so that the signal's own sampling rate is enough for it.
#pragma once

#include "analogue/run.hpp"
#include "tape/format.hpp"
#include "tape/kernels.hpp"
#include "tape/rows.hpp"

#include <optional>

namespace bp::tape {

/// Some lines, with time before and after them in which the filters settle.
struct Stretch {
    /// The place of the rows' first sample in the frame.
    int first = 0;
    /// The samples before the lines, and of the lines.
    int lead = 0;
    int count = 0;
    /// The modulator's frequency, in MHz.
    Row drive;
    Row real;
    Row imaginary;
};

class LumaPath {
public:
    LumaPath(const Format& format, const analogue::Input& input, bool has_emphasis);

    /// The frequency at which the envelope stands still.
    [[nodiscard]] double centre_mhz() const { return centre_mhz_; }
    /// The RMS of each part of the envelope's noise.
    [[nodiscard]] float noise_for(double carrier_to_noise_db) const;

    [[nodiscard]] Stretch record(const analogue::Run& signal, int first, int count) const;
    /// Leaves what the head's amplifier gives.
    void pass_tape(Stretch& stretch, const std::array<Noise, 2>& noises) const;
    void play(const Stretch& stretch, std::span<float> millivolts) const;

private:
    void take_out_colour(const analogue::Run& signal, int first, Row& luma) const;
    void modulate(Stretch& stretch) const;

    Format format_;
    analogue::Levels levels_;
    double per_us_;
    double centre_mhz_;
    /// 1 is no emphasis.
    double emphasis_gain_;
    int comb_samples_;
    /// For a composite signal whose colour the low-pass would let through.
    std::optional<Fir> colour_band_;
    Fir record_filter_;
    Fir differentiator_;
    Fir band_;
    Fir playback_filter_;
    Kernels kernels_ = kernels();
};

} // namespace bp::tape
