// Sound, timecode and packs, against FFmpeg, MediaInfo and the standard's tables.
#include "dif/picture.hpp"
#include "streams.hpp"
#include "support/findings.hpp"

#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

std::int16_t sample_at(std::string_view interleaved, std::size_t number, int channel) {
    return record_from<std::int16_t>(interleaved.substr(16 * number + (2 * channel), 2));
}

struct Streams : EachSystem {
    /// Grey, with other noise on each of eight channels.
    void write_stream(int frames, const std::string& sink = "dv100") {
        std::string channels = "random(0)-0.5";
        for (int channel = 1; channel < 8; ++channel) {
            channels += "|1.9*random(0)-0.95";
        }
        ffmpeg({"-y", "-f", "lavfi", "-i",
                "color=gray:s=" + std::to_string(system.width) + 'x' +
                    std::to_string(system.height) + ":r=" + system.rate().to_string(),
                "-f", "lavfi", "-i", "aevalsrc=" + channels + ":s=48000", "-vf",
                "format=yuv422p,setdar=16/9", "-t",
                std::to_string((Rational(frames) / system.rate()).to_double() - 1e-6), "-c:v",
                "ffvhuff", "-c:a", "pcm_s16le", scratch / "source.nut"});
        sound = ffmpeg({"-i", scratch / "source.nut", "-f", "s16le", "-"});
        render(scratch / "source.nut", path, {"--to", sink});
    }

    /// From sample `first` of the source on.
    void expect_our_reading(const std::string& file, std::int64_t first, std::int64_t count) {
        const Frame read = Chain::open(file, "dv100:sound=dif").sound({0, count});
        EXPECT_EQ(read.damage(), std::nullopt);
        for (int channel = 0; channel < 8; ++channel) {
            for (std::int64_t at = 0; at < count; ++at) {
                ASSERT_EQ(read.channel(channel)[at] * 32768, sample_at(sound, first + at, channel))
                    << channel << ", " << at;
            }
        }
    }

    std::string path = scratch / "a.dv";
    std::string sound;
};

TEST_P(Streams, HoldEightChannelsBitForBit) {
    const int frames = 10 * system.pictures_in_frame();
    write_stream(frames);
    const std::int64_t count = system.is_50_hz ? 19200 : 16016;
    ASSERT_EQ(Chain::open(path).stream().sound->samples, count);
    expect_our_reading(path, 0, count);
    // FFmpeg steps through the sound of 720/50p as if it were 60 Hz.
    if (!system.is_paired() || !system.is_50_hz) {
        const std::string theirs =
            ffmpeg({"-i", path, "-filter_complex", "[0:a:0][0:a:1][0:a:2][0:a:3]amerge=4", "-f",
                    "s16le", "-"});
        EXPECT_TRUE(theirs == sound.substr(0, 16 * count));
    }
    render(scratch / "source.nut", scratch / "a.mxf", {"--to", "dv100:tracks=mono"});
    expect_our_reading(scratch / "a.mxf", 0, count);
    EXPECT_THAT(ffprobe({"-show_format", scratch / "a.mxf"}), HasSubstr("nb_streams=9"));
}

TEST_P(Streams, KeepTheirSoundOnBothSidesOfACut) {
    const int step = system.pictures_in_frame();
    write_stream(20 * step);
    write_file(scratch / "cut.dv",
               read_file(path).erase(offset_of(system, (7 * step) + 1, 0), system.bytes()));
    const Chain cut = Chain::open(scratch / "cut.dv");
    expect_our_reading(scratch / "cut.dv", 0, 9000);
    // After the cut it is whole again, one picture early to within the few samples of the sequence.
    const Frame later = cut.sound({19000, 28000});
    EXPECT_EQ(later.damage(), std::nullopt);
    const std::int64_t shift = (48000 / system.rate()).round();
    int matches = 0;
    for (std::int64_t first = 19000 + shift - 3; first <= 19000 + shift + 3; ++first) {
        bool is_same = true;
        for (int at = 0; at < 8 * 9000 && is_same; ++at) {
            is_same =
                later.channel(at % 8)[at / 8] * 32768 == sample_at(sound, first + (at / 8), at % 8);
        }
        matches += is_same ? 1 : 0;
    }
    EXPECT_EQ(matches, 1);
}

/// The equations of 3.6.2.2, as they stand.
TEST_P(Streams, ShuffleTheirSoundAsTheStandardSays) {
    write_stream(system.pictures_in_frame());
    const std::string bytes = read_file(path);
    const int half = system.is_50_hz ? 6 : 5;
    for (int channel = 0; channel < 8; ++channel) {
        for (int n = 0; n < (system.is_50_hz ? 1920 : 1600); ++n) {
            const int sequence = (((n / 3) + (2 * (n % 3))) % half) + (channel % 2 * half);
            const int block = (3 * (n % 3)) + (n % (9 * half) / (3 * half));
            const std::size_t at = (12000 * ((channel / 2 * 2 * half) + sequence)) +
                                   (80 * (6 + (16 * block))) + 8 + (2 * (n / (9 * half)));
            ASSERT_EQ((bytes[at] * 256) + static_cast<std::uint8_t>(bytes[at + 1]),
                      sample_at(sound, n, channel));
        }
    }
}

TEST_P(Streams, JoinTheirSoundFromAnyPlaceInTheSequence) {
    write_stream(9 * system.pictures_in_frame());
    const std::string bytes = read_file(path);
    const std::size_t frame_bytes = system.bytes() * system.pictures_in_frame();
    constexpr std::array starts_at_60_hz{0, 1600, 3202, 4804, 6406};
    for (int skipped = 1; skipped < 5; ++skipped) {
        write_file(scratch / "rest.dv", bytes.substr(skipped * frame_bytes));
        expect_our_reading(scratch / "rest.dv",
                           system.is_50_hz ? 1920 * skipped : starts_at_60_hz.at(skipped), 8000);
    }
}

TEST_P(Streams, CarryTimecodeThatMediaInfoReads) {
    const std::string label = system.is_50_hz ? "21:34:56:18" : "21:34:56;18";
    write_stream(4, "dv100:timecode=" + label + ",user-bits=89ABCDEF");
    // At 720p the pack counts pairs, and MediaInfo shows it as it is.
    const std::string packed = system.is_paired() ? label.substr(0, 9) + "09" : label;
    EXPECT_THAT(run({"mediainfo", "--Inform=Video;%TimeCode_FirstFrame%", path}).out,
                HasSubstr(packed));
    const Chain chain = Chain::open(path);
    EXPECT_EQ(chain.stream().timecode->to_string(), label);
    EXPECT_EQ(chain.frame(3).side<Timecode>()->to_string(), label.substr(0, 9) + "21");
    EXPECT_EQ(chain.frame(3).side<UserBits>()->groups, 0x89ABCDEF);

    // Table 10: the packs of the 12 sync blocks in the first sequence, and in the last.
    const std::string bytes = read_file(path);
    const auto types_in = [&](int sequence) {
        std::vector<int> types(12);
        for (int block = 0; block < 12; ++block) {
            types[block] = bytes_in(
                bytes)[(12000 * sequence) + (80 * (1 + (block / 6))) + 6 + (8 * (block % 6))];
        }
        return types;
    };
    EXPECT_THAT(types_in(0),
                ElementsAre(255, 255, 255, 0x13, 0x14, 0x13, 255, 255, 255, 0x13, 0x14, 0x13));
    EXPECT_THAT(types_in(9),
                ElementsAre(255, 255, 255, 0x13, 255, 255, 255, 255, 255, 0x13, 255, 255));

    write_stream(2, "dv100:subcode=ffmpeg,timecode=" + label);
    EXPECT_THAT(ffprobe({"-show_format", path}), HasSubstr("timecode=" + label));
}

INSTANTIATE_TEST_SUITE_P(Of, Streams, EachSystem::all(), EachSystem::name);

RC_GTEST_PROP(TimecodePack, ReadsBackAndHasAnEvenWord,
              (std::uint32_t groups, bool is_50_hz, bool drops)) {
    const dif::TimecodePack made{
        Timecode(*rc::gen::inRange(0, 2'000'000), is_50_hz ? 25 : 30, drops),
        *rc::gen::inRange(0U, 8U)};
    const dif::Pack pack = made.pack(groups);
    const auto read = dif::TimecodePack::of(pack, is_50_hz);
    RC_ASSERT(read && read->label == made.label && read->group_flags == made.group_flags);
    constexpr std::uint16_t sync_word = 0b0011'1111'1111'1101;
    RC_ASSERT(
        (std::popcount(groups) + std::popcount(dif::groups_in(pack)) + std::popcount(sync_word)) %
            2 ==
        0);
}

TEST(Labels, OfFfmpegsStreamsAreReadAndTheirDisagreementsShown) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=1440x1080:r=25", "-f", "lavfi", "-i", "sine=r=48000",
            "-t", "0.12", "-pix_fmt", "yuv422p", "-ac", "2", "-timecode", "09:59:59:24",
            scratch / "a.dv"});
    const Chain chain = Chain::open(scratch / "a.dv");
    EXPECT_EQ(chain.frame(2).side<Timecode>()->to_string(), "10:00:00:01");
    // Unless it is told otherwise, FFmpeg flags field 2 as the first, and its MXF says the
    // opposite.
    EXPECT_EQ(chain.stream().picture().scan, Scan::bottom_first);
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=1440x1080:r=25", "-t", "0.08", "-pix_fmt", "yuv422p",
            "-c:v", "dvvideo", scratch / "a.mxf"});
    EXPECT_THAT(Chain::open(scratch / "a.mxf").notices(), HasSubstr("but its frames say bff"));

    const std::string theirs =
        ffmpeg({"-i", scratch / "a.dv", "-map", "0:a:0", "-f", "f32le", "-"});
    const std::vector<float> expected = array_from<float>(theirs);
    const Frame ours = chain.sound({0, 3 * 1920});
    EXPECT_EQ(ours.damage(), std::nullopt);
    for (int at = 0; at < 3 * 1920; ++at) {
        ASSERT_EQ(ours.channel(1)[at], expected.at((2 * at) + 1));
        ASSERT_EQ(ours.channel(7)[at], 0);
    }
}

TEST(Labels, KeepTheirBreaksAndFieldOrderThroughACopy) {
    const Scratch scratch;
    std::string joined;
    for (const char* start : {"01:00:00:00", "07:00:00:00"}) {
        backporch({"render", "--from", "bars:frames=3", "-f", "format:scan=bff", "--force", "-o",
                   scratch / "part.dv", "--to",
                   std::string("dv100:user-bits=00C0FFEE,timecode=") + start});
        joined += read_file(scratch / "part.dv");
    }
    write_file(scratch / "joined.dv", joined);
    EXPECT_THAT(ffprobe({"-show_frames", "-select_streams", "v", scratch / "joined.dv"}),
                HasSubstr("top_field_first=0"));
    render(scratch / "joined.dv", scratch / "copy.dv");
    EXPECT_TRUE(read_file(scratch / "copy.dv") == joined);
    const Findings found({"measure", scratch / "copy.dv", "-m", "dif"});
    EXPECT_THAT(found.events(), ElementsAre("timecode-break 3-3"));
    EXPECT_EQ(found.text("user_bits"), "00C0FFEE");
}

TEST(Sound, ThatDoesNotFitIsNamed) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "color=s=1280x720:r=50", "-f", "lavfi", "-i",
            "aevalsrc=-1|0|0|0|0|0|0|0|0|0:s=48000", "-t", "0.06", "-c:v", "ffv1", "-c:a",
            "pcm_s16le", "-timecode", "01:00:00:01", scratch / "a.mov"});
    EXPECT_THAT(render(scratch / "a.mov", scratch / "a.dv"),
                AllOf(HasSubstr("channels 9 and 10 are dropped"), HasSubstr("channels 5 to 8"),
                      HasSubstr("one picture early")));
    // Negative full scale is the error code, so it is written one higher (3.6.2.1.3).
    const Frame sound = Chain::open(scratch / "a.dv").sound({0, 2880});
    EXPECT_EQ(sound.channel(0).back() * 32768, -32767);
    EXPECT_EQ(sound.damage(), std::nullopt);
}

} // namespace
} // namespace bp::test
