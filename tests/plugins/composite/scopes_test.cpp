// Where the traces of composite signals lie, in the units of their axes.
#include "../scopes/spots.hpp"
#include "signals.hpp"

namespace bp::test {
namespace {

/// The lowest and the highest of a trace between two places along it.
std::pair<double, double> swing(const Frame& plot, double from, double to, int layer = 0) {
    std::pair found{HUGE_VAL, -HUGE_VAL};
    for (const Spot& spot : spots_of(plot, layer)) {
        if (spot.x > from && spot.x < to) {
            found = {std::min(found.first, spot.y), std::max(found.second, spot.y)};
        }
    }
    return found;
}

auto spans(double low, double high, double slack) {
    return testing::Pair(testing::DoubleNear(low, slack), testing::DoubleNear(high, slack));
}

std::string caption_of(const Frame& plot) {
    return std::string(Plot::of(plot).axes.caption.view());
}

/// The share of the trace that lies near a place.
double share_near(const Frame& plot, std::complex<double> place, double reach) {
    double near = 0;
    double all = 0;
    for (const Spot& spot : spots_of(plot, 1)) {
        near += std::abs(std::complex(spot.x, spot.y) - place) < reach ? spot.hits : 0;
        all += spot.hits;
    }
    return near / all;
}

TEST(LineScope, ShowsThePeaksBetweenTheSamples) {
    const Chain signal = encoded(bars(625), norm_of("pal"));
    const Frame flat = signal.scope("line:line=100,other-line=2,cursor-a=0,cursor-b=4.7").frame(0);
    EXPECT_THAT(swing(flat, 1, 4), spans(-300, -300, 2));
    // Yellow's samples fall well short of its peaks.
    EXPECT_THAT(swing(flat, 18, 22), spans(229.9, 700.4, 4));
    EXPECT_THAT(swing(flat, 18, 22, 1), spans(-300, -300, 2));
    EXPECT_THAT(caption_of(flat),
                AllOf(HasSubstr("line 100, and line 2"), HasSubstr("4.7 µs apart")));
    EXPECT_THAT(swing(signal.scope("line:filter=luma").frame(0), 18, 22), spans(465, 465, 3));
    EXPECT_THAT(swing(signal.scope("line:filter=chroma").frame(0), 18, 22), spans(-235, 235, 4));
    EXPECT_THAT(swing(signal.scope("line:magnify=50,position=14").frame(0), 6, 7.4),
                spans(-150, 150, 2));
    EXPECT_THAT(swing(signal.scope("line:sweep=field").frame(0), 0.8, 1.2), spans(-300, 150, 12));
    EXPECT_THAT(failure_of([&] { std::ignore = signal.scope("line:line=626"); }),
                HasSubstr("1 to 625"));

    const Chain ntsc = encoded(bars(525), norm_of("ntsc"));
    EXPECT_THAT(swing(ntsc.scope("line:scale=ire").frame(0), 57, 60), spans(7.5, 7.5, 0.3));
    EXPECT_THAT(swing(ntsc.scope("waveform").frame(0), 11, 14), spans(-40, 100, 0.5));
    EXPECT_THAT(swing(bars(625).scope("line").frame(0), 8, 12), spans(465, 465, 2));
}

TEST(SignalVectorscope, LocksToTheBurstWithBothOfPalsAxes) {
    const std::complex<double> red = std::polar(663.8 / 2, 103.5 * pi / 180);
    const Chain signal = encoded(bars(625), norm_of("pal"), ",sch=50");
    const Frame all = signal.scope("vectorscope").frame(0);
    EXPECT_GT(share_near(all, red, 4), 0.04);
    EXPECT_GT(share_near(all, std::conj(red), 4), 0.04);
    EXPECT_GT(share_near(all, std::polar(150.0, 0.75 * pi), 4), 0.008);
    const Frame one = signal.scope("vectorscope:line=101").frame(0);
    EXPECT_GT(share_near(one, red, 4), 0.08);
    EXPECT_EQ(share_near(one, std::conj(red), 4), 0);
    const std::vector<PlotMark> marks = Plot::of(all).marks;
    for (const char* name : {"R", "r"}) {
        EXPECT_EQ(
            std::ranges::count(marks, name, [](const PlotMark& mark) { return mark.text.view(); }),
            1);
    }
    EXPECT_THAT(caption_of(signal.then("channel:chroma-gain=0").scope("vectorscope").frame(0)),
                HasSubstr("no burst"));
}

TEST(Secamoscope, ShowsEachLinesFrequency) {
    const Chain signal = encoded(flat(625, colour_of(0.75, 0, 0)), norm_of("secam"));
    const Frame plot = signal.scope("secamoscope").frame(0);
    EXPECT_THAT(swing(plot, 20, 55, 0), spans(4172.4, 4172.4, 3));
    EXPECT_THAT(swing(plot, 20, 55, 1), spans(4126.3, 4126.3, 3));
    EXPECT_GT(share_near(signal.scope("vectorscope").frame(0), {-77.6, 280}, 4), 0.7);
    EXPECT_THAT(
        failure_of([] { std::ignore = encoded(bars(625), norm_of("pal")).scope("secamoscope"); }),
        HasSubstr("needs SECAM"));
}

TEST(SignalSpectrum, ShowsLumaAndChromaInterleaved) {
    constexpr double line_mhz = 4.5 / 286;
    const auto both = [](std::int64_t, int x, int) {
        return Triple{0.5 + (0.1 * std::sin(2 * pi * x * 227 * line_mhz / 13.5)), 0.1, 0};
    };
    const Frame plot =
        encoded(painted(525, 1, both), norm_of("ntsc")).scope("spectrum:span-mhz=0.06").frame(0);
    const auto peak_near = [&](double harmonic) {
        return swing(plot, (harmonic - 0.05) * line_mhz, (harmonic + 0.05) * line_mhz).second;
    };
    // 132 mV for 83% of the time.
    EXPECT_NEAR(peak_near(227), -16.1, 1.2);
    EXPECT_GT(peak_near(227.5), -22);
    EXPECT_LT(peak_near(227.25), -70);
}

TEST(PulseCross, PutsSyncInTheMiddle) {
    const Frame picture =
        encoded(flat(625, colour_of(0.75, 0, 0)), norm_of("pal")).scope("pulse-cross").frame(0);
    EXPECT_NEAR(code_at(picture, 0, 356, 100), 16, 1);
    EXPECT_NEAR(code_at(picture, 0, 600, 320), 16 + (219 * 0.3), 1);
    EXPECT_NEAR(code_at(picture, 0, 600, 298), 16, 1);
    for (const int x : {50, 300}) {
        EXPECT_NEAR(code_at(picture, 2, x, 100), 128 + (0.7 * 84), 1.5) << x;
    }
}

TEST(Waveform, ShowsTheLevelsOfAnalogueComponents) {
    const Frame betacam = bars(525).scope("waveform:mode=ycbcr,convention=betacam").frame(0);
    EXPECT_THAT(swing(betacam, 0, 1, 0), spans(53.6, 714.3, 1));
    EXPECT_THAT(swing(betacam, 1, 2, 1), spans(0, 700, 1.5));
    const Frame mii = bars(525).scope("waveform:mode=ycbcr,convention=mii").frame(0);
    EXPECT_THAT(swing(mii, 0, 1, 0), spans(52.5, 700, 1));
    EXPECT_THAT(swing(mii, 2, 3, 2), spans(350 - 242.8, 350 + 242.8, 1));
}

} // namespace
} // namespace bp::test
