// The lessons that compare NTSC, PAL and SECAM, and that look inside SECAM.
#include "../plugins/composite/signals.hpp"
#include "../plugins/scopes/spots.hpp"
#include "examination.hpp"
#include "readings.hpp"

#include <map>

namespace bp::test {
namespace {

/// Of the eight, from the left.
enum BarNumber : std::uint8_t {
    white_bar,
    yellow_bar,
    cyan_bar,
    green_bar,
    magenta_bar,
    red_bar,
    blue_bar
};
constexpr std::array coloured_bars{yellow_bar, cyan_bar, green_bar, magenta_bar, red_bar, blue_bar};

/// A bar's colour as received, over that which was sent: saturation kept, and hue turned.
std::complex<double> change_of(const Experiment& page, const std::string& tile, BarNumber bar,
                               int row = 200) {
    const auto colour = [&](const Chain& chain) {
        return chroma_along(chain.frame(0), row, (90 * bar) + 40, (90 * bar) + 64);
    };
    return colour(page.chain(tile)) / colour(page.chain(tile, "source"));
}

/// From here, 3 µs of a bar are steady in every system.
double start_us(BarNumber bar) {
    return 12.4 + (90 * bar / 13.5) - (bar == white_bar ? 0.4 : 0);
}

/// A line of the signal on both sides of the channel.
struct Passage {
    Passage(const Experiment& page, const std::string& tile, const char* system)
        : sent(page.chain(tile, "composite-encode"), norm_of(system)),
          received(page.chain(tile, "channel"), norm_of(system)),
          white_mv(norm_of(system).white_mv) {}

    [[nodiscard]] std::complex<double> change(double from, double to) const {
        return received.chroma(100, from, to) / sent.chroma(100, from, to);
    }
    [[nodiscard]] std::complex<double> change(BarNumber bar) const {
        return change(start_us(bar), start_us(bar) + 3);
    }
    [[nodiscard]] double luma(BarNumber bar) const {
        return sent.level(100, start_us(bar), start_us(bar) + 3) / white_mv;
    }

    Trace sent;
    Trace received;
    double white_mv;
};

/// How much the channel changes SECAM's colour between two places along a row. Its limiter
/// smears strong colours in any channel, so the measure is against none, and not the source.
double harm_to_secam(const Experiment& page, const std::string& tile, int first, int end) {
    const Frame spoilt = page.chain(tile).frame(0);
    const Frame clean =
        page.chain(tile, "composite-encode").then("composite-decode:method=delay-line").frame(0);
    return std::abs(chroma_along(spoilt, 200, first, end) - chroma_along(clean, 200, first, end));
}

/// Late in the bar, since de-emphasis draws a fringe out over some microseconds.
double harm_within(const Experiment& page, const std::string& tile, BarNumber bar) {
    return harm_to_secam(page, tile, (90 * bar) + 56, (90 * bar) + 76);
}

constexpr double step_of_8_bits = 1 / 219.0;

void examine_bad_channel(Experiment& page) {
    const Passage pal(page, "delay", "pal");
    for (const BarNumber bar : coloured_bars) {
        page.states("40", std::abs(degrees_of(pal.change(bar))) / pal.luma(bar));
    }
    page.states("26.6", std::abs(degrees_of(pal.change(yellow_bar))));
    page.states("27.7", std::abs(degrees_of(Passage(page, "ntsc", "ntsc").change(yellow_bar))));
    EXPECT_NEAR(degrees_of(pal.change(6, 7.5)), 0, 0.2);

    const auto hue = [&](const std::string& tile, int row) {
        return degrees_of(change_of(page, tile, yellow_bar, row));
    };
    EXPECT_GT(std::abs(hue("ntsc", 200)), 25);
    EXPECT_NEAR(hue("ntsc", 202), hue("ntsc", 200), 0.5);
    EXPECT_GT(std::abs(hue("simple", 202) - hue("simple", 200)), 50);
    EXPECT_NEAR(hue("delay", 200), 0, 0.5);
    EXPECT_LT(std::abs(change_of(page, "delay", yellow_bar)), 0.91);
    for (const BarNumber bar : coloured_bars) {
        EXPECT_LT(harm_within(page, "secam", bar), step_of_8_bits) << int{bar};
    }
    // Where white meets yellow, luma steps, and so does the carrier's phase.
    EXPECT_GT(harm_to_secam(page, "secam", 88, 94), 3 * step_of_8_bits);

    page.set("phase", "0");
    for (const char* tile : {"ntsc", "simple", "delay"}) {
        EXPECT_LT(std::abs(change_of(page, tile, yellow_bar) - 1.0), 0.01) << tile;
    }
}

void examine_cancelling(Experiment& page) {
    const auto simple = [&](int row) { return change_of(page, "close-simple", yellow_bar, row); };
    page.states("26.6", std::abs(degrees_of(simple(200))), 0.1);
    EXPECT_NEAR(degrees_of(simple(202)), -degrees_of(simple(200)), 0.2);

    const std::complex mean = change_of(page, "close-delay", yellow_bar);
    page.states("89", 100 * std::abs(mean));
    EXPECT_NEAR(degrees_of(mean), 0, 0.2);
    EXPECT_LT(std::abs(mean - ((simple(198) + simple(200)) / 2.0)), 0.003);
    const Passage pal(page, "close-delay", "pal");
    page.states("40", std::abs(degrees_of(pal.change(yellow_bar))) / pal.luma(yellow_bar));
    page.states("64", pal.sent.crossing(100, 63, 65, -150) - pal.sent.crossing(100, -1, 1, -150));

    page.set("phase", "0");
    EXPECT_LT(std::abs(simple(200) - simple(202)), 0.003);
    page.set("phase", "60");
    EXPECT_NEAR(std::abs(change_of(page, "close-delay", yellow_bar)),
                std::cos(std::arg(simple(200))), 0.003);
}

void examine_squeezing(Experiment& page) {
    const Passage pal(page, "whole-pal", "pal");
    for (const BarNumber bar : coloured_bars) {
        page.states("60", 100 * (1 - std::abs(pal.change(bar))) / pal.luma(bar));
        EXPECT_LT(harm_within(page, "whole-secam", bar), step_of_8_bits) << int{bar};
    }
    for (const char* tile : {"whole-ntsc", "whole-pal"}) {
        page.states("60", 100 * std::abs(change_of(page, tile, yellow_bar)), 1.5);
        EXPECT_GT(std::abs(change_of(page, tile, blue_bar)), 0.9) << tile;
    }
    EXPECT_NEAR(std::abs(change_of(page.set("gain", "0"), "whole-pal", yellow_bar)), 1, 0.01);
}

/// Of Cr, within the green and the magenta bar.
struct ColourNoise {
    explicit ColourNoise(const Chain& chain) {
        const Frame picture = chain.frame(0);
        Values errors;
        for (const int first : {148, 193}) {
            Values bar;
            for (int row = 20; row < 556; ++row) {
                std::ranges::copy(row_of(picture, 2, row, first, first + 26),
                                  std::back_inserter(bar));
            }
            const double mean = average_of(bar);
            for (const double code : bar) {
                errors.push_back(code - mean);
            }
        }
        rms = deviation_of(errors);
        leaps =
            std::ranges::count_if(errors, [](double each) { return std::abs(each) > 896 / 4.0; });
    }

    double rms;
    /// Samples that are wrong by a quarter of the whole range.
    std::ptrdiff_t leaps;
};

void examine_threshold(Experiment& page) {
    const ColourNoise pal(page.chain("noisy-pal"));
    const ColourNoise secam(page.chain("noisy-secam"));
    EXPECT_EQ(pal.leaps, 0);
    EXPECT_GT(secam.leaps, 500);
    EXPECT_EQ(ColourNoise(page.set("carrier", "100").chain("noisy-secam")).leaps, 0);

    page.reset().set("noise", "40");
    constexpr double decibels_less = 40 - 24;
    EXPECT_NEAR(20 * std::log10(pal.rms / ColourNoise(page.chain("noisy-pal")).rms), decibels_less,
                1);
    const ColourNoise above_threshold(page.chain("noisy-secam"));
    EXPECT_EQ(above_threshold.leaps, 0);
    EXPECT_GT(20 * std::log10(secam.rms / above_threshold.rms), decibels_less + 1);
}

TEST(LessonNumbers, colour_systems) {
    Examination lesson("colour-systems");
    examine_bad_channel(lesson.page(1));
    examine_cancelling(lesson.page(2));
    examine_squeezing(lesson.page(3));
    examine_threshold(lesson.page(4));
}

/// In the first frame.
constexpr int dr_line = 101;
constexpr int db_line = 102;

Trace secam_at(const Experiment& page, const std::string& tile) {
    return {page.chain(tile), norm_of("secam-v"), static_cast<int>(page.frame())};
}

Trace::Tone tone_of(const Trace& wave, int line, BarNumber bar) {
    return wave.tone(line, start_us(bar) + 0.8, start_us(bar) + 3);
}

Trace::Tone porch_of(const Trace& wave, int line) {
    return wave.tone(line, 7, 9.4);
}

void examine_memory(Experiment& page) {
    const Trace wave = secam_at(page, "one");
    page.states("64", wave.crossing(100, 63, 65, -150) - wave.crossing(100, -1, 1, -150));
    const Trace next = secam_at(page.set("frame", "Next"), "one");
    EXPECT_GT(porch_of(wave, dr_line).khz, porch_of(wave, db_line).khz + 150);
    EXPECT_NEAR(porch_of(next, dr_line).khz, porch_of(wave, db_line).khz, 1);
    EXPECT_NEAR(porch_of(next, db_line).khz, porch_of(wave, dr_line).khz, 1);

    // The first row under the cyan bar of the SMPTE bars.
    constexpr int edge = 384;
    const auto colour = [&](const std::string& tile, int frame, int row) {
        return chroma_along(page.chain(tile).frame(frame), row, 260, 290);
    };
    const std::complex above = colour("given", 0, edge - 2);
    const std::complex below = colour("given", 0, edge);
    EXPECT_GT(std::abs(above - below), 0.5);
    const std::complex old_db{above.real(), below.imag()};
    const std::complex old_dr{below.real(), above.imag()};
    const bool starts_with_dr = std::abs(colour("received", 0, edge) - old_db) < 0.03;
    EXPECT_LT(std::abs(colour("received", starts_with_dr ? 0 : 1, edge) - old_db), 0.03);
    EXPECT_LT(std::abs(colour("received", starts_with_dr ? 1 : 0, edge) - old_dr), 0.03);
    EXPECT_LT(std::abs(colour("received", 0, edge + 2) - below), 0.03);
}

void examine_deviation(Experiment& page) {
    const Trace coloured = secam_at(page, "both");
    const Trace grey = secam_at(page.set("saturation", "0"), "both");
    const double dr_rest = grey.tone(dr_line, 32, 35).khz;
    const double db_rest = grey.tone(db_line, 32, 35).khz;
    page.states("4406.25", dr_rest, 0.1);
    page.states("4250", db_rest);
    page.states("280", dr_rest - tone_of(coloured, dr_line, red_bar).khz, 1);
    page.states("230", tone_of(coloured, db_line, blue_bar).khz - db_rest, 1);
    for (const auto& [line, rest] : {std::pair{dr_line, dr_rest}, std::pair{db_line, db_rest}}) {
        EXPECT_NEAR(porch_of(coloured, line).khz, rest, 0.5);
        for (const BarNumber bar : coloured_bars) {
            EXPECT_NEAR(tone_of(grey, line, bar).khz, rest, 0.5);
            EXPECT_GT(tone_of(grey, line, bar).millivolts, 150);
        }
    }
}

/// A secamoscope's trace of one line, in kHz for each of its columns between two times.
Values frequencies_on(const Chain& scope, int layer, double from_us, double to_us) {
    std::map<double, std::pair<double, double>> sums;
    for (const Spot& spot : spots_of(scope.frame(0), layer)) {
        if (spot.x > from_us && spot.x < to_us) {
            sums[spot.x].first += spot.y * spot.hits;
            sums[spot.x].second += spot.hits;
        }
    }
    Values trace;
    for (const auto& [us, sum] : sums) {
        trace.push_back(sum.first / sum.second);
    }
    return trace;
}

/// Fits a shelf, whose power gain is (1 + (f / corner)²) / (1 + (f / (lift x corner))²), to how far
/// the carrier swings with sines in Cr.
void examine_shelf(Experiment& page) {
    constexpr std::array khz{100.0, 300.0};
    constexpr double size = 0.1;
    const Chain signal = encoded(painted(625, 1,
                                         [&](std::int64_t, int x, int y) {
                                             const double sine =
                                                 std::sin(2 * pi * khz.at(y / 288) * x / 13'500);
                                             return Triple{0.5, 0, size * sine};
                                         }),
                                 norm_of("secam-v"));
    // 75% red has a Cr of 0.375.
    constexpr double steady_khz = 280 * size / 0.375;
    std::array<double, 2> power{};
    std::array<double, 2> excess{};
    for (const int half : {0, 1}) {
        const std::string line = std::to_string(dr_line + (150 * half));
        const Values trace = frequencies_on(signal.scope("secamoscope:line=" + line), 1, 20, 60);
        power.at(half) = 2 * std::pow(deviation_of(trace) / steady_khz, 2);
        excess.at(half) = (power.at(half) - 1) / std::pow(khz.at(half), 2);
    }
    const double pole = (excess[0] - excess[1]) / (power[1] - power[0]);
    const double zero = excess[0] + (power[0] * pole);
    page.states("85", 1 / std::sqrt(zero), 3);
    page.states("3", std::sqrt(zero / pole), 0.3);
}

/// The greatest steps of colour hold the carrier at its limits for long enough to measure.
void examine_limits(Experiment& page) {
    const Chain steps = painted(625, 1, [](std::int64_t, int x, int) {
        const double level = x < 360 ? 0.5 : -0.5;
        return Triple{0.5, level, level};
    });
    const Trace wave(encoded(steps, norm_of("secam-v")), norm_of("secam-v"));
    page.states("3900", wave.tone(db_line, 37.2, 38).khz, 2);
    page.states("4756", wave.tone(dr_line, 45, 55).khz);
}

void examine_emphasis(Experiment& page) {
    examine_shelf(page);
    examine_limits(page);
    // Of the step from yellow to cyan, the part that has yet to come 1 µs after it.
    const auto lag = [&] {
        const auto colour = [&](const std::string& tile, int x) {
            return chroma_along(page.chain(tile).frame(0), 200, x, x + 4);
        };
        return std::abs(colour("smeared", 192) - colour("sharp", 192)) /
               std::abs(colour("sharp", 192) - colour("sharp", 160));
    };
    const auto spikes = [&](int layer) {
        page.set("component", layer == 1 ? "Dr" : "Db");
        return std::ranges::minmax(frequencies_on(page.scope("sent"), layer, 12, 60));
    };
    EXPECT_LT(spikes(0).min, 3910);
    EXPECT_GT(spikes(1).max, 4746);
    EXPECT_GT(lag(), 0.15);
    page.set("saturation", "30");
    for (const int layer : {0, 1}) {
        EXPECT_GT(spikes(layer).min, 3950);
        EXPECT_LT(spikes(layer).max, 4720);
    }
    EXPECT_LT(lag(), 0.03);
}

/// Of a parabola through the carrier's power against the logarithm of its frequency.
double lowest_khz(const std::array<Trace::Tone, 3>& tones) {
    const auto slope = [&](int at) {
        const Trace::Tone& low = tones.at(at);
        const Trace::Tone& high = tones.at(at + 1);
        return (std::pow(high.millivolts, 2) - std::pow(low.millivolts, 2)) /
               std::log(high.khz / low.khz);
    };
    const auto middle = [&](int at) {
        return std::log(tones.at(at).khz * tones.at(at + 1).khz) / 2;
    };
    return std::exp(std::lerp(middle(0), middle(1), slope(0) / (slope(0) - slope(1))));
}

void examine_bell(Experiment& page) {
    const Trace wave = secam_at(page, "envelope");
    const double centre = lowest_khz({tone_of(wave, db_line, red_bar), porch_of(wave, db_line),
                                      tone_of(wave, db_line, magenta_bar)});
    page.states("4286", centre, 2);

    // Bars and bottles lie on one curve.
    std::vector<Trace::Tone> tones;
    for (const BarNumber bar : coloured_bars) {
        tones.push_back(tone_of(wave, dr_line, bar));
        tones.push_back(tone_of(wave, db_line, bar));
    }
    for (const auto& [line, limit] : {std::pair{9, 4756}, std::pair{10, 3900}}) {
        EXPECT_NEAR(wave.tone(line, 45, 55).khz, limit, 1);
        for (const double us : {13, 17, 21, 45}) {
            tones.push_back(wave.tone(line, us, us + 1));
        }
    }
    std::ranges::sort(tones, {},
                      [&](const auto& tone) { return std::abs(std::log(tone.khz / centre)); });
    for (std::size_t at = 1; at < tones.size(); ++at) {
        EXPECT_GT(tones[at].millivolts, 0.99 * tones[at - 1].millivolts) << tones[at].khz;
    }
    EXPECT_GT(tones.back().millivolts, 3 * tones.front().millivolts);

    const Trace grey = secam_at(page.set("saturation", "0"), "envelope");
    page.states("215", tone_of(grey, dr_line, green_bar).millivolts);
    page.states("168", tone_of(grey, db_line, green_bar).millivolts);
}

TEST(LessonNumbers, secam) {
    Examination lesson("secam");
    examine_memory(lesson.page(1));
    examine_deviation(lesson.page(2));
    examine_emphasis(lesson.page(3));
    examine_bell(lesson.page(4));
}

} // namespace
} // namespace bp::test
