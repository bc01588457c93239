// Windows for spectra, each a sum of cosines.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <vector>

namespace bp::analogue {

inline constexpr std::array hann{0.5, -0.5};
/// Its side lobes are 92 dB down.
inline constexpr std::array blackman_harris{0.35875, -0.48829, 0.14128, -0.01168};
/// A carrier reads true between two bins.
inline constexpr std::array flat_top{0.21557895, -0.41663158, 0.277263158, -0.083578947,
                                     0.006947368};

/// The weights add up to `total`.
inline std::vector<float> cosine_window(std::span<const double> terms, int size, double total = 1) {
    std::vector<float> window(size);
    for (int x = 0; x < size; ++x) {
        double weight = 0;
        for (int term = 0; term < std::ssize(terms); ++term) {
            weight += terms[term] * std::cos(2 * std::numbers::pi * term * (x + 0.5) / size);
        }
        window[x] = static_cast<float>(weight);
    }
    const double scale = total / std::accumulate(window.begin(), window.end(), 0.0);
    for (float& weight : window) {
        weight = static_cast<float>(weight * scale);
    }
    return window;
}

} // namespace bp::analogue
