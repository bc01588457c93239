// The colour systems (SMPTE 170M, ITU-R BT.470 and BT.1700), and their sampling at four times the
// subcarrier (SMPTE 244M, EBU Tech 3280). Levels are millivolts above blanking.
#pragma once

#include "analogue/line.hpp"
#include "analogue/scanning.hpp"

#include <backporch/composite.hpp>

#include <complex>
#include <span>

namespace bp::analogue {

/// U + jV. The signal is U sin(wt) + V cos(wt).
using Phasor = std::complex<double>;

enum class Colour { ntsc, pal, secam };
/// SECAM's identification in the field blanking, or the additions of PALplus.
enum class Extra { none, bottles, helper };

struct Levels {
    /// The depth of sync, as a positive number.
    double sync = 300;
    double black = 0;
    double white = 700;

    [[nodiscard]] constexpr double span() const { return white - black; }
};

inline constexpr double millivolts_per_ire = 1000 / 140.0;
inline constexpr double setup_millivolts = 7.5 * millivolts_per_ire;

inline constexpr double secam_bell_mhz = 4.286;

struct Burst {
    double start_us = 0;
    double cycles = 0;
    /// Peak to peak.
    double millivolts = 0;
};

struct System {
    std::string_view name;
    std::string_view title;
    const Scanning* scanning = nullptr;
    Colour colour = Colour::pal;
    /// In hertz. For SECAM, a quarter of the sampling rate.
    Rational subcarrier;
    int frame_samples = 0;
    /// Where 0H of line 1 lies among a frame's samples.
    double origin = 0;
    /// 1 if the subcarrier has no fixed relation to the lines.
    int sequence_frames = 1;
    Levels levels;
    Burst burst;
    /// A little more than the picture's. For NTSC and PAL they are the widths of ld-decode's tools.
    int picture_samples = 0;
    Extra extra = Extra::none;

    [[nodiscard]] Rational sample_rate() const { return scanning->rate * frame_samples; }
    [[nodiscard]] double samples_per_us() const {
        return frame_samples * scanning->rate.to_double() / 1e6;
    }
    [[nodiscard]] double line_samples() const { return 1.0 * frame_samples / scanning->lines; }
    [[nodiscard]] double subcarrier_mhz() const { return subcarrier.to_double() / 1e6; }
    /// The middle of the chroma band.
    [[nodiscard]] double colour_mhz() const {
        return colour == Colour::secam ? secam_bell_mhz : subcarrier_mhz();
    }
    /// Of its 0H, in samples.
    [[nodiscard]] double start_of(int line) const { return origin + ((line - 1) * line_samples()); }

    // A frame is cut into rows of whole samples, a line each. Where a line is not a whole number of
    // samples, the rows of a field keep one length and its last takes the rest.
    [[nodiscard]] int row_samples() const { return frame_samples / scanning->lines; }
    /// `line` may be the one after the last.
    [[nodiscard]] int first_sample(int line) const;
    [[nodiscard]] LineClock clock(int line) const {
        return {start_of(line) - first_sample(line), samples_per_us()};
    }

    // Frames count from colour field 1.
    /// wt at the line's 0H, with an SC/H of zero.
    [[nodiscard]] double phase_at(std::int64_t frame, int line) const;
    /// -1 where PAL inverts V.
    [[nodiscard]] int v_sign(std::int64_t frame, int line) const;
    [[nodiscard]] bool has_burst(std::int64_t frame, int line) const;

    /// Of length 1, before V is switched.
    [[nodiscard]] Phasor burst_direction() const;
    /// From Cb and Cr of -0.5 to 0.5, to U and V as parts of black to white.
    [[nodiscard]] double u_per_cb() const;
    [[nodiscard]] double v_per_cr() const;

    [[nodiscard]] CompositeFormat format(int runs) const;
    /// With or without set-up, as far as the stream knows.
    [[nodiscard]] Levels levels_for(const CompositeFacts& facts) const;
};

std::span<const System> systems();
inline constexpr const char* system_choices =
    "auto|ntsc|ntsc-j|ntsc-4.43|pal|pal-m|pal-n|secam|secam-v|palplus";

/// Throws a Refusal.
const System& system_named(std::string_view name);
/// PAL or NTSC.
const System& usual_system(const Scanning& scanning);
/// Whether a decoder of the one suits the other.
bool are_akin(const System& one, const System& other);

} // namespace bp::analogue
