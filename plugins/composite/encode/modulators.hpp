// The ways of putting colour on a subcarrier. Each modulator serves one frame and one thread.
#pragma once

#include "composite/encode/baseband.hpp"

#include <memory>

namespace bp::composite {

class Modulator {
public:
    Modulator() = default;
    Modulator(const Modulator&) = delete;
    Modulator& operator=(const Modulator&) = delete;
    virtual ~Modulator() = default;

    /// Makes the line's chroma, and uses up its Cb and Cr.
    virtual void modulate(Baseband& line) = 0;
};

/// NTSC and PAL, with their bursts.
class QuadratureModulator : public Modulator {
public:
    QuadratureModulator(const System& system, std::int64_t frame, double sch_degrees);

    void modulate(Baseband& line) override;

protected:
    /// Of the line that was modulated last.
    [[nodiscard]] const Row& sines() const { return sines_; }

private:
    const System& system_;
    std::int64_t frame_;
    double sch_;
    Row sines_;
    Row cosines_;
    Oscillator oscillator_;
};

std::unique_ptr<Modulator> secam_modulator(const System& system, std::int64_t frame);

} // namespace bp::composite
