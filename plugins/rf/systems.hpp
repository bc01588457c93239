// The systems of transmission (ITU-R BT.470 and BT.1701, GOST 7845). Frequencies are in MHz from
// the vision carrier, and levels are parts of its peak.
#pragma once

#include "analogue/system.hpp"

#include <cstdint>
#include <string_view>

namespace bp::rf {

enum class Polarity { negative, positive };

inline constexpr double lower_edge_mhz = -1.25;

struct System {
    std::string_view name;
    std::string_view title;
    int lines = 0;
    double channel_mhz = 0;
    double video_mhz = 0;
    double vestige_mhz = 0;
    std::int64_t sound_hz = 0;
    Polarity polarity = Polarity::negative;
    /// From sync to white.
    double depth = 0;
    /// The power of peak vision over that of sound.
    double sound_db = 0;
    /// 0 where the sound is AM.
    double deviation_hz = 0;
    double emphasis_us = 0;
    /// The colour system that it mostly carried.
    std::string_view colour;

    [[nodiscard]] double sound_mhz() const { return static_cast<double>(sound_hz) / 1e6; }
    [[nodiscard]] bool has_fm() const { return deviation_hz > 0; }
};

inline constexpr const char* system_choices = "auto|b|g|d|k|i|l|m|n";

/// Throws a Refusal.
const System& system_named(std::string_view name);
const System& usual_system(const analogue::System& colour);

/// The carrier is at `blanking` + `per_millivolt` x the composite signal.
struct Modulation {
    Modulation(Polarity polarity, double depth, const analogue::Levels& levels);

    double per_millivolt;
    double blanking;
};

/// The gain of the transmitter's sideband filter.
double sent_response(const System& system, double vestige_mhz, double mhz);

/// How a receiver is set.
struct Tuning {
    const System* system = nullptr;
    double mistune_mhz = 0;
    bool has_slope = true;
    bool has_trap = true;

    /// The gain before the detector, which is 1 in the middle of the band.
    [[nodiscard]] double response(double mhz) const;
};

} // namespace bp::rf
