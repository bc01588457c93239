#include "formula.hpp"

#include "support/files.hpp"

#include <algorithm>
#include <numbers>
#include <random>
#include <vector>

namespace bp::test {
namespace {

using std::numbers::pi;
using Phasor = std::complex<double>;

/// `rise` is from 10% to 90%.
double step(double us, double rise) {
    const double x = us / rise * 0.964;
    return std::abs(x) >= 1 ? (x > 0 ? 1 : 0) : 0.5 + (x / 2) + (std::sin(pi * x) / (2 * pi));
}

double gate(double us, double from, double to, double rise) {
    return step(us - from, rise) - step(us - to, rise);
}

double hump(double us, double width) {
    return std::abs(us) < width ? std::pow(std::cos(pi * us / (2 * width)), 2) : 0;
}

Phasor turned(double degrees) {
    return std::polar(1.0, degrees * pi / 180);
}

struct Packets {
    std::array<double, 6> starts;
    std::array<double, 6> mhz;
    std::array<int, 6> cycles;
};

double packets_at(const Formula& f, const Packets& packets, double us) {
    double sum = 0;
    for (std::size_t index = 0; index < 6; ++index) {
        const double cycles =
            (us - packets.starts.at(index)) * packets.mhz.at(index) * f.packet_tuning;
        if (cycles > 0 && cycles < packets.cycles.at(index)) {
            sum += f.packet_gains.at(index) * std::sin(2 * pi * cycles);
        }
    }
    return sum;
}

double bar_at(const Formula& f, double us, double from, double to, double rise) {
    return gate(us, from, to, rise) * (1 + (f.tilt * (us - ((from + to) / 2)) / (to - from - 2)));
}

/// `signal` is 0 to 3, for lines 17, 18, 330 and 331.
double luma_625(const Formula& f, int signal, double us) {
    if (signal == 1) {
        constexpr Packets packets{
            {24, 30, 36, 42, 48, 54}, {0.5, 1, 2, 4, 4.8, 5.8}, {2, 5, 11, 22, 26, 32}};
        return (350 * gate(us, 12, 62, 0.193)) +
               (210 *
                (gate(us, 12, 16, 0.193) - gate(us, 16, 20, 0.193) + packets_at(f, packets, us)));
    }
    if (signal == 3) {
        return (350 * gate(us, 12, 62, 0.193)) +
               (f.top_step_lift_mv * gate(us - f.chroma_shift_us, 22, 28, 1));
    }
    double sum = 700 * (bar_at(f, us, 12, 22, 0.193) + (f.pulse_gain * hump(us - 26, 0.2)));
    sum += signal == 0 ? 350 * hump(us - 32, 2) : 0;
    for (const double riser : {40, 44, 48, 52, 56}) {
        sum += 140 * gate(us - f.staircase_shift_us, riser, 62, 0.218);
    }
    return sum;
}

Phasor chroma_625(const Formula& f, int signal, double us) {
    const double own = us - f.chroma_shift_us;
    if (signal == 3) {
        const Phasor top = 350 * f.top_step_gain * turned(f.top_step_deg);
        const Phasor bars = f.has_g1 ? top * gate(own, 14, 28, 1)
                                     : (70 * gate(own, 14, 18, 1)) + (210 * gate(own, 18, 22, 1)) +
                                           (top * gate(own, 22, 28, 1));
        return turned(60) * (bars + (210 * gate(own, 34, 60, 1)));
    }
    const std::array sizes{350 * hump(us - 32, 2), 0.0, 140 * gate(own, 30, f.chroma_end_us, 1)};
    return turned(60) * sizes.at(signal);
}

double luma_525(const Formula& f, int signal, double us) {
    if (signal == 1) {
        constexpr Packets packets{{17.88, 23.83, 27.81, 31.78, 35.75, 39.72},
                                  {0.5, 1, 2, 3, 3.58, 4.2},
                                  {2, 3, 6, 9, 11, 13}};
        return (ire * 50 * (gate(us, 11.92, 61.57, 0.25) + gate(us, 11.92, 15.89, 0.25))) +
               (ire * 25 * packets_at(f, packets, us)) +
               (f.top_step_lift_mv * gate(us - f.chroma_shift_us, 53.63, 59.58, 0.4));
    }
    double sum =
        100 * (bar_at(f, us, 11.92, 29.79, 0.125) + (f.pulse_gain * hump(us - 33.76, 0.25)));
    sum += 50 * hump(us - 37.24, 1.57);
    for (const double riser : {45.68, 48.66, 51.64, 54.62, 57.60}) {
        sum += 18 * gate(us - f.staircase_shift_us, riser, 61.57, 0.25);
    }
    return ire * sum;
}

Phasor chroma_525(const Formula& f, int signal, double us) {
    const double own = us - f.chroma_shift_us;
    if (signal == 1) {
        const Phasor top = 40 * f.top_step_gain * turned(f.top_step_deg);
        return ire * turned(90) *
               ((10 * gate(own, 45.68, 49.65, 0.4)) + (20 * gate(own, 49.65, 53.63, 0.4)) +
                (top * gate(own, 53.63, 59.58, 0.4)));
    }
    return -ire * ((50 * hump(us - 37.24, 1.57)) + (20 * gate(own, 41.71, 60.58, 0.4)));
}

/// Of the pulse that starts a half line, or 0.
double pulse_width(const Formula& f, int half_line) {
    const int count = f.lines == 625 ? 5 : 6;
    for (const int first_broad : f.lines == 625 ? std::array{0, 625} : std::array{6, 531}) {
        const int since = (half_line - first_broad + count + (2 * f.lines)) % (2 * f.lines);
        if (since < 3 * count) {
            return since / count == 1 ? (f.line_us() / 2) - 4.7 : 2.35;
        }
    }
    return half_line % 2 == 0 ? 4.7 : 0;
}

/// At microseconds from the start of the first frame.
double millivolts_at(const Formula& f, double time) {
    const double half_us = f.line_us() / 2;
    const auto halves = static_cast<int>(std::floor((time + 0.5) / half_us));
    const int half_line = ((halves % (2 * f.lines)) + (2 * f.lines)) % (2 * f.lines);
    const double since = time - (halves * half_us);
    const double width = pulse_width(f, half_line);
    const double depth = f.lines == 625 ? 300 : 40 * ire;
    double sum = width > 0 ? -depth * gate(since, 0, width, 0.2) : 0;
    Phasor chroma;
    if (width == 4.7 && since < 9) {
        const bool is_pal = f.lines == 625;
        chroma = depth / 2 * gate(since, is_pal ? 5.6 : 5.3, 7.85, 0.3) *
                 turned(is_pal ? (halves % 4 == 0 ? 135 : -135) : 180);
    } else {
        const Formula::Point point = f.at((half_line / 2) + 1, since + (half_line % 2 * half_us));
        sum += point.luma;
        chroma = point.chroma;
    }
    const double mhz = f.subcarrier_mhz() + (f.subcarrier_error_hz / 1e6);
    return chroma == 0.0 ? sum : sum + (chroma * std::polar(1.0, 2 * pi * mhz * time)).imag();
}

} // namespace

Formula::Point Formula::at(int line, double us) const {
    const int count = lines == 625 ? 4 : 2;
    const std::array offsets = lines == 625 ? std::array{0, 1, 313, 314} : std::array{0, 263, 0, 0};
    const auto signal =
        static_cast<int>(std::ranges::find(offsets, line - first_line) - offsets.begin());
    if (signal >= count) {
        return {};
    }
    const auto luma_of = lines == 625 ? luma_625 : luma_525;
    const auto chroma_of = lines == 625 ? chroma_625 : chroma_525;
    const double level = luma_of(*this, signal, us - shift_us) / white();
    const Phasor chroma = chroma_of(*this, signal, us - shift_us - chroma_delay_us);
    return {white() * (level + (curve * level * (1 - level))),
            chroma * chroma_gain * (1 + (diff_gain * level)) * turned(diff_phase_deg * level)};
}

void Formula::write(const std::string& path) const {
    const double per_us = rate_mhz > 0 ? rate_mhz : 4 * subcarrier_mhz();
    std::vector<std::int16_t> codes(std::lround(frames * lines * line_us() * per_us));
    std::mt19937 random(seed);
    std::normal_distribution normal;
    const double noise = white() * std::pow(10, -snr_db / 20) * std::sqrt(per_us / 2 / 4.99);
    for (std::size_t x = 0; x < codes.size(); ++x) {
        const double time = static_cast<double>(x) / per_us;
        double value = millivolts_at(*this, time);
        value += echo != 0 ? echo * millivolts_at(*this, time - echo_us) : 0;
        value = (gain * value) + offset_mv + (snr_db > 0 ? noise * normal(random) : 0);
        codes[x] = static_cast<std::int16_t>(std::lround(std::clamp(value, -1e3, 1e3) * 32.767));
    }
    write_file(path, {reinterpret_cast<const char*>(codes.data()), 2 * codes.size()});
}

} // namespace bp::test
