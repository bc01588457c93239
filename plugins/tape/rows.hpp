// What the paths of luma and colour share.
#pragma once

#include "analogue/filters.hpp"

#include <array>

namespace bp::tape {

using analogue::Fir;
using analogue::Row;

/// White noise, whose samples depend only on their places in the frame.
struct Noise {
    std::uint32_t seed = 0;
    float rms = 0;

    /// With an RMS of 1.
    void draw(int first, std::span<float> out) const {
        analogue::kernels().noise(seed + static_cast<std::uint32_t>(first),
                                  static_cast<int>(out.size()), out.data());
    }
};

/// `out` is none of the rows.
template <std::size_t Count>
void mix(const std::array<const float*, Count>& rows, const std::array<float, Count>& weights,
         std::span<float> out) {
    analogue::kernels().mix(rows.data(), weights.data(), Count, static_cast<int>(out.size()),
                            out.data());
}

} // namespace bp::tape
