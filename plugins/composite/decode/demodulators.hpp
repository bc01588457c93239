// The ways of getting Cb and Cr off the subcarrier. Each demodulator serves one frame and one
// thread.
#pragma once

#include "analogue/burst.hpp"
#include "analogue/secam.hpp"
#include "composite/decode/canvas.hpp"

#include <memory>

namespace bp::composite {

class Demodulator {
public:
    Demodulator() = default;
    Demodulator(const Demodulator&) = delete;
    Demodulator& operator=(const Demodulator&) = delete;
    virtual ~Demodulator() = default;

    /// Fills both rows, at the signal's rate. Twice the subcarrier may be left in them.
    virtual void demodulate(int line, const Row& chroma, Row& cb, Row& cr) = 0;
};

/// `span` is the millivolts from black to white, as chroma has them.
std::unique_ptr<Demodulator> quadrature_demodulator(const System& system,
                                                    const Subcarrier& subcarrier, double span);

/// It reads the run for itself. A line gives twice its own component, and none of the other.
std::unique_ptr<Demodulator> secam_demodulator(const System& system, const Run& run,
                                               const secam::Sequence& sequence, bool mends_edges);

} // namespace bp::composite
