// VHS and S-VHS, against the formats' published figures and the theory of FM.
#include "support/chain.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"
#include "support/targets.hpp"
#include "tape/excerpt.hpp"
#include "tape/kernels.hpp"

#include <backporch/plot.hpp>

#include <complex>
#include <numbers>
#include <random>

namespace bp::test {
namespace {

using std::numbers::pi;
using Floats = std::vector<float>;

const std::string clean = ",cnr-db=100,crosstalk-db=-100";

/// `level` takes a plane, microseconds along the line and a row.
Chain drawn(int lines, const std::function<double(int, double, int)>& level) {
    const Chain bars = Chain::generate("bars:frames=2,standard=" + std::to_string(lines));
    Stream stream = bars.stream();
    stream.sound.reset();
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int y) {
                            const double code = plane == 0
                                                    ? 64 + (876 * level(0, x / 13.5, y))
                                                    : 512 + (896 * level(plane, x / 6.75, y));
                            return static_cast<int>(std::lround(code));
                        }});
}

Chain flat(int lines, double luma, double cb = 0) {
    return drawn(lines,
                 [=](int plane, double, int) { return std::array{luma, cb, 0.0}.at(plane); });
}

Chain grating(int lines, double mhz, double amplitude) {
    return drawn(lines, [=](int plane, double us, int) {
        return plane == 0 ? 0.5 + (amplitude * std::sin(2 * pi * mhz * us)) : 0;
    });
}

/// In Hann's window, with the phase that it has at sample 0.
std::complex<double> tone_in(const Floats& samples, double cycles_a_sample, int first, int end) {
    std::complex<double> sum;
    for (int at = first; at < end; ++at) {
        const double weight = 1 - std::cos(2 * pi * (at - first) / (end - first));
        sum += samples.at(at) * weight * std::polar(1.0, -2 * pi * cycles_a_sample * at);
    }
    return sum * 2.0 / static_cast<double>(end - first);
}

/// What the head reads.
struct Wave {
    explicit Wave(const Chain& chain)
        : per_us(chain.frame(0).side<tape::Excerpt>().value_or(tape::Excerpt()).samples_per_us),
          samples(
              array_from<float>(chain.frame(0).side_bytes(tape::Excerpt::wave_id).value_or(""))) {}

    [[nodiscard]] int place(double us) const { return static_cast<int>(us * per_us); }

    [[nodiscard]] double counted_mhz(double from_us, double to_us) const {
        std::vector<double> crossings;
        for (int at = place(from_us); at < place(to_us); ++at) {
            if (samples.at(at) < 0 && samples.at(at + 1) >= 0) {
                crossings.push_back(at + (1.0 * samples[at] / (samples[at] - samples[at + 1])));
            }
        }
        return (static_cast<double>(crossings.size()) - 1) * per_us /
               (crossings.at(crossings.size() - 1) - crossings.at(0));
    }

    [[nodiscard]] std::complex<double> tone(double mhz, double from_us, double to_us) const {
        return tone_in(samples, mhz / per_us, place(from_us), place(to_us));
    }

    double per_us;
    Floats samples;
};

Floats row_of(const Frame& picture, int plane, int row) {
    const auto codes = picture.plane<std::uint16_t>(plane).row(row);
    return {codes.begin(), codes.end()};
}

/// Of the middle of every second row from `first_row` on, about a code.
double rms_of(const Frame& picture, int plane, double code, int first_row = 100) {
    double sum = 0;
    int count = 0;
    for (int row = first_row; row < first_row + 200; row += 2) {
        const Floats codes = row_of(picture, plane, row);
        for (std::size_t x = codes.size() / 4; x < codes.size() * 3 / 4; ++x, ++count) {
            sum += (codes[x] - code) * (codes[x] - code);
        }
    }
    return std::sqrt(sum / count);
}

double luma_snr_db(const std::string& settings) {
    const Frame picture = flat(625, 0.5).then("tape:" + settings).frame(0);
    double mean = 0;
    for (int row = 100; row < 300; row += 2) {
        const Floats codes = row_of(picture, 0, row);
        mean += std::accumulate(codes.begin() + 180, codes.begin() + 540, 0.0) / (360 * 100);
    }
    return 20 * std::log10(876 / rms_of(picture, 0, mean));
}

TEST(TapeKernels, AgreeWithThePlainOnesAndWithTrigonometry) {
    on_every_target([] {
        std::mt19937 random(60774);
        for (int count = 1; count < 70; ++count) {
            std::vector<std::uint32_t> phases(count + 1);
            std::ranges::generate(phases, std::ref(random));
            const auto results_of = [&](const tape::Kernels& kernels) {
                std::vector<Floats> rows(3, Floats(count + 1));
                kernels.phasors(phases.data(), count + 1, rows[0].data(), rows[1].data());
                kernels.discriminate(&rows[0][1], &rows[1][1], count, &rows[2][1]);
                return rows;
            };
            const std::vector<Floats> rows = results_of(tape::kernels());
            ASSERT_EQ(rows, results_of(tape::reference_kernels()));
            for (int at = 1; at <= count; ++at) {
                ASSERT_NEAR(rows[0][at], std::cos(phases[at] * pi / 0x1p31), 1e-5);
                ASSERT_NEAR(rows[1][at], std::sin(phases[at] * pi / 0x1p31), 1e-5);
                const auto step = static_cast<std::int32_t>(phases[at] - phases[at - 1]);
                ASSERT_NEAR(rows[2][at], step / 0x1p32, 1e-5);
            }
        }
        const Floats silence(17);
        Floats turns(16, 1);
        tape::kernels().discriminate(&silence[1], &silence[1], 16, turns.data());
        EXPECT_EQ(turns, Floats(16));
    });
}

TEST(Tape, HasTheFormatsCarriersByItsZeroCrossings) {
    for (const auto& [lines, format, tip, white] :
         {std::tuple{525, "vhs", 3.4, 4.4}, std::tuple{625, "vhs", 3.8, 4.8},
          std::tuple{525, "s-vhs", 5.4, 7.0}, std::tuple{625, "s-vhs", 5.4, 7.0}}) {
        const std::string step = "tape:format=" + std::string(format) + clean;
        const Chain signal = flat(lines, 1).then("composite-encode");
        EXPECT_NEAR(Wave(signal.then(step)).counted_mhz(20, 55), white, 0.002) << lines << step;
        const std::string on_broad_pulse = lines == 625 ? ",scope-line=1" : ",scope-line=4";
        EXPECT_NEAR(Wave(signal.then(step + on_broad_pulse)).counted_mhz(5, 24), tip, 0.002);
    }
}

TEST(Tape, ClipsTheSpikesOfPreEmphasis) {
    const Chain edges = drawn(625, [](int plane, double us, int) {
        return plane == 0 && std::fmod(us, 20) > 10 ? 1 : 0;
    });
    for (const auto& [settings, lowest, highest] :
         {std::tuple{"format=vhs", 3.8 - 0.4, 3.8 + 1.6},
          std::tuple{"format=s-vhs", 5.4 - (0.7 * 1.6), 5.4 + (2.1 * 1.6)}}) {
        const Frame frame = edges.then(std::string("tape:") + settings).frame(0);
        const auto [least, most] = std::ranges::minmax(
            array_from<float>(frame.side_bytes(tape::Excerpt::drive_id).value_or("none")));
        EXPECT_NEAR(least, lowest, 0.001);
        EXPECT_NEAR(most, highest, 0.001);
    }
}

// The tape's slope adds to one sideband what it takes from the other, so their mean is untouched.
TEST(Tape, HasBesselsSidebands) {
    constexpr double mhz = 0.5;
    constexpr double amplitude = 0.3;
    constexpr double carrier = 3.8 + 0.3 + (0.7 / 2);
    const std::complex<double> s(0, 2 * pi * mhz * 1.3);
    const double boost = std::abs((1.0 + s) / (1.0 + (s / 5.0)));
    for (const auto& [emphasis, gain] : {std::pair{"on", boost}, std::pair{"off", 1.0}}) {
        const Wave wave(grating(625, mhz, amplitude).then("tape:emphasis=" + (emphasis + clean)));
        const auto sidebands = [&](int order) {
            return (std::abs(wave.tone(carrier - (order * mhz), 18, 58)) +
                    std::abs(wave.tone(carrier + (order * mhz), 18, 58))) /
                   2;
        };
        const double index = amplitude * 0.7 * gain / mhz;
        for (const int order : {1, 2, 3}) {
            EXPECT_NEAR(sidebands(order) / sidebands(0),
                        std::cyl_bessel_j(order, index) / std::cyl_bessel_j(0, index), 0.012)
                << emphasis << order;
        }
    }
}

TEST(Tape, PutsColourUnderTheFmAndTurnsItFromLineToLine) {
    struct Track {
        const char* system;
        int lines;
        int line;
        double khz;
        double degrees;
    };
    for (const Track& track :
         {Track{"ntsc", 525, 100, 629.371, 90}, Track{"ntsc", 525, 400, 629.371, -90},
          Track{"pal", 625, 100, 626.953, 0}, Track{"pal", 625, 400, 626.953, -90},
          Track{"pal-m", 525, 100, 631.337, 0}, Track{"pal-n", 625, 400, 626.953, -90}}) {
        const Wave wave(flat(track.lines, 0.5, 0.2)
                            .then(std::string("composite-encode:system=") + track.system)
                            .then("tape:scope-line=" + std::to_string(track.line) + clean));
        const double line_us = track.lines == 625 ? 64 : 63.5556;
        const auto turn = [&](double earlier_us, double later_us) {
            const double mhz = track.khz / 1000;
            return std::arg(wave.tone(mhz, later_us, later_us + 20) /
                            wave.tone(mhz, earlier_us, earlier_us + 20)) *
                   180 / pi;
        };
        // Half a degree in 24 us is 60 Hz.
        EXPECT_NEAR(turn(14, 38), 0, 0.5) << track.system;
        for (int line = 0; line < 5; ++line) {
            EXPECT_NEAR(turn((line * line_us) + 20, ((line + 1) * line_us) + 20), track.degrees,
                        0.5)
                << track.system << track.line;
        }
    }
}

TEST(Tape, CombsAwayTheColourOfTheNextTrack) {
    for (const int lines : {525, 625}) {
        for (const int grey_rows : {0, 1}) {
            const Chain fields = drawn(lines, [=](int plane, double, int row) {
                return plane == 0 ? 0.5 : (row % 2 == grey_rows ? 0 : 0.2);
            });
            const auto leak = [&](const std::string& comb) {
                const Chain played = fields.then("composite-encode:yc=on")
                                         .then("tape:cnr-db=100,crosstalk-db=-12,comb=" + comb)
                                         .then("composite-decode:method=simple");
                return rms_of(played.frame(0), 1, 512, 100 + grey_rows) / (0.2 * 896);
            };
            EXPECT_GT(leak("off"), 0.15) << lines;
            EXPECT_LT(leak("on"), 0.005) << lines;
        }
    }
}

TEST(Tape, GivesBackTheColoursOfBars) {
    for (const std::string standard : {"525", "625"}) {
        const Chain bars = Chain::generate("bars:frames=1,standard=" + standard);
        const Frame given = bars.frame(0);
        for (const std::string format : {"vhs", "s-vhs"}) {
            const Frame played = bars.then("tape:format=" + (format + clean)).frame(0);
            for (int plane = 0; plane < 3; ++plane) {
                for (int bar = 0; bar < 8; ++bar) {
                    // Luma settles late in a bar, after a clipped edge.
                    const int x = plane == 0 ? 75 + (88 * bar) : 27 + (44 * bar);
                    const int code = code_at(given, plane, x, 200);
                    EXPECT_NEAR(code_at(played, plane, x, 200), code, 0.01 * 876)
                        << standard << format << " plane " << plane << " bar " << bar;
                }
            }
        }
    }
}

/// What is left of a grating of so many lines to the picture's height.
double contrast_at(int lines, const std::string& format, double tv_lines) {
    const double mhz = tv_lines * 4 / 3 / 2 / (lines == 625 ? 52 : 52.7);
    const Frame played = grating(lines, mhz, 0.15).then("tape:format=" + format + clean).frame(0);
    return std::abs(tone_in(row_of(played, 0, 200), mhz / 13.5, 100, 620)) / (0.15 * 876);
}

TEST(Tape, ResolvesWhatTheFormatsAreKnownFor) {
    for (const int lines : {525, 625}) {
        for (const auto& [format, limit] : {std::pair{"vhs", 240}, std::pair{"s-vhs", 400}}) {
            EXPECT_GT(contrast_at(lines, format, 0.5 * limit), 0.9) << lines << format;
            EXPECT_GT(contrast_at(lines, format, limit), 0.05) << lines << format;
            EXPECT_LT(contrast_at(lines, format, 1.2 * limit), 0.05) << lines << format;
        }
    }
}

TEST(Tape, PassesAboutHalfAMegahertzOfColour) {
    const auto gain_at = [](double mhz) {
        const Chain colours = drawn(625, [=](int plane, double us, int) {
            return std::array{0.5, 0.2 * std::sin(2 * pi * mhz * us), 0.0}.at(plane);
        });
        const Frame played = colours.then("tape:format=s-vhs" + clean).frame(0);
        Floats cb = row_of(played, 1, 200);
        std::ranges::for_each(cb, [](float& code) { code -= 512; });
        return std::abs(tone_in(cb, mhz / 6.75, 20, 340)) / (0.2 * 896);
    };
    EXPECT_NEAR(gain_at(0.2), 1, 0.06);
    EXPECT_NEAR(gain_at(0.4), 0.55, 0.1);
    EXPECT_LT(gain_at(0.7), 0.03);
}

TEST(Tape, HasTheNoiseThatIsAskedFor) {
    const Chain signal = flat(625, (0.5 - 0.3) / 0.7).then("composite-encode");
    const Wave quiet(signal.then("tape:cnr-db=100"));
    const Wave noisy(signal.then("tape:cnr-db=20"));
    EXPECT_NEAR(std::abs(quiet.tone(4.3, 20, 50)), 1, 0.01);
    double power = 0;
    for (std::size_t at = 0; at < quiet.samples.size(); ++at) {
        power += std::pow(noisy.samples[at] - quiet.samples[at], 2);
    }
    // The noise below the FM, where colour is, adds a fifth.
    const double in_band = power / static_cast<double>(quiet.samples.size()) / 1.2;
    EXPECT_NEAR(10 * std::log10(0.5 / in_band), 20, 0.3);
}

TEST(Tape, NoiseFollowsTheLawsOfFm) {
    const double usual = luma_snr_db("format=vhs");
    EXPECT_NEAR(usual, 43, 1.5);
    EXPECT_NEAR(luma_snr_db("format=s-vhs"), 45, 1.5);
    EXPECT_NEAR(luma_snr_db("cnr-db=26"), usual - 10, 0.3);
    // Below the threshold, the clicks of Rice's theory add about 0.9 dB.
    EXPECT_NEAR(luma_snr_db("cnr-db=6"), usual - 30 - 0.9, 0.5);
    EXPECT_NEAR(usual - luma_snr_db("emphasis=off"), 12, 1.5);
    // The powers add, but each deck filters the noise of those before it.
    EXPECT_THAT(usual - luma_snr_db("generations=4"), AllOf(testing::Gt(3), testing::Lt(6.1)));
}

TEST(Tape, NoiseDependsOnlyOnTheSeedAndTheFrame) {
    const auto frame = [](int seed, int number) {
        return samples_of(flat(525, 0.5).then("tape:seed=" + std::to_string(seed)).frame(number));
    };
    const std::string first = frame(1, 0);
    EXPECT_TRUE(first == frame(1, 0));
    EXPECT_FALSE(first == frame(2, 0));
    const Chain played = flat(525, 0.5).then("tape");
    const Floats early = row_of(played.frame(0), 0, 200);
    const Floats late = row_of(played.frame(1), 0, 200);
    EXPECT_GT(std::transform_reduce(early.begin(), early.end(), late.begin(), 0.0, std::plus(),
                                    [](float one, float other) { return std::abs(one - other); }),
              720 * 4);
}

Findings measured(const std::string& meter, const std::string& step) {
    return Findings({"measure", "--from", "bars:standard=625,frames=2", "-f", "its", "-f",
                     "composite-encode", "-f", step, "-m", meter});
}

TEST(Tape, LooksRightToTheMeters) {
    const Findings signal = measured("composite", "tape");
    EXPECT_EQ(signal.text("system"), "pal");
    EXPECT_NEAR(signal.number("sync_mv"), 300, 8);
    EXPECT_NEAR(signal.number("burst_mv"), 300, 12) << "so short a burst overshoots in the filters";
    EXPECT_NEAR(signal.number("subcarrier_error_hz"), 0, 1);

    const Findings linear = measured("its", "tape:emphasis=off,comb=off" + clean);
    EXPECT_NEAR(linear.number("bar_mv"), 700, 2);
    EXPECT_NEAR(linear.number("bar_tilt_pct"), 0, 0.5);
    EXPECT_NEAR(linear.number("luma_nonlinearity_pct"), 0, 0.5);
    EXPECT_NEAR(linear.number("chroma_gain_pct"), 100, 1.5);
    EXPECT_NEAR(linear.number("chroma_delay_ns"), 0, 10);

    // What the white clip cuts off, de-emphasis cannot give back. The comb halves a lone line.
    const Findings usual = measured("its", "tape:format=vhs" + clean);
    EXPECT_GT(usual.number("bar_tilt_pct"), 5);
    EXPECT_NEAR(usual.number("luma_nonlinearity_pct"), 0, 0.5);
    EXPECT_NEAR(usual.number("packet2_db"), 0, 0.5);
    EXPECT_NEAR(usual.number("chroma_gain_pct"), 50, 1.5);
}

TEST(Tape, RefusesWhatItCannotRecord) {
    const auto failure = [](const std::string& standard, const std::string& before,
                            const std::string& step = "tape") {
        return failure_of([&] {
            static_cast<void>(Chain::generate("bars:standard=" + standard).then(before).then(step));
        });
    };
    EXPECT_THAT(failure("1080i25", "burn-in"), HasSubstr("convert:to=576i25"));
    EXPECT_THAT(failure("625", "composite-encode:system=secam"), HasSubstr("but not SECAM"));
    EXPECT_THAT(failure("525", "composite-encode:system=ntsc-4.43"), HasSubstr("composite-decode"));
    EXPECT_THAT(failure("525", "burn-in", "tape:scope-line=600"), HasSubstr("only 525 lines"));
}

int top_of(const Frame& plot, int layer, int column) {
    const Plane cells = plot.plane<std::uint16_t>(layer);
    int row = cells.height - 1;
    while (row > 0 && cells.at(column, row) == 0) {
        --row;
    }
    return row;
}

TEST(TapeScope, ShowsTheCarrierAndTheColourWhereTheyAre) {
    const Frame frame = flat(625, 1, 0.05).then("tape:format=s-vhs").scope("tape-signal").frame(0);
    const PlotLayer layer = Plot::of(frame).layers.at(0);
    const Plane cells = frame.plane<std::uint16_t>(0);
    const auto peak_between = [&](double low, double high) {
        std::pair<int, double> best;
        for (int column = 0; column < cells.width; ++column) {
            const double mhz = std::lerp(layer.left, layer.right, (column + 0.5) / cells.width);
            if (mhz > low && mhz < high) {
                best = std::max(best, {top_of(frame, 0, column), mhz});
            }
        }
        return std::pair{best.second,
                         std::lerp(layer.bottom, layer.top, (best.first + 0.5) / cells.height)};
    };
    EXPECT_NEAR(peak_between(0, 1.2).first, 0.627, 0.03);
    EXPECT_NEAR(peak_between(5, 5.6).first, 5.4, 0.05);
    EXPECT_NEAR(peak_between(1.2, 11).first, 7, 0.03);
    // The tape's slope leaves 4 / 4.8 of white, which lasts for 52 us of 64.
    EXPECT_NEAR(peak_between(1.2, 11).second, 20 * std::log10(4 / 4.8 * 52 / 64), 1);
}

TEST(TapeScope, DrawsEveryCycleOfTheWave) {
    const Frame frame =
        flat(625, 1).then("tape").scope("tape-signal:show=wave,start-us=20,span-us=10").frame(0);
    const Plane cells = frame.plane<std::uint16_t>(0);
    int rises = 0;
    for (int column = 1; column < cells.width; ++column) {
        const int middle = cells.height / 2;
        rises +=
            top_of(frame, 0, column - 1) < middle && top_of(frame, 0, column) >= middle ? 1 : 0;
    }
    EXPECT_NEAR(rises, 48, 1);
    const PlotLayer drive = Plot::of(frame).layers.at(1);
    EXPECT_NEAR(std::lerp(drive.bottom, drive.top, (top_of(frame, 1, 500) + 0.5) / cells.height),
                4.8, 0.01);
    EXPECT_THAT(
        std::string(Plot::of(flat(625, 1).scope("tape-signal").frame(0)).axes.caption.view()),
        HasSubstr("add the step tape"));
}

} // namespace
} // namespace bp::test
