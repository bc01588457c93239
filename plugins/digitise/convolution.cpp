#include "digitise/convolution.hpp"

#include "analogue/filters.hpp"

#include <algorithm>
#include <bit>

namespace bp::digitise {
namespace {

using analogue::Fourier;

double reach_of(const LowPass& shape, double cutoff) {
    // A response that is not over by half the sampling rate breaks off there, and so rings on.
    constexpr double least = 64;
    return std::max(std::ceil(shape.reach / cutoff), least);
}

} // namespace

bool Convolution::is_possible(const LowPass& shape, double cutoff, int piece_size) {
    return (piece_size / 2.0) + 1 + (2 * reach_of(shape, cutoff)) <= Fourier::largest;
}

Convolution::Convolution(const LowPass& shape, double cutoff, int piece_size)
    : half_((piece_size + 1) / 2), reach_(static_cast<int>(reach_of(shape, cutoff))),
      size_(static_cast<int>(std::bit_ceil<unsigned>(half_ + (2 * reach_)))) {
    Fourier back(size_, Fourier::Direction::inverse);
    for (int bin = 0; 2 * bin <= size_; ++bin) {
        const std::complex<float> gain(shape.response(bin / cutoff / size_));
        back.input()[bin] = gain;
        back.input()[(size_ - bin) % size_] = std::conj(gain);
    }
    const Fourier::Values impulse = back.transform();

    // The impulse is faded out at the reach, and delayed by as much.
    Fourier forward(size_);
    double sum = 0;
    for (int time = -reach_; time <= reach_; ++time) {
        const double tap = impulse[(time + size_) % size_].real() *
                           analogue::roll_off(std::abs(time), 0.6 * reach_, reach_ + 1);
        forward.input()[(time - reach_ + size_) % size_] = static_cast<float>(tap);
        sum += tap;
    }
    const auto scale = static_cast<float>(1 / (sum * size_));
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
