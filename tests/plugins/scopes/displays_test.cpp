// The data of the histogram, the gamut displays, the charts, the spectrum and the goniometer.
#include "signal/standards.hpp"
#include "spots.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <numbers>

namespace bp::test {
namespace {

/// Whether a whole bar lands there.
bool has_bar_at(const Frame& frame, int layer, double x, double y, double within) {
    return std::ranges::any_of(spots_of(frame, layer), [&](const Spot& spot) {
        return spot.hits > 30'000 && std::hypot(spot.x - x, spot.y - y) < within;
    });
}

Chain lines_of(int depth, const std::function<double(int x)>& luma) {
    Stream stream;
    stream.frames = 1;
    PictureFormat format = signal::standard_named("576i25").picture();
    format.depth = depth;
    stream.set_format(format);
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int) {
                            return static_cast<int>(std::lround(
                                (plane == 0 ? 16 + (219 * luma(x)) : 128) * (1 << (depth - 8))));
                        }});
}

Spot highest_of(const Frame& frame) {
    return std::ranges::max(spots_of(frame, 0), {}, &Spot::y);
}

TEST(Waveform, GivesOneTraceForRampsOfAnyDepth) {
    for (const int depth : {8, 10, 12}) {
        const std::vector<Spot> spots = spots_of(
            lines_of(depth, [](int x) { return x / 719.0; }).scope("waveform:scale=mv").frame(0),
            0);
        EXPECT_EQ(spots.size(), 720);
        for (const Spot& spot : spots) {
            ASSERT_NEAR(spot.y, (spot.x - 0.5) / 719 * 700, 700 / 219.0 / 2 + 0.01) << depth;
        }
    }
}

TEST(Waveform, MagnifiesOverlaysAndMeasuresBetweenCursors) {
    const Frame part = lines_of(10, [](int x) { return x / 719.0; })
                           .scope("waveform:magnify=5,position=30")
                           .frame(0);
    EXPECT_EQ(Plot::of(part).axes.x, (Axis{144, 288, "sample"}));
    EXPECT_EQ(spots_of(part, 0).size(), 144);
    const Frame odd = lines_of(10, [](int x) { return x / 719.0; })
                          .scope("waveform:magnify=7,position=33")
                          .frame(0);
    for (const Spot& spot : spots_of(odd, 0)) {
        ASSERT_NEAR(spot.y, (spot.x - 0.5) / 7.19, 0.06);
    }
    const Frame overlaid = Chain::generate("bars")
                               .scope("waveform:mode=rgb,overlay=on,cursor-a=75,cursor-b=12.5")
                               .frame(0);
    const Plot plot = Plot::of(overlaid);
    EXPECT_EQ(plot.layers.at(2).left, plot.layers.at(0).left);
    EXPECT_THAT(std::string(plot.axes.caption.view()), HasSubstr("62.5 % apart"));
}

TEST(Histogram, ShowsARampFlatAndALoneSample) {
    const Spot flat = highest_of(
        lines_of(8, [](int x) { return (x % 180) / 219.0; }).scope("histogram:top=2").frame(0));
    EXPECT_NEAR(flat.y, 219 / 180.0, 0.01);
    const Frame frame = lines_of(10, [](int x) { return x == 7 ? 1.05 : 0.5; })
                            .scope("histogram:top=1000")
                            .frame(0);
    EXPECT_NEAR(highest_of(frame).x, 50, 0.01);
    EXPECT_NEAR(std::ranges::max(spots_of(frame, 0), {}, &Spot::x).x, 105, 0.06);
}

TEST(Diamond, PutsFullBarsOnItsCorners) {
    const Frame frame = Chain::generate("bars:type=100/0/100/0").scope("gamut").frame(0);
    for (const auto& [x, y] : {std::pair(0, 0), {-100, 50}, {100, 50}, {0, 100}}) {
        EXPECT_TRUE(has_bar_at(frame, 0, x, y, 0.8)) << x << ' ' << y;
        EXPECT_TRUE(has_bar_at(frame, 1, x, -y, 0.8)) << x << ' ' << y;
    }
}

TEST(Arrowhead, GivesThePublishedCompositeLevelsOfYellow) {
    // PAL's full yellow peaks at 933 mV; NTSC's 75% yellow has a luma of 69 IRE and peaks at 100.
    EXPECT_TRUE(
        has_bar_at(Chain::generate("bars:type=100/0/100/0").scope("gamut:mode=arrowhead").frame(0),
                   0, 44.8, 88.6, 0.4));
    EXPECT_TRUE(has_bar_at(
        Chain::generate("bars:standard=486i29.97").scope("gamut:mode=arrowhead").frame(0), 0, 31,
        69, 0.4));
}

TEST(Lightning, PutsYellowOnItsMillivolts) {
    const Frame frame = Chain::generate("bars").scope("lightning").frame(0);
    EXPECT_TRUE(has_bar_at(frame, 0, -262.5, 487.1, 3));
    EXPECT_TRUE(has_bar_at(frame, 1, 24.1, -487.1, 3));
}

TEST(Cie, PutsBarsOnThePrimariesAndOnD65) {
    const Frame xy = Chain::generate("bars").scope("cie").frame(0);
    for (const auto& [x, y] :
         {std::pair(0.64, 0.33), {0.3, 0.6}, {0.15, 0.06}, {0.3127, 0.329}, {0.4193, 0.5053}}) {
        EXPECT_TRUE(has_bar_at(xy, 0, x, y, 0.002)) << x;
    }
    const Frame uv = Chain::generate("bars").scope("cie:chart=1976").frame(0);
    EXPECT_TRUE(has_bar_at(uv, 0, 0.4507, 0.5229, 0.002));
    EXPECT_TRUE(has_bar_at(uv, 0, 0.1978, 0.4683, 0.002));
    EXPECT_TRUE(has_bar_at(Chain::generate("bars:standard=486i29.97").scope("cie").frame(0), 0,
                           0.63, 0.34, 0.002));
}

TEST(Spectrum, ReadsTheFrequencyAndTheLevelOfASine) {
    const Spot peak = highest_of(
        lines_of(
            10,
            [](int x) { return 0.5 + (0.25 * std::sin(2 * std::numbers::pi * x * 4.43 / 13.5)); })
            .scope("spectrum")
            .frame(0));
    EXPECT_NEAR(peak.x, 4.43, 0.015);
    EXPECT_NEAR(peak.y, -6.02, 0.5);
}

TEST(Goniometer, StandsMonoUprightAndLaysOppositePhaseFlat) {
    const Scratch scratch;
    for (const bool is_mono : {true, false}) {
        ffmpeg({"-y", "-f", "lavfi", "-i",
                std::string("aevalsrc=0.5*sin(2000*t)|") + (is_mono ? "" : "-") +
                    "0.5*sin(2000*t):d=0.2",
                scratch / "a.wav"});
        const Frame frame = Chain::open(scratch / "a.wav").scope("goniometer:gain=0").frame(1);
        const std::vector<Spot> spots = spots_of(frame, 0);
        EXPECT_NEAR(std::ranges::max(spots, {}, &Spot::y).y, is_mono ? 0.5 : 0, 0.01);
        EXPECT_NEAR(std::ranges::max(spots, {}, &Spot::x).x, is_mono ? 0 : 0.5, 0.01);
        EXPECT_EQ(spots_of(frame, is_mono ? 2 : 1).size(),
                  frame.plane<std::uint16_t>(1).width * frame.plane<std::uint16_t>(1).height);
        EXPECT_THAT(spots_of(frame, is_mono ? 1 : 2), IsEmpty());
    }
}

TEST(Scopes, EachMakesAPictureOfAnyKindOfInput) {
    const Scratch scratch;
    for (const char* pixels : {"yuv420p", "gbrp16", "yuv411p"}) {
        ffmpeg({"-y", "-f", "lavfi", "-i", "testsrc=s=37x21:d=0.08", "-pix_fmt", pixels, "-c:v",
                "ffv1", scratch / "odd.mkv"});
        for (const char* scope :
             {"waveform:mode=ycbcr,magnify=3,position=100", "histogram:mode=rgb", "gamut",
              "gamut:mode=arrowhead", "lightning", "cie", "spectrum:component=cr", "false-colour",
              "gamut-marks", "compare:mode=side-by-side"}) {
            const std::string_view name = scope;
            Arguments call{"scope", scratch / "odd.mkv", "-s",     scope, "--size", "320x200",
                           "-o",    scratch / "a.png",   "--force"};
            if (name != "false-colour" && name != "gamut-marks") {
                call.insert(call.end(), {"--against", "0"});
            }
            const Outcome outcome = backporch(call);
            EXPECT_EQ(outcome.status, 0) << scope << outcome.err;
            EXPECT_EQ(Chain::open(scratch / "a.png").stream().picture().width, 320);
        }
    }
}

} // namespace
} // namespace bp::test
