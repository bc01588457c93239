// Rendered timelines against FFmpeg's own decoding of their media.
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/trial.hpp"

#include <backporch/timecode.hpp>
#include <fmt/core.h>

#include <random>

namespace bp::test {
namespace {

struct Cuts : testing::Test {
    /// Ten seconds at 29.97 from 00:00:55;00, in groups of 60, with noise for sound.
    void make(const std::string& name, const std::string& pattern, const Arguments& codec) const {
        Arguments arguments{
            "-f",        "lavfi",
            "-i",        pattern + "=s=160x96:r=30000/1001:d=10",
            "-f",        "lavfi",
            "-i",        fmt::format("anoisesrc=r=48000:d=10.01:seed={}", name[0] + 0),
            "-pix_fmt",  "yuv420p",
            "-g",        "60",
            "-bf",       "2",
            "-c:a",      "pcm_s16le",
            "-timecode", "00:00:55;00"};
        arguments.insert(arguments.end(), codec.begin(), codec.end());
        arguments.push_back(scratch / name);
        ffmpeg(arguments);
    }
    [[nodiscard]] std::string decoded(const std::string& name, const char* format) const {
        return ffmpeg({"-i", scratch / name, "-fps_mode", "passthrough", "-f", format, "-"});
    }

    Scratch scratch;
};

TEST_F(Cuts, InLongGopAreExactToTheFrameAndTheSample) {
    make("a.mov", "testsrc2", {"-c:v", "libx264", "-x264-params", "open-gop=1"});
    make("b.mov", "testsrc", {"-c:v", "mpeg2video"});
    const std::array pictures{decoded("a.mov", "rawvideo"), decoded("b.mov", "rawvideo")};
    const std::array sounds{decoded("a.mov", "s16le"), decoded("b.mov", "s16le")};
    constexpr std::size_t frame_bytes = 160 * 96 * 3 / 2;
    const auto byte_of = [](std::int64_t frame) { return 2 * (((frame * 8008 * 2) + 5) / 10); };
    const auto label = [](std::int64_t frame) {
        return (*Timecode::parse("00:00:55;00", 30) + frame).to_string();
    };

    std::mt19937 random(525);
    std::string list = "FCM: DROP FRAME\n";
    std::string wanted_pictures;
    std::string wanted_sound;
    for (std::int64_t event = 1, at = 0; event <= 40; ++event) {
        const std::size_t medium = random() % 2;
        const auto in = std::int64_t(random() % 280);
        const auto length = std::int64_t(1 + (random() % 13));
        list += fmt::format("{} {} B C {} {} {} {}\n", event, "ab"[medium], label(in),
                            label(in + length), label(at), label(at + length));
        wanted_pictures += pictures.at(medium).substr(in * frame_bytes, length * frame_bytes);
        wanted_sound += sounds.at(medium).substr(byte_of(in), byte_of(at + length) - byte_of(at));
        at += length;
    }
    write_file(scratch / "cut.edl", list);
    for (const char* name : {"out.y4m", "out.wav"}) {
        const Outcome outcome = backporch({"render", scratch / "cut.edl", "-o", scratch / name});
        ASSERT_EQ(outcome.status, 0) << outcome.err;
    }
    EXPECT_TRUE(decoded("out.y4m", "rawvideo") == wanted_pictures);
    EXPECT_TRUE(decoded("out.wav", "s16le") == wanted_sound);
}

TEST_F(Cuts, ADecoderThatLeaptGivesTheSameFrames) {
    BP_NEED_SHARED();
    make("a.mov", "testsrc2", {"-c:v", "libx264", "-x264-params", "open-gop=1:interlaced=1"});
    make("b.mov", "testsrc", {"-c:v", "mpeg2video"});
    for (const std::string& path : {scratch / "a.mov", scratch / "b.mov", clip("index-opengop.ts"),
                                    clip("index-editlist.mp4"), clip("bad-zeroed.ts")}) {
        const Chain whole = Chain::open(path);
        std::vector<std::string> wanted;
        for (std::int64_t number = 0; number < std::min<std::int64_t>(whole.stream().frames, 130);
             ++number) {
            const Frame frame = whole.frame(number);
            wanted.push_back(samples_of(frame) + (frame.damage() ? "damaged" : ""));
        }
        Trial trial({.budget_bytes = 1});
        const graph::NodeRef node = graph::Builder(trial.engine).open({.path = path});
        for (auto cue = std::ssize(wanted) - 5; cue >= 0; cue -= 7) {
            EXPECT_TRUE(
                trial.engine.scheduler.request(node, graph::Task::frame(cue), graph::Priority::cue)
                    .wait());
            for (std::int64_t number = cue + 1; number < cue + 5; ++number) {
                const Frame frame = trial.frame(node, number);
                EXPECT_TRUE(samples_of(frame) + (frame.damage() ? "damaged" : "") == wanted[number])
                    << path << ' ' << number;
            }
        }
        trial.engine.scheduler.expect_far_jumps(true);
        for (auto number = std::ssize(wanted) - 1; number >= 0; number -= 11) {
            const Frame frame = trial.frame(node, number);
            EXPECT_TRUE(samples_of(frame) + (frame.damage() ? "damaged" : "") == wanted[number])
                << path << ' ' << number;
        }
    }
}

TEST_F(Cuts, ASplitAt2997LosesAndRepeatsNoSample) {
    make("a.mov", "testsrc2", {"-c:v", "mpeg2video"});
    std::string list = "FCM: DROP FRAME\n";
    for (int frame = 0; frame < 10; ++frame) {
        list +=
            fmt::format("{} a A C 00:00:55:{:02} 00:00:55:{:02} 00:00:00:{:02} 00:00:00:{:02}\n",
                        frame + 1, frame + 1, frame + 2, frame, frame + 1);
    }
    write_file(scratch / "cut.edl", list);
    ASSERT_EQ(backporch({"render", scratch / "cut.edl", "-o", scratch / "out.wav"}).status, 0);
    EXPECT_TRUE(decoded("out.wav", "s16le") ==
                decoded("a.mov", "s16le").substr(2 * 1602, 2 * 16016));
}

TEST_F(Cuts, BeyondTheMediaAreRefusedBeforeAnythingIsWritten) {
    make("a.mov", "testsrc2", {"-c:v", "mpeg2video"});
    write_file(scratch / "cut.edl", "1 a V C 00:01:04;00 00:01:06;00 00:00:00;00 00:00:02;00\n");
    const Outcome outcome = backporch({"render", scratch / "cut.edl", "-o", scratch / "out.mov"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(
        outcome.err,
        HasSubstr(
            "asks for 00:01:04;00 to 00:01:05;29, but it has only 00:00:55;00 to 00:01:05;01"));
    EXPECT_THAT(scratch.names(), ElementsAre("a.mov", "cut.edl"));
}

} // namespace
} // namespace bp::test
