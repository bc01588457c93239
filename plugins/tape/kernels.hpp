// The inner loops of frequency modulation. Rows need no alignment.
#pragma once

#include <array>
#include <cstdint>

namespace bp::tape {

struct Kernels {
    /// The points of the unit circle at those phases, of which 2^32 make a turn.
    void (*phasors)(const std::uint32_t* phases, int count, float* real, float* imaginary);
    /// How far each point has turned since the one before, from -0.5 to 0.5 turns, whatever their
    /// sizes. It reads one point before the first.
    void (*discriminate)(const float* real, const float* imaginary, int count, float* turns);
};

/// The fastest that this processor runs.
Kernels kernels();
/// Plain loops, which define the results.
Kernels reference_kernels();

/// Of an odd polynomial, from the highest power down.
using OddTerms = std::array<float, 5>;
/// Taylor's series, within 4e-6 up to a right angle.
inline constexpr OddTerms sine_terms{1 / 362880.0F, -1 / 5040.0F, 1 / 120.0F, -1 / 6.0F, 1};
/// Abramowitz and Stegun 4.4.47, within 1.2e-5 up to 1.
inline constexpr OddTerms arctangent_terms{0.0208351F, -0.085133F, 0.180141F, -0.3302995F,
                                           0.999866F};

inline constexpr std::uint32_t quarter_turn = 1U << 30;
inline constexpr float half_turn_radians = 3.1415927F;
inline constexpr float radians_per_step = half_turn_radians / 0x1p31F;
inline constexpr float turns_per_radian = 0.5F / half_turn_radians;
/// It stands for a size of 0, by which nothing can be divided.
inline constexpr float least_size = 1e-30F;

} // namespace bp::tape
