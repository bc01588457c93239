#include "rf/spectrum.hpp"

#include "analogue/fourier.hpp"
#include "analogue/windows.hpp"

#include <cmath>
#include <numbers>

namespace bp::rf {

std::array<float, Emission::bins> spectrum_of(const Frame& signal) {
    constexpr int bins = Emission::bins;
    constexpr int stretches = 160;
    static const std::vector<float> window =
        analogue::cosine_window(analogue::flat_top, bins, 1.0 / Radio::unit);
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
