// Making composite signals, and measuring them with no help from the code under test.
#pragma once

#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <complex>
#include <numbers>

namespace bp::test {

using std::numbers::pi;
using Triple = std::array<double, 3>;

/// From SMPTE 170M, ITU-R BT.470 and BT.1700, and the description of a .cvbs file.
struct Norm {
    const char* name;
    int lines;
    double subcarrier_hz;
    int frame_samples;
    /// The place of line 1's 0H.
    double origin;
    double sync_mv;
    double black_mv;
    double white_mv;
    double burst_mv;
    double burst_start_us;
    double burst_cycles;

    [[nodiscard]] double line_us() const { return lines == 625 ? 64 : 286 / 4.5; }
    [[nodiscard]] double per_us() const { return frame_samples / (lines * line_us()); }
    [[nodiscard]] bool is(std::string_view family) const {
        return std::string_view(name).starts_with(family);
    }
    friend std::ostream& operator<<(std::ostream& out, const Norm& norm) {
        return out << norm.name;
    }
};

inline constexpr double ire = 1000 / 140.0;
inline constexpr std::array norms{
    Norm{"ntsc", 525, 315e6 / 88, 477'750, 33 / 90.0, 40 * ire, 7.5 * ire, 100 * ire, 40 * ire, 5.3,
         9},
    Norm{"ntsc-j", 525, 315e6 / 88, 477'750, 33 / 90.0, 40 * ire, 0, 100 * ire, 40 * ire, 5.3, 9},
    Norm{"ntsc-4.43", 525, 4'433'618.75, 1128 * 525, 0, 40 * ire, 7.5 * ire, 100 * ire, 40 * ire,
         5.3, 11},
    Norm{"pal", 625, 4'433'618.75, 709'379, -0.5, 300, 0, 700, 300, 5.6, 10},
    Norm{"pal-m", 525, 909 / 4.0 * 4.5e6 / 286, 909 * 525, -0.5, 40 * ire, 7.5 * ire, 100 * ire,
         40 * ire, 5.3, 9},
    Norm{"pal-n", 625, 3'582'056.25, 573'129, -0.5, 300, 0, 700, 300, 5.6, 9},
    Norm{"palplus", 625, 4'433'618.75, 709'379, -0.5, 300, 0, 700, 300, 5.6, 10},
    Norm{"secam", 625, 0, 1135 * 625, 0, 300, 0, 700, 0, 0, 0},
    Norm{"secam-v", 625, 0, 1135 * 625, 0, 300, 0, 700, 0, 0, 0}};

const Norm& norm_of(std::string_view name);
/// For the names of parameterised tests.
std::string name_of_norm(const testing::TestParamInfo<Norm>& info);

/// One frame of a signal in millivolts. Times count from a line's 0H.
class Trace {
public:
    Trace(const Chain& chain, const Norm& norm, int frame = 0, int run = 0);

    /// By a windowed sinc.
    [[nodiscard]] double at(int line, double us) const;
    /// These fit a level and a sine to the samples, by least squares.
    [[nodiscard]] double level(int line, double from, double to) const;
    /// U + jV, peak to peak, against a subcarrier that starts at line 1 of frame 0.
    [[nodiscard]] std::complex<double> chroma(int line, double from, double to) const;
    struct Tone {
        double khz;
        double millivolts;
    };
    /// The sine from 3.8 to 4.9 MHz that fits best.
    [[nodiscard]] Tone tone(int line, double from, double to) const;
    /// When it first passes a level.
    [[nodiscard]] double crossing(int line, double from, double to, double millivolts) const;

    struct Fit {
        double level;
        std::complex<double> sine;
        double error;
    };
    [[nodiscard]] Fit fit(int line, double from, double to, double hertz) const;

    std::vector<double> samples;

private:
    [[nodiscard]] double place_of(int line, double us) const;

    Norm norm_;
    int frame_;
};

double degrees_of(std::complex<double> phasor);

/// 16-bit 4:4:4 pictures from levels: luma from 0 to 1, Cb and Cr from -0.5 to 0.5.
Chain painted(int lines, int frames,
              const std::function<Triple(std::int64_t frame, int x, int y)>& colour,
              int width = 720);
Chain flat(int lines, const Triple& colour, int frames = 1);
/// Of R'G'B' by ITU-R BT.601.
Triple colour_of(double red, double green, double blue);
/// 100/0/75/0, each 90 samples wide.
Chain bars(int lines, int frames = 1);
Chain encoded(const Chain& pictures, const Norm& norm, const std::string& more = "");

/// The mean Y, Cb and Cr in codes of 8 bits, around a column of 720 and over some rows.
Triple codes_at(const Chain& pictures, int frame, int column, int first_row = 100, int rows = 100,
                int row_step = 1);
/// The largest error in codes at the centres of `count` bars, which start with white if there are
/// eight and with grey if seven.
double bar_error(const Chain& pictures, int frame = 0, int count = 8);

/// Samples as a .cvbs file holds them.
std::vector<std::int16_t> codes_in(const std::string& bytes);

} // namespace bp::test
