#include "rf/block_filter.hpp"

#include "analogue/filters.hpp"

namespace bp::rf {

using analogue::Fourier;

Passband::Passband(const std::function<double(double)>& response, double samples_per_us) {
    const auto signed_place = [](int index) {
        return index < block::size / 2 ? index : index - block::size;
    };
    Fourier inverse(block::size, Fourier::Direction::inverse);
    for (int bin = 0; bin < block::size; ++bin) {
        inverse.input()[bin] =
            static_cast<float>(response(signed_place(bin) * samples_per_us / block::size));
    }
    // With an impulse that ends within the lead, the joins of the blocks leave no trace.
    constexpr int reach = block::lead - block::spare;
    const Fourier::Values impulse = inverse.transform();
    Fourier forward(block::size);
    for (int tap = 0; tap < block::size; ++tap) {
        const double window = analogue::roll_off(std::abs(signed_place(tap)), 0.4 * reach, reach);
        forward.input()[tap] =
            impulse[tap] * static_cast<float>(window / block::size / block::size);
    }
    for (const std::complex<float> gain : forward.transform()) {
        gains_.insert(gains_.end(), 2, gain.real());
    }
}

BlockFilter::BlockFilter(const Passband& passband, int oversampling)
    : passband_(passband), inverse_(oversampling * block::size, Fourier::Direction::inverse) {}

Fourier::Values BlockFilter::run() {
    const Fourier::Values spectrum = forward_.transform();
    const float* const gains = passband_.gains().data();
    constexpr int half = block::size / 2;
    kernels_.weigh(parts_of(spectrum), gains, block::size, parts_of(inverse_.input()));
    kernels_.weigh(parts_of(spectrum.last(half)), gains + block::size, block::size,
                   parts_of(inverse_.input().last(half)));
    return inverse_.transform();
}

} // namespace bp::rf
