// The reader against FFmpeg's command line, on files of many more kinds, made here.
#include "base/text.hpp"
#include "reading.hpp"

namespace bp::test {
namespace {

constexpr const char* pictures = "testsrc2=size=176x144:rate=25:duration=2.4";
constexpr const char* beep = "aevalsrc=0.5*sin(2*PI*1000*t)*between(t\\,1\\,1.2):s=48000:d=2.4";

std::string made(const std::string& path, const std::string& inputs, const std::string& options) {
    Arguments arguments;
    for (const std::string& input : base::split(inputs, ' ')) {
        arguments.insert(arguments.end(), {"-f", "lavfi", "-i", input});
    }
    std::ranges::copy(base::split(options, ' '), std::back_inserter(arguments));
    arguments.push_back(path);
    ffmpeg(arguments);
    return path;
}

struct Kind {
    const char* name;
    const char* options;
    /// How late its sound may be because the format cannot state the encoder's delay.
    double delay = 0;
};

using Films = testing::TestWithParam<Kind>;

TEST_P(Films, AreExactInAnyOrderAndInSync) {
    const Scratch scratch;
    const std::string path =
        made(scratch / GetParam().name, std::string(pictures) + ' ' + beep, GetParam().options);
    const Chain chain = Chain::open(path);
    EXPECT_EQ(chain.stream().frames, 60);
    EXPECT_EQ(chain.stream().rate, 25);
    EXPECT_FALSE(chain.stream().variable_rate());
    EXPECT_TRUE(all_samples(chain) == decoded_by_ffmpeg(path));
    EXPECT_EQ(backporch({"render", path, "--to", "null"}).status, 0);
    if (chain.stream().sound) {
        EXPECT_NEAR(onset_of(chain.sound({0, 96'000}).channel(0), 48'000), 1,
                    0.002 + GetParam().delay);
    }
    expect_any_order_to_match(path, 12);
}

INSTANTIATE_TEST_SUITE_P(
    Made, Films,
    testing::Values(
        Kind{"h264-open.mp4", "-x264-params open-gop=1:keyint=12:bframes=3"},
        Kind{"h264-open.ts", "-c:v libx264 -x264-params open-gop=1:keyint=12:bframes=3 -c:a aac"},
        Kind{"h264-short-end.mp4", "-x264-params open-gop=1:keyint=19:scenecut=0"},
        Kind{"h264-refresh.mkv", "-x264-params intra-refresh=1:keyint=15 -c:a flac"},
        Kind{"h264-mbaff.m2ts", "-c:v libx264 -g 10 -flags +ildct+ilme -c:a ac3"},
        Kind{"h264.avi", "-c:v libx264 -g 12 -c:a pcm_s16le"},
        Kind{"h264.flv", "-c:v libx264 -g 12 -c:a aac"}, Kind{"h264.mxf", "-c:v libx264 -g 12"},
        Kind{"fragments.mp4", "-g 12 -movflags frag_keyframe+empty_moov+delay_moov"},
        Kind{"bare.h264", "-g 12"},
        Kind{"hevc.mov", "-c:v libx265 -x265-params keyint=12:log-level=none -c:a alac"},
        Kind{"hevc.ts", "-c:v libx265 -x265-params keyint=12:log-level=none"},
        Kind{"bare.hevc", "-x265-params keyint=12:log-level=none"},
        Kind{"mpeg4.avi", "-bf 2 -c:a libmp3lame", 0.025}, Kind{"mpeg2.vob", "-bf 2"},
        Kind{"mpeg1.mpg", "-bf 2"}, Kind{"bare.m2v", "-bf 2"},
        Kind{"vp8.webm", "-c:v libvpx -g 12 -c:a libvorbis"},
        Kind{"vp9.mp4", "-c:v libvpx-vp9 -g 12 -cpu-used 8 -c:a libopus"},
        Kind{"av1.mkv", "-c:v libaom-av1 -g 12 -cpu-used 8 -c:a pcm_s24le"},
        Kind{"theora.ogv", "-c:v libtheora -g 12 -c:a libvorbis"},
        Kind{"ffv1.nut", "-c:v ffv1 -c:a pcm_f32le"},
        Kind{"huffyuv.avi", "-c:v huffyuv -c:a pcm_u8"}),
    FirstMemberName());

using Sounds = testing::TestWithParam<Kind>;

TEST_P(Sounds, StartOnTheirFirstSample) {
    const Scratch scratch;
    const Chain chain = Chain::open(made(scratch / GetParam().name, beep, GetParam().options));
    EXPECT_NEAR(static_cast<double>(chain.stream().sound->samples) / 48'000, 2.4,
                0.001 + (2 * GetParam().delay));
    const Frame sound = chain.sound({0, 96'000});
    EXPECT_NEAR(onset_of(sound.channel(0), 48'000), 1, 0.001 + GetParam().delay);
    EXPECT_NEAR(amplitude_at(sound.channel(0).subspan(50'400, 4800), 1000, 48'000), 0.5, 0.02);
    EXPECT_FALSE(sound.damage());
    expect_any_order_to_match(scratch / GetParam().name, 0);
}

INSTANTIATE_TEST_SUITE_P(Made, Sounds,
                         testing::Values(Kind{"a.mp3", "-q:a 2"}, Kind{"a.m4a", ""},
                                         Kind{"a.opus", ""}, Kind{"a.ogg", ""}, Kind{"a.flac", ""},
                                         Kind{"a.aiff", ""}, Kind{"a.wav", "-c:a pcm_s32le"},
                                         Kind{"a.ac3", "", 0.016}, Kind{"a.aac", "", 0.022}),
                         FirstMemberName());

TEST(Pixels, OfAnyPackingKeepTheirValues) {
    for (const auto& [stored, planar] : {std::pair("uyvy422", "yuv422p"),
                                         {"nv12", "yuv420p"},
                                         {"yuv422p10be", "yuv422p10le"},
                                         {"yuv410p", "yuv410p"},
                                         {"yuva444p", "yuv444p"},
                                         {"bgr24", "gbrp"},
                                         {"argb", "gbrp"},
                                         {"pal8", "gbrp"},
                                         {"gbrp12le", "gbrp12le"},
                                         {"rgb48be", "gbrp16le"}}) {
        const Scratch scratch;
        const std::string path = made(scratch / "a.nut", pictures,
                                      std::string("-frames 1 -c:v rawvideo -pix_fmt ") + stored);
        const Chain chain = Chain::open(path);
        // FFmpeg takes a palette straight only to packed RGB.
        const std::string filters =
            std::string(stored == std::string("pal8") ? "format=rgb24," : "") + "format=" + planar;
        std::string theirs = decoded_by_ffmpeg(path, {"-vf", filters});
        if (chain.stream().picture().is_rgb()) {
            std::ranges::rotate(theirs, theirs.begin() + (std::ssize(theirs) * 2 / 3));
        }
        EXPECT_TRUE(all_samples(chain) == theirs) << stored;
        EXPECT_EQ(chain.notices().find("alpha") != std::string::npos,
                  stored == std::string("argb") || stored == std::string("yuva444p"));
    }
}

TEST(Pixels, OfOneBitAreBlackAndWhite) {
    for (const char* stored : {"monow", "monob", "gray"}) {
        const Scratch scratch;
        const std::string path = made(scratch / "a.nut", "color=white:size=16x16",
                                      std::string("-frames 1 -c:v rawvideo -pix_fmt ") + stored);
        const Frame frame = Chain::open(path).frame(0);
        EXPECT_EQ(code_at(frame, 0, 3, 3), 255) << stored;
        EXPECT_EQ(code_at(frame, 1, 3, 3), 128) << stored;
    }
}

TEST(Turned, PicturesStandAsFfmpegShowsThem) {
    const Scratch scratch;
    const std::string plain = made(scratch / "plain.mp4", pictures, "-frames 2");
    for (const std::string degrees : {"90", "180", "270"}) {
        const std::string path = scratch / (degrees + ".mp4");
        ffmpeg({"-i", plain, "-c", "copy", "-metadata:s:v", "rotate=" + degrees, path});
        EXPECT_TRUE(all_samples(Chain::open(path)) == decoded_by_ffmpeg(path)) << degrees;
    }
}

TEST(Transport, JoinedEndToEndPlaysBothPartsInSync) {
    const Scratch scratch;
    const std::string part = made(scratch / "part.ts", std::string(pictures) + ' ' + beep, "-bf 2");
    write_file(scratch / "both.ts", read_file(part) + read_file(part));
    const Chain both = Chain::open(scratch / "both.ts");
    EXPECT_TRUE(all_samples(both) == decoded_by_ffmpeg(part) + decoded_by_ffmpeg(part));
    EXPECT_NEAR(onset_of(both.sound({115'200, 200'000}).channel(0), 48'000), 1, 0.011);
    EXPECT_THAT(both.notices(), HasSubstr("its clock jumps"));
    expect_any_order_to_match(scratch / "both.ts", 12);
}

TEST(Transport, SoundKeepsSyncPastALongDropoutOrAWrongStamp) {
    const std::string inputs = "testsrc2=size=64x48:rate=25:duration=16 "
                               "aevalsrc=0.5*sin(2*PI*1000*t)*between(t\\,15\\,15.2):s=48000:d=16";
    for (const char* options : {"-af aselect=not(between(t\\,2\\,13.5))",
                                "-bsf:a setts=pts=PTS+450000*between(N\\,100\\,115):dts=DTS"}) {
        const Scratch scratch;
        const Chain chain = Chain::open(made(scratch / "a.ts", inputs, options));
        EXPECT_NEAR(onset_of(chain.sound({0, 768'000}).channel(0), 48'000), 15, 0.011) << options;
    }
}

TEST(Transport, CutAtAnOpenGroupKeepsItsTimecode) {
    const Scratch scratch;
    const std::string bytes =
        read_file(made(scratch / "a.m2v", pictures,
                       "-bf 2 -g 12 -sc_threshold 1000000000 -gop_timecode 10:00:00:00"));
    const std::string sequence_header("\0\0\1\xB3", 4);
    write_file(scratch / "cut.m2v", bytes.substr(bytes.find(sequence_header, 1)));
    const Chain cut = Chain::open(scratch / "cut.m2v");
    EXPECT_EQ(reading_of(cut.frame(0)), reading_of(Chain::open(scratch / "a.m2v").frame(12)));
    EXPECT_EQ(cut.stream().label_of(0).to_string(), "10:00:00:12");
    EXPECT_THAT(cut.notices(), HasSubstr("first 2 picture(s) are left out"));
}

/// Whatever is not marked must be a true frame, and they must come in order.
void expect_only_true_frames(const std::string& good, const std::string& bad, std::size_t fewest) {
    const Chain whole = Chain::open(good);
    std::vector<Reading> truth;
    truth.reserve(whole.stream().frames);
    for (std::int64_t number = 0; number < whole.stream().frames; ++number) {
        truth.push_back(reading_of(whole.frame(number)));
    }
    const Chain chain = Chain::open(bad);
    auto next = truth.begin();
    std::size_t intact = 0;
    for (std::int64_t number = 0; number < chain.stream().frames; ++number) {
        if (const Reading reading = reading_of(chain.frame(number)); !reading.damaged) {
            next = std::find(next, truth.end(), reading);
            ASSERT_NE(next, truth.end()) << "frame " << number << " is wrong, and not marked";
            ++intact;
        }
    }
    EXPECT_GE(intact, fewest);
}

TEST(Transport, CutOrHoledAnywhereMarksAllThatIsWrong) {
    for (const char* options : {"-bf 2 -q:v 2", "-c:v libx264 -x264-params open-gop=1:keyint=12"}) {
        const Scratch scratch;
        const std::string good =
            made(scratch / "good.ts", std::string(pictures) + ' ' + beep, options);
        const std::string bytes = read_file(good);
        std::mt19937 random(625);
        for (int turn = 0; turn < 30; ++turn) {
            const std::size_t packets = bytes.size() / 188;
            const std::size_t from = 188 * ((packets / 4) + (random() % (packets / 2)));
            const std::size_t to = from + (188 * (1 + (random() % 20)));
            const std::array cuts{bytes.substr(from / 188 / 2 * 188), bytes.substr(0, from + 50),
                                  bytes.substr(0, from) + bytes.substr(to)};
            SCOPED_TRACE(testing::Message() << options << ", turn " << turn << ", from " << from);
            write_file(scratch / "bad.ts", cuts.at(turn % 3));
            expect_only_true_frames(good, scratch / "bad.ts", 5);
            expect_any_order_to_match(scratch / "bad.ts", 4);
        }
    }
}

/// We decode these on several threads, where FFmpeg's reports of damage come late or not at all.
TEST(Threads, LoseNoDamageThatFfmpegFindsOnOne) {
    for (const char* options : {"-g 20", "-g 20 -flags +ildct+ilme -slices 3",
                                "-c:v libx265 -x265-params keyint=20:open-gop=0:log-level=none"}) {
        const Scratch scratch;
        const std::string bytes = read_file(made(scratch / "good.mp4", pictures, options));
        const std::string bad = scratch / "bad.mp4";
        std::mt19937 random(264);
        int found_by_ffmpeg = 0;
        for (int turn = 0; turn < 8; ++turn) {
            const std::size_t at = (bytes.size() / 3) + (random() % (bytes.size() / 2));
            SCOPED_TRACE(testing::Message() << options << ", at " << at);
            // Within a picture, or across the head of the next.
            const std::size_t length = turn % 2 == 0 ? 12 : 700;
            write_file(bad, std::string(bytes).replace(at, length, length, '\xA7'));
            const Outcome peer = run({"ffmpeg", "-nostdin", "-v", "error", "-threads", "1",
                                      "-err_detect", "explode", "-i", bad, "-f", "null", "-"});
            if (!peer.err.empty()) {
                ++found_by_ffmpeg;
                EXPECT_EQ(backporch({"render", bad, "--to", "null"}).status, 1) << peer.err;
                expect_any_order_to_match(bad, 4);
            }
        }
        EXPECT_GE(found_by_ffmpeg, 2) << options;
    }
}

TEST(Threads, GiveWhatOneGivesBeforeAndLongAfterDamage) {
    const Scratch scratch;
    std::string bytes = read_file(
        made(scratch / "good.mp4", "testsrc2=s=176x144:d=12", "-x264-params open-gop=1:keyint=12"));
    write_file(scratch / "bad.mp4", bytes.replace(bytes.size() / 8, 700, 700, '\xA7'));
    const auto render = [&](const std::string& threads) {
        const std::string path = scratch / (threads + ".y4m");
        const Outcome outcome =
            backporch({"render", scratch / "bad.mp4", "--threads", threads, "-o", path});
        EXPECT_EQ(outcome.status, 1);
        return std::pair(outcome.err.substr(outcome.err.find("damage:")), read_file(path));
    };
    EXPECT_TRUE(render("1") == render("4"));
}

TEST(Sound, KeepsItsSurroundLabelsThroughAStraightRouteOrSaysSo) {
    const Scratch scratch;
    const std::string path = made(scratch / "in.wav", "anullsrc=cl=5.1:r=48000:d=0.1", "-ac 6");
    const auto route = [&](const std::string& channels) {
        const Outcome outcome = backporch({"render", path, "-f", "route:channels=" + channels,
                                           "--force", "-o", scratch / "a.wav"});
        return outcome.err + ffprobe({"-show_streams", scratch / "a.wav"});
    };
    EXPECT_THAT(route("1/2/3/4/5/6"), AllOf(HasSubstr("layout=5.1"), Not(HasSubstr("labels"))));
    EXPECT_THAT(route("2/1/3/4/5/6"), AllOf(Not(HasSubstr("layout=5.1")), HasSubstr("labels")));
}

TEST(Sound, WithCoarseStampsIsNotTorn) {
    const Scratch scratch;
    const std::string path =
        made(scratch / "a.gxf", "testsrc2=size=720x576:duration=2 sine=997:r=48000:d=2", "");
    const Frame sound = Chain::open(path).sound({0, 96'000});
    EXPECT_NEAR(amplitude_at(sound.channel(0), 997, 48'000), 0.125, 0.0001);
}

TEST(Sound, ThatIsLeftOutOrFilledInIsNamed) {
    const Scratch scratch;
    const std::string inputs = std::string(pictures) + ' ' + beep;
    made(scratch / "early.mkv", inputs, "-vf setpts=PTS+10 -fps_mode passthrough -c:a pcm_s16le");
    EXPECT_THAT(Chain::open(scratch / "early.mkv").notices(),
                HasSubstr("0.4 s of sound before its first picture"));
    made(scratch / "gap.mkv", inputs, "-af aselect=not(between(t\\,0.3\\,0.6)) -c:a pcm_s16le");
    const Chain gap = Chain::open(scratch / "gap.mkv");
    EXPECT_THAT(gap.notices(), HasSubstr("gaps, which are filled with silence"));
    EXPECT_NEAR(onset_of(gap.sound({0, 96'000}).channel(0), 48'000), 1, 0.002);
}

TEST(Sequence, MarksAMissingOrBrokenImage) {
    const Scratch scratch;
    made(scratch / "shot_%03d.png", pictures, "-frames 8 -start_number 98");
    std::filesystem::remove(scratch / "shot_100.png");
    write_file(scratch / "shot_103.png", read_file(scratch / "shot_103.png").substr(0, 900));
    const Chain chain = Chain::open(scratch / "shot_%03d.png", "ffmpeg:rate=23.976");
    ASSERT_EQ(chain.stream().frames, 8);
    EXPECT_EQ(chain.stream().rate, Rational(24'000, 1001));
    for (int number = 0; number < 8; ++number) {
        EXPECT_EQ(chain.frame(number).damage().has_value(), number == 2 || number == 5) << number;
    }
}

} // namespace
} // namespace bp::test
