// The legaliser, judged by the formulas of BT.709 and by QC.
#include "signal/names.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <random>

namespace bp::test {
namespace {

constexpr int side = 256;

/// Y from 0 to 1, and Cb + i Cr.
struct Colour {
    double luma;
    std::complex<double> chroma;

    [[nodiscard]] std::array<double, 3> rgb() const {
        const double red = luma + (1.5748 * chroma.imag());
        const double blue = luma + (1.8556 * chroma.real());
        return {red, (luma - (0.2126 * red) - (0.0722 * blue)) / 0.7152, blue};
    }
};

Colour colour_at(const Frame& frame, const PictureFormat& format, int x, int y) {
    const double scale = 1 << (format.depth - 8);
    const auto chroma = [&](int plane) {
        return ((code_at(frame, plane, x >> format.chroma_shift_x, y >> format.chroma_shift_y) /
                 scale) -
                128) /
               224;
    };
    return {((code_at(frame, 0, x, y) / scale) - 16) / 219, {chroma(1), chroma(2)}};
}

Chain drawn(const std::string& pixels, const std::function<int(int plane, int x, int y)>& code) {
    Stream stream;
    stream.frames = 3;
    const PictureFormat format = signal::with_pixels({.width = side, .height = side}, pixels);
    stream.set_format(format);
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int y) {
                            return plane == 0 ? code(0, x, y)
                                              : code(plane, x << format.chroma_shift_x,
                                                     y << format.chroma_shift_y);
                        }});
}

Chain patches(const std::string& pixels) {
    const int scale = pixels.ends_with("10") ? 4 : 1;
    return drawn(pixels, [scale](int plane, int x, int y) {
        std::mt19937 random((plane * 10'000) + (y / 16 * 100) + (x / 16));
        return scale + static_cast<int>(random() % (253 * scale));
    });
}

void for_each_patch(const Chain& before, const Chain& after,
                    const std::function<void(Colour, Colour)>& visit) {
    const std::array frames{before.frame(0), after.frame(0)};
    for (int y = 8; y < side; y += 16) {
        for (int x = 8; x < side; x += 16) {
            visit(colour_at(frames[0], before.stream().picture(), x, y),
                  colour_at(frames[1], before.stream().picture(), x, y));
        }
    }
}

struct Legalise : testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(All, Legalise,
                         testing::Values("yuv444p10", "yuv422p10", "yuv420p10", "yuv444p",
                                         "yuv422p", "yuv420p", "yuv411p"),
                         [](const auto& each) { return each.param; });

TEST_P(Legalise, MakesRandomPatchesPassQc) {
    const Scratch scratch;
    write_file(scratch / "raw", samples_of(patches(GetParam()).frame(0)));
    for (const char* order : {"progressive", "tt"}) {
        ffmpeg({"-y", "-f", "rawvideo", "-pix_fmt", GetParam(), "-s", "256x256", "-i",
                scratch / "raw", "-vf", order[0] == 't' ? "setfield=tff" : "setfield=prog",
                "-field_order", order, "-strict", "-1", scratch / "a.y4m"});
        EXPECT_THAT(Findings({"qc", scratch / "a.y4m"}).events("gamut"), ElementsAre("gamut 0-0"));
        const Findings after({"qc", scratch / "a.y4m", "-f", "legalise"});
        EXPECT_THAT(after.events(), IsEmpty());
        EXPECT_EQ(after.number("max_out_of_range_pct"), 0);
    }
}

TEST_P(Legalise, KeepsHueAndLumaAndTakesNoMoreSaturationThanItMust) {
    const Chain before = patches(GetParam());
    int coloured = 0;
    for_each_patch(before, before.then("legalise"), [&](Colour was, Colour now) {
        constexpr double limit = 11 / 219.0;
        EXPECT_NEAR(now.luma, std::clamp(was.luma, -limit, 1 + limit), 1e-9);
        if (std::abs(now.chroma) > 0) {
            EXPECT_LT(std::abs(std::arg(now.chroma / was.chroma)) * 180 / std::numbers::pi, 2);
            ++coloured;
        }
        const auto reach = [](Colour colour) {
            return std::max(std::ranges::max(colour.rgb()) - 1, -std::ranges::min(colour.rgb()));
        };
        if (reach(was) <= limit) {
            EXPECT_EQ(now.chroma, was.chroma);
        } else if (std::abs(now.chroma) > 0.1) {
            EXPECT_NEAR(reach(now), limit - 0.01, 0.01);
        }
    });
    EXPECT_GT(coloured, 200);
}

TEST_P(Legalise, StrictLeavesNoSampleOutsideRgb) {
    const Chain strict = patches(GetParam()).then("legalise:limits=strict");
    const Frame frame = strict.frame(0);
    const PictureFormat format = strict.stream().picture();
    const double rounding = format.depth == 8 ? 0.0065 : 0.0017;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            const auto [least, most] = std::ranges::minmax(colour_at(frame, format, x, y).rgb());
            ASSERT_GE(least, -rounding);
            ASSERT_LE(most, 1 + rounding);
        }
    }
    EXPECT_TRUE(samples_of(strict.then("legalise:limits=strict").frame(0)) == samples_of(frame));
}

TEST(LegalPictures, PassBitForBit) {
    for (const char* source : {"bars", "bars:type=100/0/100/0", "bars:standard=576i25"}) {
        const Chain chain = Chain::generate(source);
        EXPECT_TRUE(samples_of(chain.then("legalise").frame(0)) == samples_of(chain.frame(0)))
            << source;
    }
    // 100% yellow and blue, which the rounding to 8 bits puts just outside RGB.
    const Chain bars = drawn("yuv444p", [](int plane, int x, int) {
        return (x < 128 ? std::array{219, 16, 138} : std::array{32, 240, 118}).at(plane);
    });
    EXPECT_TRUE(samples_of(bars.then("legalise:limits=strict").frame(0)) ==
                samples_of(bars.frame(0)));
}

TEST(Legaliser, HoldsTheCompositeSignalToItsLimits) {
    const Chain before = patches("yuv444p10");
    double highest = 0;
    for_each_patch(before,
                   before.then("legalise:composite=ntsc,composite-high=110,composite-low=-15"),
                   [&](Colour, Colour now) {
                       const auto [red, green, blue] = now.rgb();
                       const double luma = (0.299 * red) + (0.587 * green) + (0.114 * blue);
                       const double swing =
                           92.5 * std::hypot(0.492111 * (blue - luma), 0.877283 * (red - luma));
                       highest = std::max(highest, 7.5 + (92.5 * luma) + swing);
                       EXPECT_GE(7.5 + (92.5 * luma) - swing, -15.01);
                   });
    EXPECT_NEAR(highest, 109.9, 0.11);
}

TEST(Legaliser, AKneeKeepsDetailInHighlightsAndLeavesBlack) {
    const Chain ramp =
        drawn("yuv444p10", [](int plane, int x, int) { return plane == 0 ? 4 * x : 512; });
    const Frame soft = ramp.then("legalise:limits=strict,knee=10").frame(0);
    EXPECT_EQ(code_at(soft, 0, 16, 0), 64);
    EXPECT_EQ(code_at(soft, 0, 210, 0), 840);
    EXPECT_LT(code_at(soft, 0, 240, 0), code_at(soft, 0, 250, 0));
    EXPECT_LT(code_at(soft, 0, 255, 0), 940);
    EXPECT_EQ(code_at(ramp.then("legalise:limits=strict").frame(0), 0, 240, 0), 940);
}

TEST(Legaliser, KeepsToItsFrames) {
    const Chain before = patches("yuv422p");
    const Chain after = before.then("legalise:first=1,last=1");
    for (const int frame : {0, 1, 2}) {
        EXPECT_EQ(samples_of(after.frame(frame)) == samples_of(before.frame(frame)), frame != 1);
    }
}

TEST(Overlays, MarkWhatIsOutOfRangeAndColourByLuma) {
    const Chain picture = drawn("yuv422p10", [](int plane, int x, int) {
        return plane == 0 ? (x < 128 ? 1010 : 420) : 512;
    });
    const auto is_grey = [](const Frame& frame, int x) {
        return code_at(frame, 0, x, 9) == code_at(frame, 2, x, 9);
    };
    const Frame marks = picture.scope("gamut-marks").frame(0);
    EXPECT_FALSE(is_grey(marks, 60));
    EXPECT_TRUE(is_grey(marks, 200));
    const Frame exposure = picture.scope("false-colour").frame(0);
    EXPECT_GT(code_at(exposure, 0, 60, 9), 2 * code_at(exposure, 1, 60, 9));
    EXPECT_GT(code_at(exposure, 1, 200, 9), 2 * code_at(exposure, 0, 200, 9));
}

} // namespace
} // namespace bp::test
