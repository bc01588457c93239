#include "rf/systems.hpp"

#include "analogue/filters.hpp"

#include <backporch/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace bp::rf {
namespace {

using analogue::roll_off;

// Where the standards give a range for the depth or the sound's power, these lie within it.
// clang-format off
constexpr std::array table{
    System{"b", "B", 625, 7, 5,   0.75, 5'500'000, Polarity::negative, 0.9,   13, 50'000, 50, "pal"},
    System{"g", "G", 625, 8, 5,   0.75, 5'500'000, Polarity::negative, 0.9,   13, 50'000, 50, "pal"},
    System{"d", "D", 625, 8, 6,   0.75, 6'500'000, Polarity::negative, 0.85,  10, 50'000, 50, "secam"},
    System{"k", "K", 625, 8, 6,   0.75, 6'500'000, Polarity::negative, 0.85,  10, 50'000, 50, "secam"},
    System{"i", "I", 625, 8, 5.5, 1.25, 5'999'600, Polarity::negative, 0.8,   10, 50'000, 50, "pal"},
    System{"l", "L", 625, 8, 6,   1.25, 6'500'000, Polarity::positive, 1,     10, 0,      0,  "secam"},
    System{"m", "M", 525, 6, 4.2, 0.75, 4'500'000, Polarity::negative, 0.875, 10, 25'000, 75, "ntsc"},
    System{"n", "N", 625, 6, 4.2, 0.75, 4'500'000, Polarity::negative, 0.875, 10, 25'000, 75, "pal-n"},
};
// clang-format on

/// The width of a filter's side, where nothing asks for a steeper one.
constexpr double skirt_mhz = 0.5;

/// Ends the video band short of the sound carrier and its sidebands.
double below_sound(const System& system, double mhz) {
    return roll_off(mhz, system.video_mhz, system.sound_mhz() - 0.1);
}

} // namespace

const System& system_named(std::string_view name) {
    const auto* const found = std::ranges::find(table, name, &System::name);
    if (found == table.end()) {
        throw Refusal(fmt::format("the system of transmission '{}' is not known", name));
    }
    return *found;
}

const System& usual_system(const analogue::System& colour) {
    if (colour.scanning->lines == 525) {
        return system_named("m");
    }
    if (colour.colour == analogue::Colour::secam) {
        return system_named("d");
    }
    return system_named(colour.name == "pal-n" ? "n" : "g");
}

Modulation::Modulation(Polarity polarity, double depth, const analogue::Levels& levels)
    : per_millivolt((polarity == Polarity::negative ? -depth : depth) /
                    (levels.sync + levels.white)),
      blanking(1 +
               (per_millivolt * (polarity == Polarity::negative ? levels.sync : -levels.white))) {}

double sent_response(const System& system, double vestige_mhz, double mhz) {
    return roll_off(-mhz, vestige_mhz, vestige_mhz + skirt_mhz) *
           below_sound(system, std::abs(mhz));
}

double Tuning::response(double mhz) const {
    const double offset = mhz - mistune_mhz;
    const double vestige = system->vestige_mhz;
    const double lower = has_slope ? std::clamp((offset + vestige) / (2 * vestige), 0.0, 1.0)
                                   : roll_off(-offset, vestige, vestige + skirt_mhz);
    const double top = system->sound_mhz() + 0.25;
    return lower *
           (has_trap ? below_sound(*system, offset) : roll_off(offset, top, top + skirt_mhz));
}

} // namespace bp::rf
