// The camera, its curve, the proc amp and the colour patterns, against formulas and FFmpeg.
#include "signal/names.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <backporch/plot.hpp>

#include <numbers>
#include <random>

namespace bp::test {
namespace {

using Colour = std::array<double, 3>;
using Levels = std::function<double(int plane, int x, int y)>;
using testing::DoubleNear;
using testing::Pointwise;

PictureFormat format_of(const char* pixels, int width = 8, int height = 4) {
    return signal::with_pixels({.width = width, .height = height}, pixels);
}

Chain drawn(const PictureFormat& format, const Levels& level) {
    Stream stream;
    stream.frames = 2;
    stream.set_format(format);
    return Chain::draw({stream, [=](std::int64_t, int plane, int x, int y) {
                            const CodeScale scale = CodeScale::of(format, plane);
                            const auto code = static_cast<int>(
                                std::lround(scale.zero + (scale.span * level(plane, x, y))));
                            return std::clamp(code, 0, format.max_code());
                        }});
}

/// A level from 0 to 1 that depends only on the place.
double noise_at(int plane, int x, int y) {
    std::minstd_rand random((plane * 1'000'003) + (x * x * 7919) + (y * y * 104'729) +
                            (x * y * 613) + 1);
    random.discard(3);
    return std::uniform_real_distribution()(random);
}

Colour levels_at(const Chain& chain, int x = 0, int y = 0, int frame = 0) {
    Colour levels{};
    for (int plane = 0; plane < 3; ++plane) {
        levels[plane] = read_row(chain.frame(frame), chain.stream().picture(), plane, y).at(x);
    }
    return levels;
}

int widest_difference(const Frame& one, const Frame& other) {
    int widest = 0;
    for (int plane = 0; plane < 3; ++plane) {
        const PlaneShape shape = one.raw_plane(plane).shape;
        for (int y = 0; y < shape.height; ++y) {
            for (int x = 0; x < shape.width; ++x) {
                widest = std::max(
                    widest, std::abs(code_at(one, plane, x, y) - code_at(other, plane, x, y)));
            }
        }
    }
    return widest;
}

/// With the rounded figures that ITU-R BT.709 prints.
double oetf(double light) {
    return light < 0.018 ? 4.5 * light : (1.099 * std::pow(light, 0.45)) - 0.099;
}

/// R', G' and B' after the step, for a scene of that light.
Colour shot(const Colour& light, const std::string& step) {
    return levels_at(drawn(format_of("rgb16"), [=](int plane, int, int) {
                         return oetf(light[plane]);
                     }).then(step));
}

double shot_of_grey(double light, const std::string& step) {
    return levels_at(drawn(format_of("yuv444p16"), [=](int plane, int, int) {
                         return plane == 0 ? oetf(light) : 0;
                     }).then(step))[0];
}

constexpr double fine = 5e-4;

TEST(Camera, ByDefaultChangesNoCodeOfAnyFormat) {
    std::mt19937 random(3);
    for (const char* pixels : {"yuv420p", "yuv420p10", "yuv411p", "yuv422p10", "yuv444p16",
                               "yuv420p16", "rgb8", "rgb16"}) {
        for (int turn = 0; turn < 8; ++turn) {
            PictureFormat format = format_of(pixels, 1 + static_cast<int>(random() % 50),
                                             1 + static_cast<int>(random() % 20));
            format.scan = static_cast<Scan>(random() % 3);
            format.siting = static_cast<Siting>(random() % 3);
            format.range = static_cast<Range>(random() % 2);
            format.transfer = std::array{Transfer::bt709, Transfer::srgb, Transfer::linear,
                                         Transfer{7}}[turn % 4];
            const Chain source = drawn(format, [=](int plane, int x, int y) {
                return (1.2 * noise_at(plane, x, y)) - (plane == 0 || format.is_rgb() ? 0.1 : 0.6);
            });
            for (const char* step : {"camera", "proc-amp"}) {
                if (format.is_rgb() && step == std::string("proc-amp")) {
                    continue;
                }
                const Chain chain = source.then(step);
                EXPECT_EQ(widest_difference(source.frame(0), chain.frame(0)), 0)
                    << step << pixels << turn;
                EXPECT_EQ(chain.notices(), "");
            }
        }
    }
}

TEST(Camera, ExposureAndGammaFollowTheirFormulas) {
    for (const double light : {0.001, 0.01, 0.02, 0.18, 0.5}) {
        EXPECT_NEAR(shot_of_grey(light, "camera:exposure=1"), oetf(2 * light), fine);
        EXPECT_NEAR(shot_of_grey(light, "camera:exposure=-3"), oetf(light / 8), fine);
        EXPECT_NEAR(shot_of_grey(light, "camera:gamma=1"), light, fine);
        EXPECT_NEAR(shot_of_grey(light, "camera:gamma=2.8"), std::pow(light, 1 / 2.8), fine);
        EXPECT_NEAR(shot_of_grey(light, "camera:law=power"), std::pow(light, 1 / 2.2), fine);
    }
}

TEST(Camera, FindsTheLightThatFfmpegFinds) {
    const Scratch scratch;
    for (const auto& [transfer, name] : {std::pair{Transfer::bt709, "bt709"},
                                         {Transfer::srgb, "srgb"},
                                         {Transfer{7}, "smpte240m"}}) {
        PictureFormat format = format_of("yuv444p10", 128, 2);
        format.transfer = transfer;
        const Chain colours = drawn(format, [](int plane, int x, int y) {
            return (x / 150.0) * (plane == 0 ? 1 : (noise_at(plane, x, y) - 0.5) / 6);
        });
        write_file(scratch / "in.raw", samples_of(colours.frame(0)));
        const std::vector theirs = array_from<std::uint16_t>(ffmpeg(
            {"-f", "rawvideo", "-pix_fmt", "yuv444p10le", "-s", "128x2", "-i", scratch / "in.raw",
             "-vf",
             std::string("colorspace=iall=bt709:all=bt709:irange=tv:range=tv:trc=linear:itrc=") +
                 name,
             "-f", "rawvideo", "-"}));
        EXPECT_THAT(array_from<std::uint16_t>(samples_of(colours.then("camera:gamma=1").frame(0))),
                    Pointwise(DoubleNear(1), theirs))
            << name;
    }
}

TEST(Camera, KneeBendsAtItsPointAndTheClipHolds) {
    const std::string step = "camera:exposure=2,knee=80,knee-slope=0.1";
    const double knee = std::pow(0.899 / 1.099, 1 / 0.45);
    EXPECT_NEAR(shot_of_grey(0.15, step), oetf(0.6), fine);
    EXPECT_NEAR(shot_of_grey(knee / 4, step), 0.8, fine);
    EXPECT_NEAR(shot_of_grey(1, step), oetf(knee + (0.1 * (4 - knee))), fine);
    EXPECT_NEAR(shot_of_grey(1, step + ",white-clip=95"), 0.95, fine);
    EXPECT_THAT(shot({1, 0.1, 0}, "camera:exposure=1,white-clip=90"),
                Pointwise(DoubleNear(fine), Colour{0.9, oetf(0.2), 0}));
    EXPECT_NEAR(shot_of_grey(0.5, "camera:gamma=1,knee=40,knee-slope=0.5"), 0.45, fine);
}

TEST(Camera, BalancedForAnIlluminantItShowsThatAsGrey) {
    // CIE 15: A, D50, D55 and D75.
    for (const auto& [kelvin, x, y] : {std::tuple{2856, 0.44757, 0.40745},
                                       {5003, 0.34567, 0.35850},
                                       {5503, 0.33242, 0.34743},
                                       {7504, 0.29902, 0.31485}}) {
        // Krystek's locus is good to 0.0001 in u and v, which in lamplight is 1% of the faint blue.
        const double tolerance = kelvin < 4000 ? 0.01 : 0.002;
        const double z = 1 - x - y;
        // The matrix of IEC 61966-2-1.
        const Colour light{(3.2406 * x) - (1.5372 * y) - (0.4986 * z),
                           (-0.9689 * x) + (1.8758 * y) + (0.0415 * z),
                           (0.0557 * x) - (0.2040 * y) + (1.0570 * z)};
        EXPECT_THAT(shot(light, "camera:gamma=1,kelvin=" + std::to_string(kelvin)),
                    testing::Each(DoubleNear(light[1], light[1] * tolerance)))
            << kelvin;
    }
    EXPECT_THAT(shot({0.2, 0.2, 0.2}, "camera:gamma=1,red=150,blue=50"),
                Pointwise(DoubleNear(fine), Colour{0.3, 0.2, 0.1}));
}

TEST(Camera, MatricesActOnLight) {
    const Colour light{0.5, 0.4, 0.2};
    const double luminance = (0.2126 * 0.5) + (0.7152 * 0.4) + (0.0722 * 0.2);
    EXPECT_THAT(shot(light, "camera:gamma=1,saturation=0"),
                testing::Each(DoubleNear(luminance, fine)));
    EXPECT_NEAR(shot(light, "camera:gamma=1,saturation=150")[0],
                luminance + (1.5 * (0.5 - luminance)), fine);
    EXPECT_THAT(shot(light, "camera:gamma=1,red=50,matrix=0 1 0  0 0 1  2 -0.5 0"),
                Pointwise(DoubleNear(fine), Colour{0.4, 0.2, 0.3}));
    // The first row of the matrix of Report ITU-R BT.2407.
    EXPECT_NEAR(shot(light, "camera:gamma=1,matrix=bt2020")[0],
                (1.6605 * 0.5) - (0.5876 * 0.4) - (0.0728 * 0.2), fine);
}

TEST(Camera, SubsampledColoursAreGradedAsWholeOnesAre) {
    // Smooth within each field, while the two fields differ.
    const auto scene = [](int plane, double x, double y, int field) {
        return plane == 0 ? 0.3 + (0.004 * x) + (0.005 * y) + (0.2 * field)
                          : (0.003 * x) - (0.004 * y) - (0.05 * field);
    };
    const std::string step = "camera:gamma=1.3,kelvin=5000";
    PictureFormat format = format_of("yuv420p16", 32, 32);
    format.scan = Scan::top_first;
    format.siting = Siting::centre;
    const Chain chain = drawn(format, [&](int plane, int x, int y) {
                            return plane == 0 ? scene(0, x, y, y % 2)
                                              : scene(plane, (2 * x) + 0.5, (2 * y) + 0.5, y % 2);
                        }).then(step);
    const auto whole = [&](double x, double y, int field) {
        return levels_at(drawn(format_of("yuv444p16"), [=](int plane, int, int) {
                             return scene(plane, x, y, field);
                         }).then(step));
    };
    for (const int row : {6, 7, 8, 9}) {
        const Colour got = levels_at(chain, 9, row);
        EXPECT_NEAR(got[0], whole(9, row, row % 2)[0], 4e-5);
        EXPECT_NEAR(got[1], whole(18.5, (2 * row) + 0.5, row % 2)[1], 4e-5);
    }
}

double gain_along_line(const std::string& step, double frequency, const char* pixels) {
    const PictureFormat format = format_of(pixels, 33, 2);
    const Chain wave = drawn(format, [=](int plane, int x, int) {
        return plane == 0 ? 0.5 + (0.1 * std::cos(2 * std::numbers::pi * frequency * (x - 16))) : 0;
    });
    return (levels_at(wave.then(step), 16)[0] - 0.5) / 0.1;
}

TEST(Camera, ApertureCorrectionPeaksAtItsFrequencyByItsAmount) {
    for (const double frequency : {0.1, 0.14, 0.25, 0.33, 0.45}) {
        const std::string step =
            "camera:aperture=150,aperture-frequency=" + std::to_string(frequency);
        EXPECT_NEAR(gain_along_line(step, frequency, "rgb16"), 2.5, 0.002);
        const double peak = gain_along_line(step, frequency, "yuv422p16");
        EXPECT_NEAR(peak, 2.5, 0.002);
        EXPECT_LT(gain_along_line(step, frequency - 0.03, "yuv422p16"), peak) << frequency;
        EXPECT_LT(gain_along_line(step, frequency + 0.03, "yuv422p16"), peak) << frequency;
        EXPECT_NEAR(gain_along_line(step, 0, "yuv422p16"), 1, 0.002);
    }
    EXPECT_NEAR(gain_along_line("camera:aperture=150,white-clip=70", 0.25, "yuv422p16"), 2, 0.002);
}

TEST(Camera, VerticalCorrectionKeepsToTheField) {
    const auto corrected = [](Scan scan, int rows_a_stripe) {
        PictureFormat format = format_of("yuv422p16", 8, 16);
        format.scan = scan;
        const Chain stripes = drawn(format, [=](int plane, int, int y) {
            return plane > 0 ? 0 : 0.6 - (0.2 * (y / rows_a_stripe % 2));
        });
        return levels_at(stripes.then("camera:aperture-vertical=100"), 0, 8)[0];
    };
    EXPECT_NEAR(corrected(Scan::progressive, 1), 0.7, fine);
    EXPECT_NEAR(corrected(Scan::top_first, 1), 0.6, fine);
    EXPECT_NEAR(corrected(Scan::top_first, 2), 0.7, fine);
}

TEST(Camera, KeyframesMoveAtEachField) {
    PictureFormat format = format_of("yuv422p16");
    format.scan = Scan::bottom_first;
    const Chain grey =
        drawn(format, [](int plane, int, int) { return plane == 0 ? oetf(0.1) : 0; });
    const Chain chain = grey.then("camera:exposure=0@0~2@1");
    EXPECT_NEAR(levels_at(chain, 0, 1)[0], oetf(0.1), fine);
    EXPECT_NEAR(levels_at(chain, 0, 0)[0], oetf(0.2), fine);
    EXPECT_NEAR(levels_at(chain, 0, 1, 1)[0], oetf(0.4), fine);
    EXPECT_NEAR(levels_at(grey.then("proc-amp:black=0@0~20@1"))[0], oetf(0.1) + 0.1, fine);
}

TEST(Camera, SaysWhatItLosesOrCannotDo) {
    const auto notices_of = [](const std::string& step) {
        const Chain chain = Chain::generate("bars:standard=576i25").then(step);
        EXPECT_TRUE(chain.frame(0));
        return chain.notices();
    };
    EXPECT_THAT(notices_of("camera:exposure=1"), HasSubstr("beyond the last code"));
    EXPECT_EQ(notices_of("camera:exposure=1,white-clip=100"), "");
    EXPECT_THAT(notices_of("proc-amp:saturation=200"), HasSubstr("beyond the last code"));
    EXPECT_THAT(notices_of("camera:saturation=130"), HasSubstr("clipped at black"));
    EXPECT_THAT(notices_of("camera:knee=70"), HasSubstr("knee has no effect"));
    EXPECT_THAT(notices_of("camera:law=bt709,gamma=2"), HasSubstr("gamma has no effect"));
    for (const std::string matrix : {"vivid", "1 0 0", "1 0 0 0 1 0 0 0 x", "9 0 0 0 1 0 0 0 1"}) {
        EXPECT_THAT(failure_of([&] { notices_of("camera:matrix=" + matrix); }),
                    HasSubstr("nine numbers"));
    }
    PictureFormat format = format_of("yuv422p10");
    format.transfer = Transfer::pq;
    EXPECT_THAT(failure_of([&] { levels_at(drawn(format, noise_at).then("camera")); }),
                HasSubstr("standard dynamic range"));
}

/// The height of a trace in percent, at a place of the x axis.
double trace_at(const Frame& frame, int layer, double place) {
    const PlotAxes axes = Plot::of(frame).axes;
    const Plane<const std::uint16_t> cells = frame.plane<std::uint16_t>(layer);
    const auto x = static_cast<int>(place / axes.x.maximum * cells.width);
    for (int y = 0; y < cells.height; ++y) {
        if (cells.at(x, y) > 0) {
            return (y + 0.5) / cells.height * axes.y.maximum;
        }
    }
    return -1;
}

TEST(CameraCurve, DrawsWhatTheStepDoes) {
    const std::string step = "camera:exposure=2,kelvin=5000,knee=70,knee-slope=0.15,white-clip=97";
    const Chain bars = Chain::generate("bars:standard=576i25");
    const Frame frame =
        bars.then(step).then("proc-amp").scope("camera-curve:range=400,display=on").frame(0);
    for (const double light : {0.1, 0.3, 0.6, 0.95}) {
        const Colour levels = shot({light, light, light}, step);
        for (int primary = 0; primary < 3; ++primary) {
            EXPECT_NEAR(trace_at(frame, primary, 400 * light), 100 * levels[primary], 0.4);
        }
        EXPECT_NEAR(trace_at(frame, 3, 100 * light), 100 * std::pow(light, 2.4), 1);
        EXPECT_NEAR(trace_at(frame, 4, 400 * light), 100 * std::pow(levels[1], 2.4), 0.4);
    }
    const Plot plot = Plot::of(frame);
    EXPECT_EQ(plot.axes.caption.view(), "BT.709 · knee 70% ×0.15 · clip 97%");
    const auto ring = std::ranges::find(plot.marks, PlotMark::Shape::ellipse, &PlotMark::shape);
    ASSERT_NE(ring, plot.marks.end());
    EXPECT_NEAR(oetf((ring->x0 + ring->x1) / 200), 0.7, fine);
    EXPECT_THAT(std::string(Plot::of(bars.scope("camera-curve").frame(0)).axes.caption.view()),
                HasSubstr("No camera"));
}

TEST(ProcAmp, TurnsHueAndScalesSaturationAsFfmpegDoes) {
    const Scratch scratch;
    const Chain source = drawn(format_of("yuv422p10", 64, 8), [](int plane, int x, int y) {
        return (noise_at(plane, x, y) - (plane > 0 ? 0.5 : 0)) / 2;
    });
    write_file(scratch / "in.raw", samples_of(source.frame(0)));
    const std::vector theirs = array_from<std::uint16_t>(
        ffmpeg({"-f", "rawvideo", "-pix_fmt", "yuv422p10le", "-s", "64x8", "-i", scratch / "in.raw",
                "-vf", "hue=h=40:s=1.3", "-f", "rawvideo", "-"}));
    EXPECT_THAT(array_from<std::uint16_t>(
                    samples_of(source.then("proc-amp:hue=40,saturation=130").frame(0))),
                Pointwise(DoubleNear(1), theirs));
}

TEST(ProcAmp, ShowsEachComponentAloneAndLeavesLevelsUnclipped) {
    const Chain colour = drawn(format_of("yuv422p16"),
                               [](int plane, int, int) { return Colour{0.6, 0.2, -0.3}[plane]; });
    const auto gives = [&](const std::string& settings, const Colour& levels) {
        EXPECT_THAT(levels_at(colour.then("proc-amp:" + settings)),
                    Pointwise(DoubleNear(fine), levels))
            << settings;
    };
    gives("saturation=0", {0.6, 0, 0});
    gives("gain=0,black=50,cr=0", {0.5, 0.2, 0});
    gives("gain=170,black=5,cb=-100,cr=185", {1.07, -0.2, -0.555});
    gives("black=-66,hue=90,cb=50", {-0.06, 0.15, 0.2});
}

TEST(ColourPatterns, LightsAddOnTheDisplay) {
    const Chain chain =
        Chain::generate("pattern:standard=576i25,type=lights,red=50,green=20@0~80@1,blue=10")
            .then("format:pixels=rgb16");
    const auto light_at = [&](int x, int y, int frame) {
        Colour light = levels_at(chain, x, y, frame);
        std::ranges::transform(light, light.begin(),
                               [](double level) { return std::pow(level, 2.4); });
        return light;
    };
    EXPECT_THAT(light_at(360, 100, 0), Pointwise(DoubleNear(0.004), Colour{0.5, 0, 0}));
    EXPECT_THAT(light_at(360, 450, 0), Pointwise(DoubleNear(0.004), Colour{0, 0.2, 0.1}));
    EXPECT_THAT(light_at(360, 310, 0), Pointwise(DoubleNear(0.004), Colour{0.5, 0.2, 0.1}));
    EXPECT_THAT(light_at(360, 310, 1), Pointwise(DoubleNear(0.004), Colour{0.5, 0.8, 0.1}));
}

TEST(ColourPatterns, DetailIsAllChromaOnTheLeftAndAllLumaOnTheRight) {
    for (const std::string standard : {"576i25", "720p50"}) {
        const Chain chain = Chain::generate("pattern:type=colour-detail,standard=" + standard);
        const PictureFormat format = chain.stream().picture();
        ASSERT_EQ(format.chroma_shift_x, 0);
        const Frame frame = chain.frame(0);
        const auto swing = [&](int plane, int half, int third) {
            std::vector<int> codes;
            for (int y = third * format.height / 3; y < (third + 1) * format.height / 3; y += 5) {
                for (int x = 4; x < (format.width / 2) - 4; ++x) {
                    codes.push_back(code_at(frame, plane, x + (half * format.width / 2), y));
                }
            }
            return std::ranges::max(codes) - std::ranges::min(codes);
        };
        for (int third = 0; third < 3; ++third) {
            EXPECT_LE(swing(0, 0, third), 1);
            EXPECT_GT(swing(2, 0, third), 450);
            EXPECT_GT(swing(0, 1, third), 650);
            EXPECT_EQ(swing(2, 1, third), 0);
        }
    }
}

} // namespace
} // namespace bp::test
