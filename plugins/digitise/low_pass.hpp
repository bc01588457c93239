// The classic low-pass responses, each with its cutoff at a frequency of 1.
#pragma once

#include <complex>
#include <functional>

namespace bp::digitise {

struct LowPass {
    /// It is 1 at 0 Hz, where it has no delay.
    std::function<std::complex<double>(double frequency)> response;
    /// The cycles of the cutoff in which an impulse dies away.
    double reach = 0;
};

/// 6 dB down at the cutoff. The slope reaches `roll_off` of it to each side.
LowPass raised_cosine(double roll_off);

// 3 dB down at the cutoff.
LowPass gaussian();
LowPass butterworth(int order);
LowPass bessel(int order);

// Within the ripple up to the cutoff.
LowPass chebyshev(int order, double ripple_db);
LowPass elliptic(int order, double ripple_db, double stop_db);

} // namespace bp::digitise
