// The encoder's samples against the standards' tables.
#include "signals.hpp"

#include <backporch/composite.hpp>

namespace bp::test {
namespace {

class EachSystem : public testing::TestWithParam<Norm> {};
INSTANTIATE_TEST_SUITE_P(Encoder, EachSystem, testing::ValuesIn(norms), name_of_norm);

class EachBurst : public testing::TestWithParam<Norm> {};
INSTANTIATE_TEST_SUITE_P(Encoder, EachBurst, testing::ValuesIn(norms.begin(), norms.end() - 2),
                         name_of_norm);

using Ranges = std::vector<std::array<int, 2>>;

bool is_among(int line, const Ranges& ranges) {
    return std::ranges::any_of(
        ranges, [&](const auto& range) { return line >= range[0] && line <= range[1]; });
}

/// At 0H and at mid-line: S for line sync, E for equalising and B for broad.
std::string pulses_on(int line, int lines) {
    const std::map<std::string, Ranges> of_525{{"EE", {{1, 3}, {7, 9}, {264, 265}, {270, 271}}},
                                               {"BB", {{4, 6}, {267, 268}}},
                                               {"BE", {{269, 269}}},
                                               {"EB", {{266, 266}}},
                                               {"E-", {{272, 272}}},
                                               {"SE", {{263, 263}}}};
    const std::map<std::string, Ranges> of_625{{"EE", {{4, 5}, {311, 312}, {316, 317}, {624, 625}}},
                                               {"BB", {{1, 2}, {314, 315}}},
                                               {"BE", {{3, 3}}},
                                               {"EB", {{313, 313}}},
                                               {"E-", {{318, 318}}},
                                               {"SE", {{623, 623}}}};
    for (const auto& [pulses, ranges] : lines == 525 ? of_525 : of_625) {
        if (is_among(line, ranges)) {
            return pulses;
        }
    }
    return "S-";
}

/// The middle of a bar of 90 samples.
double time_of_bar(const Norm& norm, int bar) {
    return ((norm.lines == 625 ? 132 : 122) + (90 * bar) + 45) / 13.5;
}

TEST_P(EachSystem, HasEveryPulseInItsPlace) {
    const Norm& norm = GetParam();
    const Trace trace(encoded(flat(norm.lines, {0, 0, 0}), norm, ",yc=on"), norm);
    ASSERT_EQ(std::ssize(trace.samples), norm.frame_samples);
    const double half = norm.line_us() / 2;
    const std::map<char, double> widths{
        {'S', 4.7}, {'E', norm.lines == 525 ? 2.3 : 2.35}, {'B', half - 4.7}};
    for (int place = 0; place < 2 * norm.lines; ++place) {
        const int line = (place / 2) + 1;
        const double start = place % 2 * half;
        const char pulse = pulses_on(line, norm.lines)[place % 2];
        if (pulse == '-') {
            ASSERT_GT(trace.at(line, start + 1), -10) << line;
            continue;
        }
        const double end = start + widths.at(pulse);
        ASSERT_NEAR(trace.crossing(line, start - 0.05, start + 0.05, -norm.sync_mv / 2), start,
                    0.002)
            << line;
        ASSERT_NEAR(trace.crossing(line, end - 0.05, end + 0.05, -norm.sync_mv / 2), end, 0.002)
            << line;
        ASSERT_NEAR(trace.at(line, (start + end) / 2), -norm.sync_mv, 0.2) << line;
    }
    const double rise = trace.crossing(40, -0.5, 0.5, -0.9 * norm.sync_mv) -
                        trace.crossing(40, -0.5, 0.5, -0.1 * norm.sync_mv);
    EXPECT_NEAR(rise, norm.lines == 525 ? 0.14 : 0.2, 0.01);
}

TEST_P(EachSystem, BlanksThePictureWhereTheStandardDoes) {
    const Norm& norm = GetParam();
    const Trace trace(encoded(flat(norm.lines, {1, 0, 0}), norm, ",yc=on"), norm);
    const bool is_625 = norm.lines == 625;
    const double half = norm.white_mv / 2;
    EXPECT_NEAR(trace.crossing(100, 8, 12, half), is_625 ? 10.5 : 9.2, 0.01);
    EXPECT_NEAR(trace.crossing(100, 60, 63, half), is_625 ? 62.5 : 62.06, 0.01);
    const Ranges usual = is_625 ? Ranges{{24, 310}, {336, 623}} : Ranges{{21, 263}, {284, 525}};
    const Ranges lit = norm.is("palplus") ? Ranges{{60, 274}, {372, 586}, {623, 623}} : usual;
    for (int line = 1; line <= norm.lines; ++line) {
        if (!norm.is("palplus") || line != 23) {
            ASSERT_EQ(trace.at(line, 25) > half, is_among(line, lit)) << line;
        }
    }
    if (!norm.is("palplus")) {
        EXPECT_NEAR(trace.crossing(is_625 ? 23 : 283, 38, 45, half), is_625 ? 42.5 : 41, 0.01);
        EXPECT_NEAR(trace.crossing(is_625 ? 623 : 263, 28, 31, half), is_625 ? 30.5 : 30.28, 0.01);
    }
}

TEST_P(EachBurst, FollowsItsSequence) {
    const Norm& norm = GetParam();
    const Chain signal = encoded(flat(norm.lines, {0, 0, 0}, 5), norm);
    const std::array<Ranges, 2> of_pal{Ranges{{1, 6}, {310, 318}, {622, 625}},
                                       Ranges{{1, 5}, {311, 319}, {623, 625}}};
    const std::array<Ranges, 2> of_pal_m{Ranges{{1, 11}, {263, 273}, {525, 525}},
                                         Ranges{{1, 10}, {262, 272}}};
    for (int frame = 0; frame < 5; ++frame) {
        const Trace trace(signal, norm, frame);
        const Ranges without = norm.is("ntsc")
                                   ? Ranges{{1, 9}, {264, 272}}
                                   : (norm.lines == 625 ? of_pal : of_pal_m).at(frame % 2);
        for (int line = 1; line <= norm.lines; ++line) {
            const std::complex<double> burst = trace.chroma(line, 6, 7.4);
            ASSERT_NEAR(std::abs(burst), is_among(line, without) ? 0 : norm.burst_mv, 0.5)
                << frame << ' ' << line;
            // PAL-M's own numbering starts three lines later.
            const bool is_upright = (frame + line + (norm.lines == 525 ? 3 : 0)) % 2 == 1;
            const double degrees = norm.is("ntsc") ? 180 : (is_upright ? 135 : 225);
            if (!is_among(line, without)) {
                ASSERT_NEAR(std::remainder(degrees_of(burst) - degrees, 360), 0, 0.1)
                    << frame << ' ' << line;
            }
        }
    }
}

TEST_P(EachBurst, StartsAndEndsOnTime) {
    const Norm& norm = GetParam();
    const Chain black = flat(norm.lines, {0, 0, 0});
    const Trace one(encoded(black, norm), norm);
    const Trace other(encoded(black, norm, ",sch=90"), norm);
    std::vector<double> loud;
    for (int step = 500; step < 880; ++step) {
        if (std::hypot(one.at(50, step / 100.0), other.at(50, step / 100.0)) > norm.burst_mv / 4) {
            loud.push_back(step / 100.0);
        }
    }
    EXPECT_NEAR(loud.front(), norm.burst_start_us, 0.06);
    EXPECT_NEAR((loud.back() - loud.front()) * norm.subcarrier_hz / 1e6, norm.burst_cycles, 0.1);
    EXPECT_NEAR(degrees_of(other.chroma(50, 6, 7.4) / one.chroma(50, 6, 7.4)), 90, 0.1);
}

TEST_P(EachBurst, GivesTheBarTable) {
    const Norm& norm = GetParam();
    using Table = std::array<std::array<double, 2>, 8>;
    const Table of_pal{{{700, 0},
                        {465.15, 470.5},
                        {368.025, 663.812},
                        {308.175, 620.092},
                        {216.825, 620.092},
                        {156.975, 663.812},
                        {59.85, 470.5},
                        {0, 0}}};
    const Table of_ntsc{{{714.29, 0},
                         {492.62, 443.34},
                         {400.94, 626.69},
                         {344.45, 585.18},
                         {258.23, 585.18},
                         {201.74, 626.69},
                         {110.06, 443.34},
                         {53.57, 0}}};
    const Table of_japan{{{714.29, 0},
                          {474.64, 479.29},
                          {375.54, 677.5},
                          {314.46, 632.63},
                          {221.25, 632.63},
                          {160.18, 677.5},
                          {61.07, 479.29},
                          {0, 0}}};
    const Table& table = norm.lines == 625 ? of_pal : (norm.black_mv > 0 ? of_ntsc : of_japan);
    constexpr std::array angles{0.0, 167.1, 283.5, 240.7, 60.7, 103.5, 347.1, 0.0};
    const Trace trace(encoded(bars(norm.lines), norm), norm);
    for (const int line : {101, 102, 401}) {
        const double sign = norm.is("ntsc") || degrees_of(trace.chroma(line, 6, 7.4)) > 0 ? 1 : -1;
        for (int bar = 0; bar < 8; ++bar) {
            const double middle = time_of_bar(norm, bar);
            const std::complex<double> chroma = trace.chroma(line, middle - 1, middle + 1);
            EXPECT_NEAR(trace.level(line, middle - 1, middle + 1), table[bar][0], 0.3) << bar;
            EXPECT_NEAR(std::abs(chroma), table[bar][1], 0.6) << bar;
            if (table[bar][1] > 0) {
                EXPECT_NEAR(std::remainder((sign * degrees_of(chroma)) - angles[bar], 360), 0, 0.15)
                    << bar;
            }
        }
    }
}

TEST(Encoder, GivesTheCodesOfSmpte244M) {
    const Trace trace(encoded(flat(525, {0, 0, 0}), norm_of("ntsc")), norm_of("ntsc"));
    // Sample 784 of the standard's line is the first of ours.
    const auto code = [&](int sample) {
        return 240 + (5.6 * trace.samples[(9 * 910) + sample - 784] / ire);
    };
    for (const auto& [sample, expected] :
         std::map<int, int>{{864, 179}, {865, 334}, {866, 301}, {867, 146}}) {
        EXPECT_NEAR(code(sample), expected, 1) << sample;
    }
}

TEST_P(EachSystem, KeepsChromaWithinItsTemplate) {
    const Norm& norm = GetParam();
    const auto gain_db = [&](double mhz) {
        const auto sine = [=](std::int64_t, int x, int) {
            return Triple{0.5, 0.01 * std::cos(2 * pi * mhz * x / 13.5), 0};
        };
        const Trace trace(encoded(painted(norm.lines, 1, sine), norm, ",yc=on"), norm, 0, 1);
        if (!norm.is("secam")) {
            const double sideband =
                std::abs(trace.fit(100, 14, 58, norm.subcarrier_hz - (1e6 * mhz)).sine);
            return 20 *
                   std::log10(sideband / (0.01 * 1.772 * 0.493 * (norm.white_mv - norm.black_mv)));
        }
        // Narrow-band FM, after both pre-emphases.
        const double detuning = ((4.25 + mhz) / 4.286) - (4.286 / (4.25 + mhz));
        const double bell = std::hypot(1, 16 * detuning) / std::hypot(1, 1.26 * detuning);
        const double index = 0.01 * 1.772 * 1.505 * 0.23 / mhz * std::hypot(1, mhz / 0.085) /
                             std::hypot(1, mhz / 0.255);
        const auto plain = Trace(encoded(flat(625, {0.5, 0, 0}), norm, ",yc=on"), norm, 0, 1);
        Trace difference = trace;
        std::ranges::transform(trace.samples, plain.samples, difference.samples.begin(),
                               std::minus());
        return 20 * std::log10(std::abs(difference.fit(100, 14, 58, 1e6 * (4.25 + mhz)).sine) /
                               (161 * bell * index / 2));
    };
    EXPECT_NEAR(gain_db(0.25), 0, 0.3);
    EXPECT_GT(gain_db(1.3), norm.lines == 525 ? -2 : -3);
    EXPECT_LT(gain_db(norm.is("secam") ? 3.5 : (norm.subcarrier_hz < 4e6 ? 3.4 : 3.6)),
              norm.is("secam") ? -30 : -20);
}

/// Wide bars, since the pre-emphasis takes some microseconds to settle.
TEST(Secam, GivesTheBarTable) {
    const Norm& norm = norm_of("secam");
    struct Bar {
        Triple rgb;
        double luma;
        std::array<Trace::Tone, 2> red_and_blue;
    };
    const std::array table{Bar{{0, 0, 0}, 0, {{{4406.25, 214.5}, {4250, 166.7}}}},
                           Bar{{1, 1, 0}, 465.15, {{{4360.7, 183.8}, {4020, 362.8}}}},
                           Bar{{0, 1, 1}, 368.025, {{{4686.2, 476.0}, {4327.6, 168.5}}}},
                           Bar{{0, 1, 0}, 308.175, {{{4640.7, 432.0}, {4097.6, 280.3}}}},
                           Bar{{1, 0, 1}, 216.825, {{{4171.8, 212.3}, {4402.4, 211.6}}}},
                           Bar{{1, 0, 0}, 156.975, {{{4126.3, 252.3}, {4172.4, 211.9}}}},
                           Bar{{0, 0, 1}, 59.85, {{{4451.8, 252.2}, {4480, 277.5}}}}};
    for (const Bar& bar : table) {
        const Trace trace(
            encoded(flat(625, colour_of(0.75 * bar.rgb[0], 0.75 * bar.rgb[1], 0.75 * bar.rgb[2])),
                    norm),
            norm);
        for (const int line : {101, 102}) {
            const Trace::Tone found = trace.tone(line, 30, 34);
            const Trace::Tone& expected = bar.red_and_blue.at(line - 101);
            EXPECT_NEAR(found.khz, expected.khz, 0.3);
            EXPECT_NEAR(found.millivolts, expected.millivolts, 0.01 * expected.millivolts)
                << expected.khz;
            EXPECT_NEAR(trace.level(line, 30, 34), bar.luma, 0.3);
        }
    }
}

TEST(Secam, AlternatesItsLinesAndIdentifiesThemWithBottles) {
    const Norm& norm = norm_of("secam-v");
    const Chain black = flat(625, {0, 0, 0}, 2);
    for (int frame = 0; frame < 2; ++frame) {
        const Trace trace(encoded(black, norm), norm, frame);
        for (const int line : {7, 8, 15, 24, 310, 320, 328, 336, 623}) {
            const bool is_red = (line + frame) % 2 == 1;
            EXPECT_NEAR(trace.tone(line, 6.5, 9.5).khz, is_red ? 4406.25 : 4250, 0.5) << line;
            EXPECT_NEAR(trace.at(line, 5.2), 0, 1) << line;
            if (is_among(line, {{7, 15}, {320, 328}})) {
                EXPECT_NEAR(trace.tone(line, 40, 50).khz, is_red ? 4756.25 : 3900.4, 0.5) << line;
                EXPECT_NEAR(trace.tone(line, 40, 50).millivolts, is_red ? 542.5 : 497.7, 5) << line;
            }
        }
        EXPECT_EQ(trace.tone(16, 40, 50).millivolts, 0);
    }
    EXPECT_EQ(Trace(encoded(black, norm_of("secam")), norm).tone(7, 40, 50).millivolts, 0);
}

TEST(Secam, LimitsItsOvershootsAndSwitchesItsPhase) {
    const Norm& norm = norm_of("secam");
    const Trace steps(encoded(bars(625), norm, ",yc=on"), norm, 0, 1);
    // From yellow to cyan in Dr, which would overshoot to 5.3 MHz.
    EXPECT_NEAR(steps.tone(101, 23.6, 24.3).khz, 4756.25, 3);

    const Trace trace(encoded(flat(625, {0, 0, 0}), norm), norm);
    const auto is_like = [&](int line, int other) {
        return trace.at(line, 20) * trace.at(other, 20) > 0;
    };
    // Lines of one colour come round again after six, and one of every three is inverted.
    EXPECT_TRUE(is_like(100, 106));
    EXPECT_TRUE(is_like(100, 104));
    EXPECT_FALSE(is_like(100, 102));
    EXPECT_FALSE(is_like(100, 100 + 312));
}

TEST(Encoder, KeepsYAndCApartWithTheSameSum) {
    const Norm& norm = norm_of("pal");
    const Chain split = encoded(bars(625), norm, ",yc=on");
    const Trace luma(split, norm, 0, 0);
    const Trace chroma(split, norm, 0, 1);
    const Trace both(encoded(bars(625), norm), norm);
    EXPECT_NEAR(std::abs(luma.chroma(100, 18, 22)), 0, 0.1);
    for (std::size_t x = 0; x < both.samples.size(); ++x) {
        ASSERT_NEAR(luma.samples[x] + chroma.samples[x], both.samples[x], 0.04);
    }
}

class Inserter final : public Node {
public:
    explicit Inserter(const Setup& /*setup*/) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        std::vector<VbiLine> lines{{.line = 17}, {.line = 2}};
        for (int x = 200; x < 400; ++x) {
            lines[0].y.at(x) = BP_VBI_UNIT / 2;
        }
        NewFrame frame = NewFrame::derived_from(call.input());
        set_vbi_lines(frame, lines);
        return frame;
    }
};

TEST(Encoder, PutsVbiLinesInPlaceAndTheDecoderHandsThemOn) {
    const Norm& norm = norm_of("pal");
    const Chain signal = encoded(bars(625).then(define<Inserter>({.id = "inserter"})), norm);
    const Trace trace(signal, norm);
    EXPECT_NEAR(trace.at(17, 30), 350, 0.1);
    EXPECT_NEAR(trace.crossing(17, 20, 30, 175), (132 + 199.5) / 13.5, 0.005);
    EXPECT_NEAR(trace.at(2, 20), -300, 0.1);
    EXPECT_THAT(signal.notices(), HasSubstr("line 2 is left out"));
    EXPECT_THAT(vbi_lines_of(signal.frame(0)), IsEmpty());

    const std::vector<VbiLine> lines =
        vbi_lines_of(signal.then("channel:snr-db=40").then("composite-decode").frame(0));
    ASSERT_EQ(lines.size(), 1);
    EXPECT_EQ(lines[0].line, 17);
    EXPECT_NEAR(lines[0].y[300], BP_VBI_UNIT / 2.0, BP_VBI_UNIT / 25.0);
    EXPECT_NEAR(lines[0].y[450], 0, BP_VBI_UNIT / 25.0);
}

TEST(Encoder, SaysWhichStepIsMissing) {
    const auto why = [](const Chain& chain, const char* step) {
        return failure_of([&] { std::ignore = chain.then(step); });
    };
    EXPECT_THAT(why(Chain::generate("bars:standard=1080i25"), "composite-encode"),
                HasSubstr("convert:to=576i25"));
    EXPECT_THAT(why(bars(625), "composite-encode:system=ntsc"), HasSubstr("convert:to=486i29.97"));
    EXPECT_THAT(why(bars(625), "composite-encode:grid=4fsc"), HasSubstr("928x576"));
    EXPECT_THAT(why(bars(625), "channel"), HasSubstr("composite-encode"));
    EXPECT_THAT(why(bars(625).then("composite-encode"), "legalise"),
                HasSubstr("add the step composite-decode"));
    EXPECT_THAT(why(bars(625).then("composite-encode"), "composite-decode:system=ntsc"),
                HasSubstr("has 525 lines"));
}

} // namespace
} // namespace bp::test
