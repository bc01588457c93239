#include "digitise/convolution.hpp"

#include "analogue/filters.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace bp::digitise {
namespace {

using analogue::Fourier;

double reach_of(const LowPass& shape, double cutoff) {
    // A response that is not over by half the sampling rate breaks off there, and so rings on.
    constexpr double least = 64;
    return std::max(std::ceil(shape.reach / cutoff), least);
}

/// From `reach` before the impulse to as much after it, where it has been faded out.
std::vector<double> taps_of(const LowPass& shape, double cutoff, int reach) {
    const auto size = static_cast<int>(std::bit_ceil<unsigned>((2 * reach) + 1));
    Fourier back(size, Fourier::Direction::inverse);
    for (int bin = 0; 2 * bin <= size; ++bin) {
        const std::complex<float> gain(shape.response(bin / cutoff / size));
        back.input()[bin] = gain;
        back.input()[(size - bin) % size] = std::conj(gain);
    }
    const Fourier::Values impulse = back.transform();
    std::vector<double> taps;
    taps.reserve(size);
    for (int time = -reach; time <= reach; ++time) {
        taps.push_back(impulse[(time + size) % size].real() *
                       analogue::roll_off(std::abs(time), 0.6 * reach, reach + 1));
    }
    return taps;
}

} // namespace

bool Convolution::is_possible(const LowPass& shape, double cutoff, int piece_size) {
    return (piece_size / 2.0) + 1 + (2 * reach_of(shape, cutoff)) <= Fourier::largest;
}

Convolution::Convolution(const LowPass& shape, double cutoff, int piece_size, bool is_level_beyond)
    : half_((piece_size + 1) / 2), reach_(static_cast<int>(reach_of(shape, cutoff))) {
    const std::vector<double> taps = taps_of(shape, cutoff, reach_);
    int time = -reach_;
    if (is_level_beyond) {
        reach_ = std::min(reach_, piece_size);
    }
    size_ = static_cast<int>(std::bit_ceil<unsigned>(std::max(half_ + (2 * reach_), 64)));
    Fourier forward(size_);
    for (const double tap : taps) {
        // The input starts early by the reach.
        const int delay = std::clamp(time++, -reach_, reach_) - reach_;
        forward.input()[(delay + size_) % size_] += static_cast<float>(tap);
    }
    const auto scale = static_cast<float>(1 / (std::reduce(taps.begin(), taps.end()) * size_));
    gains_.reserve(size_);
    for (const std::complex<float> gain : forward.transform()) {
        gains_.push_back(gain * scale);
    }
}

Convolution::Worker::Worker(const Convolution& filter)
    : filter_(filter), input_(2 * static_cast<std::size_t>(filter.half_ + filter.reach_)),
      forward_(filter.size_), back_(filter.size_, Fourier::Direction::inverse) {}

void Convolution::Worker::run(std::span<float> out) {
    const auto half = static_cast<std::size_t>(filter_.half_);
    const Fourier::Values pairs = forward_.input();
    for (std::size_t x = 0; x < input_.size() - half; ++x) {
        pairs[x] = {input_[x], input_[half + x]};
    }
    const Fourier::Values spectrum = forward_.transform();
    const Fourier::Values product = back_.input();
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        // Written out, since the library's product looks for infinities and is slow.
        const std::complex<float>& value = spectrum[bin];
        const std::complex<float>& gain = filter_.gains_[bin];
        product[bin] = {(value.real() * gain.real()) - (value.imag() * gain.imag()),
                        (value.real() * gain.imag()) + (value.imag() * gain.real())};
    }
    const Fourier::Values result = back_.transform();
    for (std::size_t x = 0; x < std::min(half, out.size()); ++x) {
        out[x] = result[x].real();
    }
    for (std::size_t x = half; x < out.size(); ++x) {
        out[x] = result[x - half].imag();
    }
}

} // namespace bp::digitise
