// The standard test clips against what their maker says of them.
#include "reading.hpp"
#include "signal/colour.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::test {
namespace {

struct Clip {
    const char* name;
    /// Frames, raster, scan, aspect, timecode, channels.
    const char* summary;
    /// The number painted on frame 0; negative if frames carry none.
    int first_code = 0;
    int tones = 0;
    double beep_seconds = 0;
    Span damaged;
    /// FFmpeg's own decoding differs by design: it is not cropped, not fitted, or not whole.
    bool like_ffmpeg = true;
};

// clang-format off
const std::array clips = std::to_array<Clip>({
    {"master-1080i25.mov", "25 1920x1080i25 tff 16:9 10:00:00:00 8", -1, 8},
    {"master-576i.mov", "25 720x576i25 tff 4:3 10:00:00:00 8", -1, 8},
    {"master-1080i2997.mov", "30 1920x1080i29.97 tff 16:9 00:00:59;15 8", -1, 8},
    {"master-486i.mov", "30 720x486i29.97 bff 4:3 00:00:59;15 8", -1, 8},
    {"master-720p50.mov", "50 1280x720p50 progressive 16:9 10:00:00:00 8", -1, 8},
    {"dv100-1080i50.dv", "25 1440x1080i25 tff 16:9 10:00:00:00 8", 0, 2},
    {"dv100-1080i50.mov", "25 1440x1080i25 tff 16:9 10:00:00:00 2", 0, 2},
    {"dv100-1080i50.mxf", "25 1440x1080i25 tff 16:9 10:00:00:00 2", 0, 2},
    {"dv100-1080i60.dv", "30 1280x1080i29.97 tff 16:9 00:00:59;15 8", 0, 2},
    {"dv100-1080i60.mov", "30 1280x1080i29.97 tff 16:9 00:00:59;15 2", 0, 2},
    {"dv100-1080i60.mxf", "30 1280x1080i29.97 tff 16:9 00:00:59;15 2", 0, 2},
    {"dv100-720p50.dv", "50 960x720p50 progressive 16:9 10:00:00:00 0"},
    {"dv100-720p50.mov", "50 960x720p50 progressive 16:9 10:00:00:00 2", 0, 2},
    {"dv100-720p50.mxf", "50 960x720p50 progressive 16:9 10:00:00:00 2", 0, 2},
    {"dv100-720p60.dv", "60 960x720p59.94 progressive 16:9 10:00:00:00 0"},
    {"dv100-720p60.mov", "60 960x720p59.94 progressive 16:9 10:00:00:00 2", 0, 2},
    {"dv100-720p60.mxf", "60 960x720p59.94 progressive 16:9 10:00:00:00 2", 0, 2},
    {"index-opengop.ts", "50 720x576p25 progressive 16:9 none 2", 0, 0, 1},
    {"index-wrap.ts", "50 1280x720p25 progressive 16:9 none 2", 0, 0, 1},
    {"index-xdcam.mxf", "50 1920x1080i25 tff 16:9 10:00:00:00 8", 0, 8},
    {"index-editlist.mp4", "43 1280x720p25 progressive 16:9 none 2", 7, 0, 0.72},
    {"index-vfr.mkv", "50 1280x720p25 progressive 16:9 none 2", 0, 0, 1},
    {"fullrange.avi", "25 640x360p25 progressive 16:9 none 2"},
    {"untagged-sd.mp4", "25 720x576p25 progressive 16:9 none 0"},
    {"untagged-hd.mp4", "25 1280x720p25 progressive 16:9 none 0"},
    {"rotated.mp4", "30 720x1280p30 progressive 9:16 none 1"},
    {"odd-size.webm", "25 641x361p25 progressive 641:361 none 0"},
    {"dv25-32k.avi", "25 720x576i25 bff 4:3 none 2", 0, 2},
    {"imx50.mxf", "25 720x576i25 tff 4:3 10:00:00:00 4", 0, 4, 0, {}, false},
    {"anamorphic.mpg", "25 720x576p25 progressive 16:9 none 2"},
    {"size-change.ts", "50 640x360p25 progressive 16:9 none 0", 0, 0, 0, {}, false},
    {"no-audio.mp4", "25 640x360p25 progressive 16:9 none 0"},
    {"one-frame.mov", "1 1280x720p25 progressive 16:9 none 0"},
    {"seq-png", "10 640x360p25 progressive 16:9 none 0", 0, 0, 0, {}, false},
    {"seq-dpx", "10 640x360p25 progressive 16:9 none 0", 0, 0, 0, {}, false},
    {"cover-first.mp4", "25 640x360p25 progressive 16:9 none 2"},
    {"take1: съёмка 100%d.mp4", "25 640x360p25 progressive 16:9 none 0"},
    {"take1: съёмка 100%d.png", "1 640x360p25 progressive 16:9 none 0", 0, 0, 0, {}, false},
    {"qc-faults.mov", "50 1280x720p25 progressive 16:9 10:00:00:00 2", -1},
    {"bad-truncated.dv", "12 1440x1080i25 tff 16:9 10:00:00:00 8", 0, 2, 0, {}, false},
    {"bad-truncated.mp4", "24 640x360p25 progressive 16:9 none 0", 0, 0, 0, {}, false},
    {"bad-zeroed.dv", "25 1440x1080i25 tff 16:9 10:00:00:00 8", 0, 2, 0, {10, 12}, false},
    {"bad-zeroed.ts", "50 720x576p25 progressive 16:9 none 2", 0, 0, 1, {16, 24}, false},
});
// clang-format on

std::string summary_of(const Stream& stream) {
    return fmt::format("{} {} {} {} {} {}", stream.frames, signal::raster_name(stream),
                       signal::name_of(stream.picture().scan),
                       stream.picture().aspect.to_string(':'),
                       stream.timecode ? stream.timecode->to_string() : "none",
                       stream.sound ? stream.sound->channels : 0);
}

/// Ten blocks along the top: white, black, and eight bits.
int painted_code(const Frame& frame, const PictureFormat& format) {
    int bits = 0;
    for (int block = 0; block < 10; ++block) {
        const int level =
            code_at(frame, 0, format.width * ((2 * block) + 1) / 20, format.height / 16);
        bits = (2 * bits) + (level > format.max_code() / 2 ? 1 : 0);
    }
    return bits - 0x200;
}

void expect_the_samples_of_ffmpeg(const Clip& made, const Chain& chain) {
    const std::string theirs = decoded_by_ffmpeg(clip(made.name));
    if (!std::string_view(made.name).starts_with("dv100")) {
        EXPECT_TRUE(all_samples(chain) == theirs);
        return;
    }
    EXPECT_TRUE(all_samples(Chain::open(clip(made.name), "ffmpeg")) == theirs);
    // BT.1620 leaves the rounding of the inverse transform open, and ours is a decoder of its own.
    const auto are_close = [](unsigned char left, unsigned char right) {
        return std::abs(left - right) <= 2;
    };
    EXPECT_TRUE(std::ranges::equal(all_samples(chain), theirs, are_close));
}

using Clips = testing::TestWithParam<Clip>;

TEST_P(Clips, ReadAsTheyWereMade) {
    BP_NEED_SHARED();
    const Clip& made = GetParam();
    const Chain chain = Chain::open(clip(made.name));
    const Stream& stream = chain.stream();
    ASSERT_EQ(summary_of(stream), made.summary);
    for (std::int64_t number = 0; number < stream.frames; ++number) {
        const Frame frame = chain.frame(number);
        EXPECT_EQ(frame.damage().has_value(), made.damaged.contains(number)) << number;
        if (made.first_code >= 0 && !frame.damage()) {
            EXPECT_EQ(painted_code(frame, stream.picture()), made.first_code + number);
        }
    }
    for (int channel = 0; channel < made.tones; ++channel) {
        const int rate = stream.sound->rate;
        const Frame sound = chain.sound({rate / 10, rate * 3 / 10});
        EXPECT_NEAR(amplitude_at(sound.channel(channel), clip_tones.at(channel), rate), 0.1, 0.002);
    }
    if (made.beep_seconds > 0) {
        EXPECT_NEAR(onset_of(chain.sound({0, 80'000}).channel(0), 48'000), made.beep_seconds,
                    0.002);
    }
    if (made.like_ffmpeg) {
        expect_the_samples_of_ffmpeg(made, chain);
    }
    expect_any_order_to_match(clip(made.name), 8);
}

INSTANTIATE_TEST_SUITE_P(Standard, Clips, testing::ValuesIn(clips), FirstMemberName());

TEST(Clip, SoundHasItsExactLength) {
    BP_NEED_SHARED();
    for (const auto& [name, samples] : {std::pair("index-editlist.mp4", 82'560),
                                        {"master-486i.mov", 48'048},
                                        {"audio-only.wav", 44'100},
                                        {"dv100-1080i60.dv", 48'048}}) {
        EXPECT_EQ(Chain::open(clip(name)).stream().sound->samples, samples) << name;
    }
}

TEST(Clip, VariableRateFramesKeepTheirTimes) {
    BP_NEED_SHARED();
    const Stream stream = Chain::open(clip("index-vfr.mkv")).stream();
    for (int number = 0; number < 50; ++number) {
        const int milliseconds = std::array{40, 40, 20, 20, 80}.at(number / 10);
        EXPECT_EQ(stream.time_of(number + 1) - stream.time_of(number),
                  Rational(milliseconds, 1000));
    }
}

TEST(Clip, UntaggedSdAndHdHaveTheSameColours) {
    BP_NEED_SHARED();
    const auto mean_colour = [](const char* name) {
        const Chain chain = Chain::open(clip(name)).then("format:pixels=rgb8");
        const std::string samples = samples_of(chain.frame(0));
        const std::size_t count = samples.size() / 3;
        signal::Triple mean{};
        for (std::size_t i = 0; i < samples.size(); ++i) {
            mean.at(i / count) +=
                static_cast<unsigned char>(samples[i]) / static_cast<double>(count);
        }
        return mean;
    };
    EXPECT_THAT(mean_colour("untagged-sd.mp4"),
                testing::Pointwise(testing::DoubleNear(1), mean_colour("untagged-hd.mp4")));
    EXPECT_THAT(Chain::open(clip("untagged-hd.mp4")).notices(), HasSubstr("assumed: matrix bt709"));
}

TEST(Clip, FullRangeIsBlackAndWhite) {
    BP_NEED_SHARED();
    const Frame frame = Chain::open(clip("fullrange.avi")).then("format:range=limited").frame(0);
    EXPECT_NEAR(code_at(frame, 0, 32, 20), 235, 1);
    EXPECT_NEAR(code_at(frame, 0, 96, 20), 16, 1);
}

TEST(Clip, FramesBesideDamageAreIntact) {
    BP_NEED_SHARED();
    for (const auto& [bad, good] : {std::pair("bad-zeroed.ts", "index-opengop.ts"),
                                    {"bad-zeroed.dv", "dv100-1080i50.dv"},
                                    {"bad-truncated.dv", "dv100-1080i50.dv"}}) {
        const Chain damaged = Chain::open(clip(bad));
        const Chain whole = Chain::open(clip(good));
        for (std::int64_t number = 0; number < damaged.stream().frames; ++number) {
            const Reading reading = reading_of(damaged.frame(number));
            EXPECT_TRUE(reading.damaged || reading == reading_of(whole.frame(number)))
                << bad << number;
        }
    }
}

TEST(Clip, EachBadOneGetsItsOwnMessage) {
    BP_NEED_SHARED();
    for (const auto& [name, status, words] : {std::tuple("bad-empty.mov", 2, "is empty"),
                                              {"bad-text.mov", 2, "is text"},
                                              {"bad-no-moov.mp4", 2, "unfinished"},
                                              {"bad-playlist.mov", 2, "playlist"},
                                              {"bad-truncated.dv", 1, "cut short in frame 12"},
                                              {"bad-truncated.mp4", 1, "last 26 of its 50 frames"},
                                              {"bad-zeroed.dv", 1, ": frames 10-11 "},
                                              {"bad-zeroed.ts", 1, ": frames 16-23 "},
                                              {"size-change.ts", 0, "size changes at frame 25"}}) {
        const Scratch scratch;
        const Outcome outcome = backporch({"render", clip(name), "-o", scratch / "out.y4m"});
        EXPECT_EQ(outcome.status, status) << name;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr(name), HasSubstr(words)));
        EXPECT_EQ(scratch.names().size(), status == 2 ? 0 : 1) << name;
    }
}

TEST(Clip, AwkwardNamesOpenByRelativePath) {
    BP_NEED_SHARED();
    for (const std::string name : {"take1: съёмка 100%d.mp4", "take1: съёмка 100%d.png"}) {
        const auto folder = std::filesystem::path(clip(name)).parent_path();
        EXPECT_EQ(run({"env", "-C", folder, program_path(), "render", name, "--to", "null"}).status,
                  0);
    }
}

} // namespace
} // namespace bp::test
