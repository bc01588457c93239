// Filters a complex signal by overlapping transforms.
#pragma once

#include "analogue/fourier.hpp"
#include "rf/kernels.hpp"

#include <backporch/call.hpp>

#include <algorithm>
#include <functional>
#include <vector>

namespace bp::rf {

/// A block gives `hop` samples, and reads `lead` more on each side.
namespace block {
inline constexpr int size = 2048;
inline constexpr int lead = 192;
inline constexpr int hop = size - (2 * lead);
/// The filter leaves so many more samples true on each side, for a short one after it.
inline constexpr int spare = 10;
} // namespace block

/// A filter without delay, whose two sidebands may differ.
class Passband {
public:
    /// `response` takes MHz, on both sides of 0. Corners are rounded over some 0.1 MHz.
    Passband(const std::function<double(double)>& response, double samples_per_us);

    [[nodiscard]] double gain_at_carrier() const { return gains_[0] * double{block::size}; }
    /// For the real and the imaginary part of each bin.
    [[nodiscard]] const std::vector<float>& gains() const { return gains_; }

private:
    std::vector<float> gains_;
};

/// For one thread.
class BlockFilter {
public:
    /// The result has `oversampling` samples for each one of the input.
    explicit BlockFilter(const Passband& passband, int oversampling = 1);

    [[nodiscard]] analogue::Fourier::Values input() { return forward_.input(); }
    /// The whole block, leads included. It lasts until the next.
    analogue::Fourier::Values run();

private:
    const Passband& passband_;
    analogue::Fourier forward_{block::size};
    analogue::Fourier inverse_;
    Kernels kernels_ = kernels();
};

inline float* parts_of(analogue::Fourier::Values values) {
    return reinterpret_cast<float*>(values.data());
}

/// Shares some samples among the workers. Each calls `make` for a function, and gives that the
/// first sample and the length of one hop after another.
template <typename Make> void in_hops(const Call& call, int samples, const Make& make) {
    constexpr int shares = 8;
    const int hops = (samples + block::hop - 1) / block::hop;
    call.parallel_for(shares, [&](int share) {
        auto work = make();
        for (int hop = share * hops / shares; hop < (share + 1) * hops / shares; ++hop) {
            work(hop * block::hop, std::min(block::hop, samples - (hop * block::hop)));
        }
    });
}

} // namespace bp::rf
