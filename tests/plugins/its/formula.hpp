// Composite signals with test lines, made and spoilt by formula. The numbers are those of ITU-T
// J.63, and nothing of the code under test has a part in it.
#pragma once

#include <array>
#include <complex>
#include <string>

namespace bp::test {

/// In millivolts.
constexpr double ire = 1000 / 140.0;

struct Formula {
    int lines = 625;
    /// 0 is four times the subcarrier.
    double rate_mhz = 0;
    int frames = 2;
    /// In the first field; the others follow.
    int first_line = 17;
    bool has_g1 = false;
    double chroma_end_us = 60;
    double subcarrier_error_hz = 0;

    double gain = 1;
    double offset_mv = 0;
    /// Of all elements, and then of the staircase alone and of the chroma bars alone.
    double shift_us = 0;
    double staircase_shift_us = 0;
    double chroma_shift_us = 0;
    /// At white, in proportion to luma.
    double diff_gain = 0;
    double diff_phase_deg = 0;
    /// Luma becomes y + curve x y (1 - y).
    double curve = 0;
    double chroma_gain = 1;
    double chroma_delay_us = 0;
    /// Of the largest chroma step.
    double top_step_gain = 1;
    double top_step_deg = 0;
    double top_step_lift_mv = 0;
    double pulse_gain = 1;
    /// Over the bar, from a microsecond after its start to one before its end.
    double tilt = 0;
    std::array<double, 6> packet_gains{1, 1, 1, 1, 1, 1};
    double packet_tuning = 1;
    double echo = 0;
    double echo_us = 0;
    /// Flat noise, against the standard's white from 10 kHz to 5 MHz. 0 is none.
    double snr_db = 0;
    unsigned seed = 1;

    [[nodiscard]] double white() const { return lines == 625 ? 700 : 1e5 / 140; }
    [[nodiscard]] double line_us() const { return lines == 625 ? 64 : 286 / 4.5; }
    [[nodiscard]] double subcarrier_mhz() const { return lines == 625 ? 4.43361875 : 315.0 / 88; }

    struct Point {
        double luma = 0;
        /// The peak, as U + jV.
        std::complex<double> chroma;
    };
    /// In millivolts, of a line's active part.
    [[nodiscard]] Point at(int line, double us) const;

    /// As a .cvbs file.
    void write(const std::string& path) const;
};

} // namespace bp::test
