// Wide-screen signalling on line 23 (ETSI EN 300 294).
#pragma once

#include "analogue/sync.hpp"

namespace bp::analogue::wss {

inline constexpr int line = 23;

/// Bit 0 is sent first.
using Bits = std::uint16_t;
inline constexpr Bits centred_letterbox = 0b1011;
inline constexpr Bits film_mode = 1U << 4;
inline constexpr Bits colour_plus = 1U << 5;
inline constexpr Bits helper = 1U << 6;

inline constexpr Interval time{11.0, 38.4};

/// The level in millivolts at a time on the line.
double waveform(Bits bits, double microseconds);
/// Nothing unless the run-in, the start code and the parity are right.
std::optional<Bits> read(const Run& luma, const Sync& sync);

} // namespace bp::analogue::wss
