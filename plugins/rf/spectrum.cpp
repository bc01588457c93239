#include "rf/spectrum.hpp"

#include "analogue/fourier.hpp"

#include <cmath>
#include <numbers>

namespace bp::rf {
namespace {

constexpr int bins = Emission::bins;

/// A flat-top window, so that a carrier reads true between two bins.
std::array<float, bins> flat_top() {
    constexpr std::array terms{0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368};
    std::array<float, bins> window{};
    for (int n = 0; n < bins; ++n) {
        double sum = 0;
        for (int term = 0; term < std::ssize(terms); ++term) {
            sum += terms.at(term) * std::cos(2 * std::numbers::pi * term * n / bins);
        }
        window.at(n) = static_cast<float>(sum / (terms[0] * bins * Radio::unit));
    }
    return window;
}

} // namespace

std::array<float, bins> spectrum_of(const Frame& signal) {
    constexpr int stretches = 160;
    static const std::array<float, bins> window = flat_top();
    const auto real = signal.plane<std::int16_t>(0).row(0);
    const auto imaginary = signal.plane<std::int16_t>(1).row(0);
    analogue::Fourier fourier(bins);
    const analogue::Fourier::Values input = fourier.input();
    std::vector<double> sums(bins);
    for (int stretch = 0; stretch < stretches; ++stretch) {
        // Steps of the golden ratio never fall in with the lines.
        const double place = std::fmod(stretch * std::numbers::phi, 1);
        const auto first =
            static_cast<std::size_t>(place * static_cast<double>(real.size() - bins));
        for (std::size_t n = 0; n < bins; ++n) {
            input[n] = {window[n] * static_cast<float>(real[first + n]),
                        window[n] * static_cast<float>(imaginary[first + n])};
        }
        fourier.add_power_to(sums);
    }
    std::array<float, bins> power{};
    for (int bin = 0; bin < bins; ++bin) {
        power.at(bin) = static_cast<float>(sums[(bin + (bins / 2)) % bins] / stretches);
    }
    return power;
}

} // namespace bp::rf
