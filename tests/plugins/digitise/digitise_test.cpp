// `sample`, `quantise` and `filter` against the textbook's formulas, and the scope after them.
#include "digitise/kernels.hpp"
#include "readings.hpp"
#include "support/targets.hpp"

#include <backporch/plot.hpp>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>
#include <set>

namespace bp::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

constexpr double sd_mhz = 13.5;

/// One 16-bit row, whose three planes are alike, with time in microseconds.
Chain row(const std::function<double(double)>& level_at, int width = 720, double mhz = sd_mhz) {
    const PictureFormat format{.width = width, .height = 2, .depth = 16, .chroma_shift_x = 0};
    Stream stream;
    stream.frames = 2;
    stream.set_format(format);
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int) {
                            const CodeScale scale = CodeScale::of(format, plane);
                            const double level = level_at(x / mhz) - (plane == 0 ? 0 : 0.5);
                            return static_cast<int>(std::lround(scale.zero + (scale.span * level)));
                        }});
}

Chain sine(double mhz) {
    return row([=](double us) { return 0.5 + (0.3 * std::cos(2 * pi * mhz * us)); });
}

/// What comes out at a frequency, for each unit of such a sine.
std::complex<double> gain_at(const Chain& chain, double mhz) {
    return tone_in(line_of(chain), mhz / sd_mhz) / 0.3;
}

double sinc(double x) {
    return std::sin(pi * x) / (pi * x);
}

std::string failure(const Chain& chain, const std::string& step, std::int64_t frame = 0) {
    try {
        static_cast<void>(chain.then(step).frame(frame));
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "";
}

TEST(Pattern, TunesItsWavesFromFrameToFrame) {
    const Chain tuned = Chain::generate("pattern:standard=625,type=sine,frequency-mhz=1@0~3@4");
    EXPECT_DOUBLE_EQ(strongest_in(line_of(tuned, 0, 0, 3), sd_mhz), 2.5);
    const Levels pulse = line_of(Chain::generate("pattern:type=pulse-and-bar,pulse-ns=166"));
    EXPECT_NEAR(width_of({pulse.begin() + 600, pulse.begin() + 800}) / 0.07425, 166, 1);
    EXPECT_THAT([] { Chain::generate("pattern:standard=625,type=sweep,stop-mhz=7"); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("only up to 6.75 MHz")));
}

TEST(Sample, ASweepFoldsBackAboutHalfTheRate) {
    const Chain sweep =
        Chain::generate("pattern:standard=625,type=sweep,start-mhz=0.5,stop-mhz=2.5");
    const Levels folded = line_of(sweep.then("sample:rate-mhz=3,prefilter=off"));
    const Levels filtered = line_of(sweep.then("sample:rate-mhz=3"));
    for (const int middle : {72, 180, 252, 468, 540, 648}) {
        const double sent = 0.5 + (2.0 * middle / 720);
        const double expected = std::min(sent, 3 - sent);
        const auto part = [=](const Levels& all) {
            return std::span(all).subspan(middle - 40, 81);
        };
        EXPECT_NEAR(strongest_in(part(folded), sd_mhz), expected, 0.015) << sent;
        EXPECT_NEAR(std::abs(tone_in(part(folded), expected / sd_mhz)), 0.3, 0.01) << sent;
        EXPECT_NEAR(std::abs(tone_in(part(filtered), expected / sd_mhz)), sent < 1.5 ? 0.3 : 0,
                    0.01)
            << sent;
    }
}

TEST(Sample, SincRebuildsABandLimitedLineWithinHalfAPercent) {
    std::mt19937 random(1);
    const auto any = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(random);
    };
    double worst = 0;
    for (int turn = 0; turn < 40; ++turn) {
        const double rate = turn < 10 ? 3 : any(2, 30);
        const double highest = 0.45 * std::min(rate, sd_mhz);
        const std::array tones{highest, any(0, highest), any(0, highest)};
        const double phase = any(0, 7);
        const Chain line = row([=](double us) {
            double level = 0.5;
            for (const double mhz : tones) {
                level += std::sin((2 * pi * mhz * us) + (phase * mhz)) / 6;
            }
            return level;
        });
        const Chain rebuilt = line.then(
            fmt::format("sample:rate-mhz={},prefilter={}", rate, turn % 2 == 0 ? "on" : "off"));
        // Where the line breaks off it is not band-limited, and the pre-filter feels that for 48
        // periods.
        const auto margin = static_cast<std::size_t>(48 * std::max(sd_mhz / rate, 1.0));
        for (const int plane : {0, 1}) {
            worst = std::max(worst,
                             most_between(line_of(line, plane), line_of(rebuilt, plane), margin));
        }
    }
    RecordProperty("worst", fmt::format("{}", worst));
    EXPECT_LT(worst, 0.005);
}

TEST(Sample, ImagesAndDroopFollowThePulsesShape) {
    const Chain input = sine(0.6);
    const auto after = [&](const char* more) {
        return input.then(std::string("sample:rate-mhz=2,") + more);
    };
    for (const double mhz : {0.6, 1.4, 2.6, 3.4, 4.6}) {
        const auto expect = [&](const char* more, double gain) {
            EXPECT_LT(std::abs(gain_at(after(more), mhz) - gain), 0.002) << more << mhz;
        };
        expect("reconstruction=hold", sinc(mhz / 2));
        expect("reconstruction=linear", std::pow(sinc(mhz / 2), 2));
        expect("reconstruction=pulses,pulse-width=25", sinc(mhz / 8) / 4);
        expect("pulse-width=80", mhz < 1 ? sinc(0.8 * mhz / 2) : 0);
    }
}

TEST(Sample, SubsampledChromaIsSampledAtTheSameRate) {
    const Chain bowtie = Chain::generate("pattern:standard=625,type=bowtie");
    Levels chroma = line_of(bowtie.then("sample:rate-mhz=0.8,prefilter=off"), 1);
    std::ranges::for_each(chroma, [](double& level) { level += 0.5; });
    EXPECT_NEAR(std::abs(tone_in(chroma, (0.8 - 0.502) / 6.75)), 0.25, 0.005);
}

TEST(Sample, SaysWhatItAssumesAndRefusesWhatItCannot) {
    EXPECT_THAT(sine(1).then("sample").notices(), HasSubstr("assumed to last 53.3 µs"));
    EXPECT_EQ(Chain::generate("pattern").then("sample").notices(), "");
    EXPECT_THAT(failure(sine(1), "sample:raster-mhz=900,rate-mhz=9@0~0.1@1", 1),
                HasSubstr("within a factor"));
    const Chain bars = Chain::generate("bars:standard=625");
    EXPECT_THAT(failure(bars.then("composite-encode"), "filter:components=luma"),
                HasSubstr("composite-decode"));
    EXPECT_THAT(failure(bars, "filter:shape=elliptic,order=20,cutoff=0.1"), HasSubstr("rings for"));
}

Levels volts_of(const Chain& chain, std::int64_t number) {
    const Frame frame = chain.frame(number);
    Levels volts;
    for (const std::int16_t code : frame.plane<std::int16_t>(0).row(0)) {
        volts.push_back(code / 32767.0);
    }
    return volts;
}

TEST(Digitise, CompositeSignalsKeepSyncAndHaveNoSeams) {
    const Chain pal = Chain::generate("bars:standard=625").then("composite-encode");
    const Chain narrow = pal.then("filter:cutoff=5.5,shape=raised-cosine,roll-off=10");
    const Levels sent = volts_of(narrow, 1);
    EXPECT_LT(most_between(sent, volts_of(narrow.then("sample"), 1)), 0.001);
    EXPECT_LT(most_between(sent, volts_of(narrow.then("filter:cutoff=6.5"), 1)), 0.001);
    EXPECT_GT(most_between(sent, volts_of(narrow.then("sample:rate-mhz=8"), 1)), 0.2);
    EXPECT_NEAR(most_between(sent, volts_of(narrow.then("quantise:bits=5"), 1)), 0.7 / 64, 1e-4);
}

TEST(Quantise, SignalToNoiseIsSixDecibelsABit) {
    for (const char* standard : {"576i25", "1080i25"}) {
        const Chain ramp =
            Chain::generate(fmt::format("pattern:type=ramp,bits=16,standard={}", standard));
        for (int bits = 4; bits <= 8; ++bits) {
            const Chain coarse = ramp.then(fmt::format("quantise:bits={}", bits));
            const Levels levels = line_of(coarse);
            const double decibels = -20 * std::log10(rms_between(line_of(ramp), levels));
            RecordProperty(fmt::format("{}_{}", standard, bits), fmt::format("{:.2f}", decibels));
            EXPECT_NEAR(decibels, (6.02 * bits) + 10.8, 0.3);
            EXPECT_EQ(std::set(levels.begin(), levels.end()).size(), 1U << bits);
            EXPECT_EQ(line_of(coarse, 1), line_of(ramp, 1));
        }
    }
}

TEST(Quantise, TheStepsGoOnBeyondBlackAndWhite) {
    const Chain beyond = row([](double us) { return us < 1 ? -0.06 : 1.06; });
    const Levels levels = line_of(beyond.then("quantise:levels=40"));
    EXPECT_NEAR(levels.front(), -2.5 / 40, 1e-4);
    EXPECT_NEAR(levels.back(), 42.5 / 40, 1e-4);
}

TEST(Quantise, DitherKeepsTheMeanAndTriangularKeepsTheNoiseSteady) {
    constexpr double step = 1.0 / 16;
    for (const double part : {0.0, 0.2, 0.5}) {
        const Chain flat = row([=](double) { return (7 + part) * step; }, 16'000);
        const Levels input = line_of(flat);
        const Chain triangular = flat.then("quantise:bits=4,dither=triangular");
        const Chain rectangular = flat.then("quantise:bits=4,dither=rectangular");
        for (const Levels& levels : {line_of(triangular), line_of(rectangular)}) {
            EXPECT_NEAR(std::reduce(levels.begin(), levels.end()) / 16'000, input[0], step / 60);
        }
        EXPECT_NEAR(rms_between(input, line_of(triangular)), step / 2, step / 100);
        EXPECT_NEAR(rms_between(input, line_of(rectangular)),
                    step * std::sqrt(0.25 - (part * part)), step / 50);
        EXPECT_NE(line_of(triangular), line_of(triangular, 0, 1));
        EXPECT_NE(line_of(triangular), line_of(triangular, 0, 0, 1));
    }
}

TEST(Quantise, CompandingGainsWhatItsLawPromisesNearBlack) {
    const Chain dark = row([](double us) { return us / 5000; });
    const auto noise = [&](const char* step) {
        return rms_between(line_of(dark), line_of(dark.then(step)));
    };
    // Up to 1/A, the A-law is straight with a slope of 16.
    EXPECT_NEAR(noise("quantise:bits=8,companding=a-law") * 256 * std::sqrt(12), 1.0 / 16, 0.002);
    const Levels two =
        line_of(row([](double us) { return us / 54; }).then("quantise:bits=1,companding=mu-law"));
    EXPECT_NEAR(two.front(), (std::pow(256, 0.25) - 1) / 255, 1e-4);
    EXPECT_NEAR(two.back(), (std::pow(256, 0.75) - 1) / 255, 1e-4);
}

TEST(Filter, EachShapeHasItsFormula) {
    const double ripple = std::pow(10, 0.1) - 1;
    for (const double f : {0.3, 0.8, 1.0, 1.3, 2.1}) {
        const auto expect = [&](const char* shape, double gain) {
            const Chain chain = sine(2 * f).then(std::string("filter:cutoff=2,shape=") + shape);
            EXPECT_NEAR(std::abs(gain_at(chain, 2 * f)), gain, 0.002) << shape << " at " << f;
        };
        if (f != 1) {
            expect("ideal", f < 1 ? 1 : 0);
        }
        expect("raised-cosine,roll-off=100", f < 2 ? std::pow(std::cos(pi * f / 4), 2) : 0);
        expect("gaussian", std::pow(0.5, f * f / 2));
        expect("butterworth,order=4", 1 / std::sqrt(1 + std::pow(f, 8)));
        const double third = (4 * f * f * f) - (3 * f);
        expect("chebyshev,order=3,ripple-db=1", 1 / std::sqrt(1 + (ripple * third * third)));
        const std::complex<double> s(0, 1.3617 * f);
        expect("bessel,order=2", std::abs(3.0 / ((s * s) + (3.0 * s) + 3.0)));
    }
}

TEST(Filter, EllipticKeepsToItsRippleAndItsStopBand) {
    const auto loss = [](double mhz) {
        const Chain chain = sine(mhz).then("filter:shape=elliptic,cutoff=2,order=5,ripple-db=1");
        return -20 * std::log10(std::abs(gain_at(chain, mhz)));
    };
    EXPECT_NEAR(loss(2), 1, 0.03);
    double least_stopped = 200;
    for (int step = 1; step < 20; ++step) {
        EXPECT_NEAR(loss(step / 10.0), 0.5, 0.52);
        least_stopped = std::min(least_stopped, loss(3.3 + (step * 0.15)));
    }
    EXPECT_NEAR(least_stopped, 60, 0.5);
}

TEST(Filter, LeavesTheOtherComponentsAlone) {
    const Chain input = sine(3);
    for (const int plane : {0, 1, 2}) {
        const Levels before = line_of(input, plane);
        EXPECT_EQ(line_of(input.then("filter:cutoff=1,components=luma"), plane) == before,
                  plane > 0);
        EXPECT_EQ(line_of(input.then("filter:cutoff=1,components=chroma"), plane) == before,
                  plane == 0);
    }
}

/// On a raster with a sample each nanosecond, half as high so that ringing is not clipped.
Levels response_to(const std::function<double(double ns)>& input, const std::string& filter) {
    const Chain line =
        row([=](double us) { return 0.25 + (input((us - 2) * 1000) / 2); }, 4000, 1000);
    Levels levels = line_of(line.then("filter:raster-mhz=1000,cutoff=6," + filter));
    std::ranges::for_each(levels, [](double& level) { level = (2 * level) - 0.5; });
    return levels;
}

auto pulse_of(double width) {
    return
        [=](double ns) { return std::abs(ns) < width ? (1 + std::cos(pi * ns / width)) / 2 : 0; };
}

/// The step response of the book's T-20-10 at 6 MHz, from the residues of its poles. Its name
/// gives the order, and a reflection of 10%.
double books_step(double ns) {
    constexpr int order = 20;
    const double spread = std::asinh(std::sqrt(1 - 0.01) / 0.1) / order;
    const auto pole = [=](int index) {
        return std::complex(0.0, 1.0) * std::cos(std::complex(pi * (index + 0.5) / order, -spread));
    };
    std::complex<double> level = 1;
    for (int one = 0; one < order; ++one) {
        std::complex<double> term = -std::exp(pole(one) * (2 * pi * 0.006 * ns));
        for (int other = 0; other < order; ++other) {
            term /= other == one ? 1.0 : 1.0 - (pole(one) / pole(other));
        }
        level += term;
    }
    return ns > 0 ? level.real() : 0;
}

TEST(Filter, TheBooksSixMegahertzFilter) {
    Levels books_edge(1500);
    Levels books_pulse(1500);
    for (int ns = 0; ns < 1500; ++ns) {
        books_edge[ns] = books_step(ns);
        for (int past = 1; past <= std::min(ns, 332); ++past) {
            const double slope = pulse_of(166)(past - 166) - pulse_of(166)(past - 167);
            books_pulse[ns] += slope * books_edge[ns - past];
        }
    }
    const auto step = [](double ns) { return ns > 0 ? 1.0 : 0; };
    const double rise = rise_of(response_to(step, "shape=chebyshev"));
    const double width = width_of(response_to(pulse_of(166), "shape=chebyshev"));
    EXPECT_NEAR(rise, rise_of(books_edge), 0.5);
    EXPECT_NEAR(width, width_of(books_pulse), 0.5);
    // The book gives 130 and 166; docs/sampling.md sets these beside them.
    EXPECT_NEAR(rise, 121, 0.5);
    EXPECT_NEAR(width, 176, 0.5);
    // A brick wall rises as the sine integral does, in 0.446 of a cycle.
    EXPECT_NEAR(rise_of(response_to(step, "shape=ideal")), 446 / 6.0, 0.5);
    EXPECT_NEAR(width_of(response_to(pulse_of(166), "shape=ideal")), 166, 5);
}

TEST(Filter, AResponseLongerThanTheLineLosesNothing) {
    const auto edge = [](double us) { return us < 3 ? 0.3 : 0.7; };
    const std::string step = "filter:shape=chebyshev,cutoff=0.5,raster-mhz=13.5";
    EXPECT_LT(most_between(line_of(row(edge, 90).then(step)), line_of(row(edge, 9000).then(step))),
              1e-4);
}

TEST(Filter, BetweenItsSamplesAnSdLineHasTheSamePulse) {
    const auto pulse = pulse_of(166);
    const Chain line = row([=](double us) { return 0.25 + (pulse((us - 20) * 1000) / 2); });
    Levels fine = finer(line_of(line.then("filter:shape=chebyshev")), 255, 285, 16);
    std::ranges::for_each(fine, [](double& level) { level = (2 * level) - 0.5; });
    EXPECT_NEAR(width_of(fine) / 16 / 0.0135, width_of(response_to(pulse, "shape=chebyshev")), 2);
}

/// Where a layer of a plot has hits, in the units of its axes.
std::vector<std::array<double, 2>> points_in(const Frame& frame, int index) {
    const PlotLayer layer = Plot::of(frame).layers.at(index);
    const auto cells = frame.plane<std::uint16_t>(index);
    std::vector<std::array<double, 2>> points;
    for (int x = 0; x < cells.width; ++x) {
        for (int y = 0; y < cells.height; ++y) {
            if (cells.at(x, y) > 0) {
                points.push_back({std::lerp(layer.left, layer.right, (x + 0.5) / cells.width),
                                  std::lerp(layer.bottom, layer.top, (y + 0.5) / cells.height)});
            }
        }
    }
    return points;
}

std::string words_in(const Frame& frame) {
    std::string words;
    for (const PlotMark& mark : Plot::of(frame).marks) {
        words += std::string(mark.text.view()) + "|";
    }
    return words;
}

constexpr int dots_layer = 4;

TEST(Workings, TheDotsAreTheSamplesOfTheChosenStretch) {
    const Chain sampled = sine(2).then("sample:rate-mhz=3,prefilter=off");
    const auto dots = points_in(sampled.scope("line:magnify=10,position=30").frame(0), dots_layer);
    ASSERT_EQ(dots.size(), 16U);
    for (int index = 0; index < 16; ++index) {
        EXPECT_NEAR(dots[index][0], 4.5 * (40 + index), 0.1);
        EXPECT_NEAR(dots[index][1], 350 + (210 * std::cos(2 * pi * 2 * (40 + index) / 3)), 2);
    }
}

TEST(Workings, TheDotsLieOnTheTraceOfEveryKindOfLine) {
    const std::string waves = "pattern:type=zone-plate,standard=";
    const Chain pal = Chain::generate(waves + "625").then("composite-encode");
    const Chain hd = Chain::generate(waves + "720p50");
    for (const Chain& chain : {pal, hd, hd.then("convert:to=960x720p50")}) {
        const Frame plot = chain.then("sample:rate-mhz=7.3,prefilter=off")
                               .scope("line:line=110,magnify=12,position=60")
                               .frame(1);
        const auto trace = points_in(plot, 0);
        const auto dots = points_in(plot, dots_layer);
        ASSERT_GE(dots.size(), 12U);
        for (const auto& dot : dots) {
            EXPECT_TRUE(std::ranges::any_of(trace, [&](const auto& point) {
                return std::abs(point[0] - dot[0]) < 0.008 && std::abs(point[1] - dot[1]) < 5;
            })) << dot[0];
        }
    }
}

TEST(Workings, TheErrorIsOfTheStepJustBefore) {
    const Chain coarse = row([](double us) { return us / 53.3333; }).then("quantise:bits=3");
    // 700 mV / 8 / sqrt(12)
    EXPECT_THAT(words_in(coarse.scope("line").frame(0)), HasSubstr("error 25.3 mV rms"));
    EXPECT_EQ(coarse.scope("line:workings=off").frame(0).plane_count(), 1);
    EXPECT_EQ(coarse.then("format:pixels=yuv422p").scope("line").frame(0).plane_count(), 1);
    EXPECT_EQ(coarse.then("filter:components=chroma").scope("line").frame(0).plane_count(), 1);
}

TEST(DigitiseKernels, AgreeWithThePlainOnes) {
    using namespace digitise;
    std::mt19937 random(2);
    std::vector<float> noise(1000);
    std::ranges::generate(noise,
                          [&] { return std::uniform_real_distribution(-0.1F, 1.1F)(random); });
    noise[3] = 1;
    const Bank bank{noise.data(), 24, 37};
    const Walk walk{0x1234'5678, 0x2'6789'ABCD};
    std::vector<float> plain(301);
    resample_plainly(noise.data(), bank, walk, 301, plain.data());
    on_every_target([&] {
        std::vector<float> fast(301);
        kernels().resample(noise.data(), bank, walk, 301, fast.data());
        EXPECT_EQ(fast, plain);
        for (const Stairs& stairs : {Stairs{16, 0, 16, 16.01F}, Stairs{37, 0.5F, 0, 0, {1, 1}}}) {
            std::vector<float> expected = noise;
            fast = noise;
            quantise_plainly(stairs, 0xFFFF'FF00, 999, expected.data());
            kernels().quantise(stairs, 0xFFFF'FF00, 999, fast.data());
            EXPECT_EQ(fast, expected);
        }
    });
}

} // namespace
} // namespace bp::test
