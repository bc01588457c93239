#include "analogue/system.hpp"

#include <fmt/core.h>

#include <numbers>

namespace bp::analogue {
namespace {

constexpr Rational line_rate_525{4'500'000, 286};
constexpr Rational ntsc_subcarrier = line_rate_525 * Rational(455, 2);
constexpr Rational pal_subcarrier{17'734'475, 4};
constexpr Rational secam_quarter_rate{17'734'375, 4};

constexpr Levels levels_625;
constexpr Levels levels_japan{40 * millivolts_per_ire, 0, 100 * millivolts_per_ire};
constexpr Levels levels_525{levels_japan.sync, setup_millivolts, levels_japan.white};

constexpr Burst burst_525{5.31, 9, 40 * millivolts_per_ire};
constexpr Burst burst_625{5.64, 10, 300};

// clang-format off
constexpr std::array table{
    System{"ntsc", "NTSC", &scanning_525, Colour::ntsc, ntsc_subcarrier,
           910 * 525, 33 / 90.0, 2, levels_525, burst_525, 758},
    System{"ntsc-j", "NTSC-J", &scanning_525, Colour::ntsc, ntsc_subcarrier,
           910 * 525, 33 / 90.0, 2, levels_japan, burst_525, 758},
    // No standard defines it. Its burst lasts as long as that of NTSC.
    System{"ntsc-4.43", "NTSC-4.43", &scanning_525, Colour::ntsc, pal_subcarrier,
           1128 * 525, 0, 1, levels_525, {5.31, 11, burst_525.millivolts}, 940},
    System{"pal", "PAL", &scanning_625, Colour::pal, pal_subcarrier,
           709'379, -0.5, 4, levels_625, burst_625, 928},
    System{"pal-m", "PAL-M", &scanning_525, Colour::pal, line_rate_525 * Rational(909, 4),
           909 * 525, -0.5, 4, levels_525, burst_525, 758},
    System{"pal-n", "PAL-N", &scanning_625, Colour::pal, {14'328'225, 4},
           573'129, -0.5, 4, levels_625, {5.6, 9, 300}, 750},
    System{"secam", "SECAM", &scanning_625, Colour::secam, secam_quarter_rate,
           1135 * 625, 0, 2, levels_625, {}, 928},
    System{"secam-v", "SECAM-V", &scanning_625, Colour::secam, secam_quarter_rate,
           1135 * 625, 0, 2, levels_625, {}, 928, Extra::bottles},
    System{"palplus", "PALplus", &scanning_625, Colour::pal, pal_subcarrier,
           709'379, -0.5, 4, levels_625, burst_625, 928, Extra::helper},
};
// clang-format on

/// The lines of each field that have a burst, in even and in odd frames.
using BurstLines = std::array<std::array<Lines, 2>, 2>;
constexpr BurstLines ntsc_bursts{{{{{10, 263}, {273, 525}}}, {{{10, 263}, {273, 525}}}}};
constexpr BurstLines pal_bursts{{{{{7, 309}, {319, 621}}}, {{{6, 310}, {320, 622}}}}};
constexpr BurstLines pal_m_bursts{{{{{12, 262}, {274, 524}}}, {{{11, 261}, {273, 525}}}}};

double fraction_of(Rational cycles) {
    return (cycles - cycles.floor()).to_double();
}

} // namespace

int System::first_sample(int line) const {
    const int fields_before = line > scanning->lines ? 2 : scanning->field_of(line);
    return ((line - 1) * row_samples()) + (fields_before * (frame_samples % scanning->lines) / 2);
}

double System::phase_at(std::int64_t frame, int line) const {
    const Rational a_frame = subcarrier / scanning->rate;
    const double a_line = a_frame.to_double() / scanning->lines;
    const double cycles = fraction_of(a_frame * (frame % a_frame.den())) + (a_line * (line - 1));
    return 2 * std::numbers::pi * (cycles - std::floor(cycles));
}

int System::v_sign(std::int64_t frame, int line) const {
    // The standards number PAL-M from its first broad pulse, which is line 4 here.
    const int renumbering = scanning->lines == 525 ? 3 : 0;
    return colour != Colour::pal || (frame + line + renumbering) % 2 == 1 ? 1 : -1;
}

bool System::has_burst(std::int64_t frame, int line) const {
    const BurstLines& of_pal = scanning->lines == 525 ? pal_m_bursts : pal_bursts;
    const auto& fields = (colour == Colour::pal ? of_pal : ntsc_bursts).at(frame % 2);
    return colour != Colour::secam && (fields[0].contains(line) || fields[1].contains(line));
}

Phasor System::burst_direction() const {
    return std::polar(1.0, std::numbers::pi * (colour == Colour::pal ? 0.75 : 1));
}

double System::u_per_cb() const {
    return 1.772 * (scanning->lines == 525 ? 0.492111 : 0.493);
}

double System::v_per_cr() const {
    return 1.402 * (scanning->lines == 525 ? 0.877283 : 0.877);
}

CompositeFormat System::format(int runs) const {
    return {name, sample_rate(), frame_samples, runs, sequence_frames};
}

Levels System::levels_for(const CompositeFacts& facts) const {
    if (facts.setup_origin == Origin::assumed || scanning->lines == 625) {
        return levels;
    }
    return facts.has_setup != 0 ? levels_525 : levels_japan;
}

std::span<const System> systems() {
    return table;
}

const System& system_named(std::string_view name) {
    const auto* const found = std::ranges::find(table, name, &System::name);
    if (found == table.end()) {
        throw Refusal(fmt::format("the colour system '{}' is not known", name));
    }
    return *found;
}

const System& usual_system(const Scanning& scanning) {
    return system_named(scanning.lines == 625 ? "pal" : "ntsc");
}

bool are_akin(const System& one, const System& other) {
    return one.frame_samples == other.frame_samples && one.colour == other.colour;
}

} // namespace bp::analogue
