// The test signals against their formulas and tables, and their sound.
#include "base/text.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/sound.hpp"

#include <rapidcheck/gtest.h>

#include <numeric>

namespace bp::test {
namespace {

using std::numbers::pi;
using testing::DoubleNear;
using Codes = std::array<int, 3>;
using Levels = std::vector<double>;

Codes codes_at(const Frame& frame, int x, int y) {
    return {code_at(frame, 0, x, y), code_at(frame, 1, x / 2, y), code_at(frame, 2, x / 2, y)};
}

Frame fine_pattern(const std::string& type, const std::string& standard) {
    return Chain::generate("pattern:bits=16,type=" + type + ",standard=" + standard).frame(0);
}

/// A row of a 16-bit picture, by ITU-R BT.601's quantisation.
Levels levels_of(const Frame& frame, int plane, int y) {
    Levels levels;
    levels.reserve(frame.raw_plane(plane).shape.width);
    for (const std::uint16_t code : frame.plane<std::uint16_t>(plane).row(y)) {
        levels.push_back(plane == 0 ? ((code / 256.0) - 16) / 219 : ((code / 256.0) - 128) / 224);
    }
    return levels;
}

/// U + jV of an SD picture, at an even sample.
std::complex<double> subcarrier_at(const Frame& frame, int x) {
    return {levels_of(frame, 1, 0)[x / 2] * 1.772 * 0.492111,
            levels_of(frame, 2, 0)[x / 2] * 1.402 * 0.877283};
}

/// For a pulse of height 1 that is symmetrical about half height, this is its duration there.
double area_of(const Levels& levels, int first, int end) {
    return std::accumulate(levels.begin() + first, levels.begin() + end, 0.0);
}

/// The amplitude and phase of one frequency, in cycles a sample, under a Hann window.
std::complex<double> component_of(const Levels& levels, int first, int end, double frequency) {
    const double mean = area_of(levels, first, end) / (end - first);
    std::complex<double> sum;
    for (int x = first; x < end; ++x) {
        const double window = 1 - std::cos(2 * pi * (x - first) / (end - first));
        sum += std::polar(window, -2 * pi * frequency * x) * (levels[x] - mean);
    }
    return 2.0 * sum / double(end - first);
}

TEST(Bars, HaveEveryPatchOfSmpteEg1) {
    const Frame frame = Chain::generate("bars:type=smpte,standard=525").frame(0);
    const auto at = [&](double bar, int y) { return codes_at(frame, int(bar * 720 / 7), y); };
    const Codes black{64, 512, 512};
    const std::array<Codes, 7> top{{{721, 512, 512},
                                    {646, 176, 567},
                                    {525, 625, 176},
                                    {450, 289, 231},
                                    {335, 735, 793},
                                    {260, 399, 848},
                                    {139, 848, 457}}};
    for (int bar = 0; bar < 7; ++bar) {
        EXPECT_EQ(at(bar + 0.5, 323), top.at(bar));
        EXPECT_EQ(at(bar + 0.5, 324), bar % 2 == 0 ? top.at(6 - bar) : black);
        EXPECT_EQ(at(bar + 0.5, 364), at(bar + 0.5, 324));
    }
    EXPECT_THAT(at(0.6, 365), ElementsAre(64, 633, 380));
    EXPECT_THAT(at(1.9, 365), ElementsAre(940, 512, 512));
    EXPECT_THAT(at(3.1, 365), ElementsAre(64, 698, 598));
    EXPECT_THAT((Codes{at(5.17, 485)[0], at(5.5, 485)[0], at(5.83, 485)[0]}),
                ElementsAre(29, 64, 99));
}

TEST(Bars, OfEiaHaveNoPlugeAndIn625LinesNoRoomForSetUp) {
    const Frame frame = Chain::generate("bars:type=eia,standard=625").frame(0);
    EXPECT_THAT(codes_at(frame, 60, 431), ElementsAre(721, 512, 512));
    EXPECT_THAT(codes_at(frame, 60, 432), ElementsAre(64, 624, 390));
    EXPECT_THAT(codes_at(frame, 320, 432), ElementsAre(64, 684, 591));
    EXPECT_THAT(codes_at(frame, 530, 575), ElementsAre(64, 512, 512));
}

TEST(Bars, HaveEveryPatchOfRp219) {
    const std::vector<std::tuple<int, int, Codes>> patches{
        {120, 629, {414, 512, 512}},  {340, 0, {721, 512, 512}},    {550, 0, {674, 176, 543}},
        {750, 0, {581, 589, 176}},    {960, 0, {534, 253, 207}},    {1170, 0, {251, 771, 817}},
        {1370, 0, {204, 435, 848}},   {1580, 0, {111, 848, 481}},   {120, 630, {754, 615, 64}},
        {340, 630, {940, 512, 512}},  {900, 719, {721, 512, 512}},  {1800, 719, {127, 960, 471}},
        {120, 720, {877, 64, 553}},   {340, 720, {64, 512, 512}},   {1580, 809, {940, 512, 512}},
        {1800, 809, {250, 409, 960}}, {120, 810, {195, 512, 512}},  {750, 810, {940, 512, 512}},
        {1165, 1079, {46, 512, 512}}, {1234, 1079, {64, 512, 512}}, {1302, 1079, {82, 512, 512}},
        {1371, 1079, {64, 512, 512}}, {1440, 1079, {99, 512, 512}}};
    const Frame frame = Chain::generate("bars:type=rp219").frame(0);
    for (const auto& [x, y, codes] : patches) {
        EXPECT_EQ(codes_at(frame, x, y), codes) << x << ", " << y;
    }
    const Frame with_iq = Chain::generate("bars:type=rp219-iq").frame(0);
    EXPECT_THAT(codes_at(with_iq, 340, 630), ElementsAre(244, 612, 395));
    EXPECT_THAT(codes_at(with_iq, 340, 720), ElementsAre(141, 697, 606));
}

RC_GTEST_PROP(Bars, OfAnyBt471NameAreTheFormulaAtAnyDepth, ()) {
    const int bits = *rc::gen::element(8, 10, 12, 16);
    const auto [name, high, low] = *rc::gen::element(
        std::tuple("100/0/100/0", 1.0, 0.0), std::tuple("100/0/75/0", 0.75, 0.0),
        std::tuple("100/0/100/25", 1.0, 0.25), std::tuple("75/7.5/75/7.5", 0.75, 0.075));
    const int bar = *rc::gen::element(1, 2, 3, 4, 5, 6);
    const Frame frame =
        Chain::generate("bars:standard=625,bits=" + std::to_string(bits) + ",type=" + name)
            .frame(0);
    const double red = (bar & 2) == 0 ? high : low;
    const double green = (bar & 4) == 0 ? high : low;
    const double blue = (bar & 1) == 0 ? high : low;
    const double luma = (0.299 * red) + (0.587 * green) + (0.114 * blue);
    const std::array exact{16 + (219 * luma), 128 + (224 * (blue - luma) / 1.772),
                           128 + (224 * (red - luma) / 1.402)};
    for (int plane = 0; plane < 3; ++plane) {
        const int code = codes_at(frame, (90 * bar) + 45, 9).at(plane);
        RC_ASSERT(std::abs(code - std::ldexp(exact.at(plane), bits - 8)) < 0.5001);
    }
}

/// The 8-bit picture is the 16-bit one rounded, and no code is one that SDI reserves.
void expect_like_depths(const std::string& type, const std::string& standard) {
    const std::string spec = "pattern:type=" + type + ",standard=" + standard;
    const Frame coarse = Chain::generate(spec + ",bits=8").frame(1);
    const Frame fine = Chain::generate(spec + ",bits=16").frame(1);
    double worst = 0;
    int reserved = 0;
    for (int plane = 0; plane < 3; ++plane) {
        const auto few = coarse.plane<std::uint8_t>(plane);
        const auto many = fine.plane<std::uint16_t>(plane);
        for (int y = 0; y < few.height; ++y) {
            for (int x = 0; x < few.width; ++x) {
                worst = std::max(worst, std::abs(few.at(x, y) - (many.at(x, y) / 256.0)));
                reserved += few.at(x, y) == 0 || few.at(x, y) == 255 ? 1 : 0;
            }
        }
    }
    // Lettering is rounded again over what it covers.
    EXPECT_LT(worst, 1.01) << spec;
    EXPECT_EQ(reserved, 0) << spec;
}

TEST(Pattern, OfEveryTypeIsAlikeAt8And16BitsInEveryRaster) {
    for (const std::string& type :
         base::split("black pluge ramp modulated-ramp staircase modulated-staircase multiburst "
                     "sweep pulse-and-bar bowtie zone-plate crosshatch ueit clock",
                     ' ')) {
        for (const char* standard : {"486i29.97", "576i25", "720p59.94", "1080p50"}) {
            expect_like_depths(type, standard);
        }
    }
}

TEST(Pattern, HasStaircasesOfEqualSteps) {
    for (const int steps : {5, 10}) {
        const Levels luma =
            levels_of(fine_pattern("staircase,steps=" + std::to_string(steps), "1080i25"), 0, 9);
        for (int step = 0; step <= steps; ++step) {
            const auto x = static_cast<int>(1920 * (0.04 + (0.92 * (step + 0.5) / (steps + 1))));
            EXPECT_NEAR(luma[x], step / double(steps), 1e-5);
        }
    }
}

TEST(Pattern, ModulatesWithTheSubcarrierOfJ63) {
    for (const char* type : {"modulated-staircase", "modulated-ramp"}) {
        const Frame pal = fine_pattern(type, "625");
        const Frame ntsc = fine_pattern(type, "525");
        for (int x = 50; x < 672; x += 2) {
            ASSERT_NEAR(2 * 700 * std::abs(subcarrier_at(pal, x)), 280, 0.05);
            ASSERT_NEAR(std::arg(subcarrier_at(pal, x)) * 180 / pi, 60, 0.01);
            ASSERT_NEAR(std::abs((2 * 92.5 * subcarrier_at(ntsc, x)) + 40.0), 0, 0.01);
        }
        EXPECT_NEAR(levels_of(pal, 0, 0)[60], 0, 1e-5);
        EXPECT_NEAR(levels_of(pal, 0, 0)[660], 1, 1e-5);
    }
}

TEST(Pattern, HasPulsesOfTheStandardsDurations) {
    for (const auto& [standard, megahertz, two_t_ns, long_ns] :
         {std::tuple("625", 13.5, 200.0, 2000.0),
          {"525", 13.5, 250.0, 1562.5},
          {"1080i25", 74.25, 33.333, 333.33},
          {"1080p50", 148.5, 16.667, 166.67}}) {
        const Levels luma = levels_of(fine_pattern("pulse-and-bar", standard), 0, 0);
        const int width = static_cast<int>(luma.size());
        const int peak = width * 7 / 20;
        for (int x = -8; x <= 8; ++x) {
            const double ns = 1000 * x / megahertz;
            const double wanted = std::abs(ns) < two_t_ns ? std::cos(pi * ns / 2 / two_t_ns) : 0;
            EXPECT_NEAR(luma[peak + x], wanted * wanted, 1e-4) << standard;
        }
        EXPECT_NEAR(2 * area_of(luma, 0, width * 3 / 10) * 1000 / megahertz, long_ns, 0.2);
        EXPECT_NEAR(luma[width * 6 / 10], 1, 1e-5);
    }
}

TEST(Pattern, HasAModulatedPulseWithAFlatBase) {
    const Frame frame = fine_pattern("pulse-and-bar", "625");
    const Levels luma = levels_of(frame, 0, 0);
    EXPECT_NEAR(luma[144], 0.5, 1e-5);
    for (int x = 100; x < 190; x += 2) {
        EXPECT_NEAR(luma[x] - std::abs(subcarrier_at(frame, x)), 0, 5e-5);
    }
}

TEST(Pattern, HasLittleNearHalfTheSamplingRateInItsEdges) {
    // One edge differentiated: a hard step would give 1 at every frequency.
    for (const auto& [type, first] : {std::pair("pulse-and-bar", 340), {"staircase", 670}}) {
        const Levels luma = levels_of(fine_pattern(type, "625"), 0, 0);
        std::complex<double> sum;
        for (int x = first; x < first + 40; ++x) {
            sum += std::polar(1.0, 2 * pi * 6.25 / 13.5 * x) * (luma[x + 1] - luma[x]);
        }
        EXPECT_LT(std::abs(sum), 0.04) << type;
        EXPECT_NEAR(std::abs(luma[first + 40] - luma[first]), 1, 1e-5);
    }
}

TEST(Pattern, HasABowtieWhoseMarksAreWhereDelayedChromaWouldNull) {
    const Frame frame = fine_pattern("bowtie", "625");
    const Levels luma = levels_of(frame, 0, 0);
    const auto phase_in_luma = [&](int x) {
        return component_of(luma, x - 54, x + 54, 0.5 / 13.5) *
               std::polar(1.0, 2 * pi * 0.5 / 13.5 * x);
    };
    const Levels marks = levels_of(frame, 0, 490);
    for (const int plane : {1, 2}) {
        const Levels chroma = levels_of(frame, plane, 0);
        for (const int delay_ns : {-80, -20, 0, 40}) {
            const auto x = static_cast<int>(std::lround(360 + (delay_ns * 0.251 * 13.5)));
            const auto late = component_of(chroma, (x / 2) - 27, (x / 2) + 27, 0.502 / 6.75) *
                              std::polar(1.0, 2 * pi * 0.502 * ((x / 13.5) - (delay_ns / 1000.0)));
            EXPECT_NEAR(std::abs(late), 0.25, 0.001);
            // A nanosecond would leave 0.0008.
            EXPECT_NEAR(std::abs(late - phase_in_luma(x)), 0, 0.0004) << delay_ns;
            EXPECT_GT(marks[x], 0.65);
            EXPECT_EQ(marks[x + 4], 0);
        }
    }
}

TEST(Pattern, MovesItsZonePlateInEachField) {
    for (const auto& [standard, centre, rate] :
         {std::tuple("625", 288, 25.0), {"525", 243, 30 / 1.001}}) {
        const Frame frame =
            Chain::generate(std::string("pattern:type=zone-plate,speed=2,bits=16,standard=") +
                            standard)
                .frame(3);
        // In both standards the centre row is of the first field.
        for (const int down : {0, 1}) {
            const double seconds = (3 + (down / 2.0)) / rate;
            const double y = down / (4.0 / 3 * 2 * centre / 720);
            const double phase = (pi * ((40 * 40) + (y * y)) / 720) - (2 * pi * 2 * seconds);
            EXPECT_NEAR(levels_of(frame, 0, centre + down)[400], 0.5 + (0.3 * std::cos(phase)),
                        2e-5);
        }
    }
}

TEST(Pattern, HasAPlugeAboutBlack) {
    const Levels luma = levels_of(fine_pattern("pluge", "1080i25"), 0, 200);
    EXPECT_THAT((Levels{luma[360], luma[500], luma[650], luma[940], luma[1440]}),
                testing::Pointwise(DoubleNear(1e-5), Levels{-0.02, 0, 0.02, 0.04, 1}));
}

TEST(Pattern, HasACrosshatchOfSquaresWithLinesInBothFields) {
    const Frame frame = fine_pattern("crosshatch", "625");
    // 38 rows are 35.625 samples at 4:3, so eight cells are 285.
    for (const int y : {287, 288, 287 + 38, 288 - 38}) {
        EXPECT_NEAR(levels_of(frame, 0, y)[350], 1, 1e-5);
    }
    const Levels between = levels_of(frame, 0, 289);
    EXPECT_EQ(between[350], 0);
    for (const int x : {359, 360, 359 - 285, 360 + 285}) {
        EXPECT_NEAR(between[x], std::pow(std::cos(pi * 0.5 / 5.4), 2), 1e-4);
    }
}

TEST(Pattern, HasTheGratingsAndBarsOfTheUeit) {
    const Frame frame = fine_pattern("ueit", "625");
    // The top of row 13, above the figures.
    const Levels gratings = levels_of(frame, 0, 348);
    int part = 0;
    for (const double megahertz : {2, 3, 4, 5, 4, 3, 2}) {
        const int first = 36 + (648 * part++ / 7) + 32;
        EXPECT_NEAR(std::abs(component_of(gratings, first, first + 56, megahertz / 13.5)), 0.4,
                    0.005);
    }
    const Frame bars = Chain::generate("bars:standard=625,type=75/0/75/0,bits=16").frame(0);
    for (int bar = 0; bar < 8; ++bar) {
        EXPECT_EQ(codes_at(frame, 36 + (81 * bar) + 20, 400), codes_at(bars, (90 * bar) + 45, 0));
    }
}

TEST(Pattern, SaysWhatItCannotDo) {
    const auto failure = [](const char* spec) {
        return failure_of([&] { Chain::generate(spec); });
    };
    EXPECT_THAT(failure("bars:start=10:00:00:25"), HasSubstr("no timecode of 1080i25"));
    EXPECT_THAT(failure("bars:standard=1080i30,start=10:00:00;00"), HasSubstr("no timecode"));
    EXPECT_THAT(failure("bars:sound=glits,channels=1"), HasSubstr("two channels"));
    EXPECT_THAT(Chain::generate("pattern:speed=1").notices(), HasSubstr("speed has no effect"));
    EXPECT_THAT(Chain::generate("pattern:type=zone-plate,speed=1").notices(), IsEmpty());
}

/// A character for each quarter of a second: '#' for tone at -18 dBFS, '.' for silence.
std::string rhythm_of(const std::string& sound, int channel, int seconds) {
    const Frame frame =
        Chain::generate("bars:standard=625,sound=" + sound).sound({0, 48'000 * seconds});
    std::string rhythm;
    for (int beat = 0; beat < 4 * seconds; ++beat) {
        const auto middle = frame.channel(channel).subspan((12'000 * beat) + 144, 12'000 - 288);
        const double amplitude = amplitude_at(middle, 1000, 48'000);
        const char sounding = std::abs(amplitude - 0.125893) < 1e-5 ? '#' : '?';
        rhythm += amplitude == 0 ? '.' : sounding;
    }
    return rhythm;
}

TEST(LineUp, IdentifiesChannels) {
    EXPECT_EQ(rhythm_of("ebu", 0, 4), ".###########.###");
    EXPECT_EQ(rhythm_of("ebu", 1, 4), "################");
    EXPECT_EQ(rhythm_of("glits", 0, 6), ".###############.#######");
    EXPECT_EQ(rhythm_of("glits", 1, 6), "##.#.#############.#.###");
    EXPECT_EQ(rhythm_of("count,channels=4", 0, 4), "#...........#...");
    EXPECT_EQ(rhythm_of("count,channels=4", 3, 4), "#.#.#.#.....#.#.");
    EXPECT_EQ(rhythm_of("silence", 1, 1), "....");
}

TEST(LineUp, IsFfmpegsSineAtAnyLevelAndFrequency) {
    const std::string bytes = ffmpeg(
        {"-f", "lavfi", "-i", "aevalsrc=0.1*sin(2*PI*997*t):s=48000:d=2", "-f", "f32le", "-"});
    const std::vector<float> theirs = array_from<float>(bytes);
    const Frame ours =
        Chain::generate("bars:tone-db=-20,tone-hz=997,channels=8").sound({40'000, 96'000});
    for (int i = 0; i < 56'000; ++i) {
        ASSERT_NEAR(ours.channel(7)[i], theirs.at(40'000 + i), 1e-7);
    }
}

TEST(Clock, FlashesAndBeepsForTheSameFrame) {
    for (const auto& [options, flash] : {std::pair("625", 25),
                                         {"525", 30},
                                         {"525,frames=200000", 107'970},
                                         {"525,start=00:00:59;27", 3},
                                         {"720p59.94", 180},
                                         {"1080p23.98", 48}}) {
        const Chain clock = Chain::generate(std::string("pattern:type=clock,standard=") + options);
        for (const int frame : {flash - 1, flash, flash + 1}) {
            EXPECT_EQ(code_at(clock.frame(frame), 0, 5, 5) == 940, frame == flash) << options;
            const Frame sound = clock.sound(clock.stream().samples_of({frame, frame + 1}));
            const auto samples = sound.channel(1);
            if (frame != flash) {
                EXPECT_THAT(samples, testing::Each(0.0F)) << options;
                continue;
            }
            // All but the fades of a quarter of a millisecond is at the full level.
            for (std::size_t i = 12; i + 12 < samples.size(); ++i) {
                ASSERT_NEAR(samples[i], 0.125893 * std::sin(2 * pi * double(i) / 48), 1e-6)
                    << options;
            }
        }
    }
}

TEST(Clock, PointsAtItsFrameInEachField) {
    const Frame frame = Chain::generate("pattern:type=clock").frame(5);
    for (const int parity : {0, 1}) {
        // Only the hand has colour.
        std::complex<double> sum;
        for (int y = parity; y < 1080; y += 2) {
            for (int x = 0; x < 1920; x += 2) {
                const std::complex<double> place(464.4 - y - 0.5, x + 0.5 - 960);
                sum += place * double(512 - code_at(frame, 1, x / 2, y));
            }
        }
        EXPECT_NEAR(std::arg(sum) / (2 * pi) * 25, 5 + (parity / 2.0), 0.02);
    }
}

} // namespace
} // namespace bp::test
