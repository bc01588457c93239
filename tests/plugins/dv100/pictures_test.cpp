// The pictures, against FFmpeg's encoder and decoder.
#include "dif/picture.hpp"
#include "streams.hpp"

#include <numbers>
#include <numeric>

namespace bp::test {
namespace {

struct Pictures : EachSystem {
    /// Each plane of each frame by itself.
    void expect_decoders_to_agree(const std::string& path) {
        const std::string ours = pictures_of(path);
        const std::string theirs = pictures_by_ffmpeg(path);
        ASSERT_EQ(ours.size(), theirs.size()) << path;
        const std::size_t part = system.width * system.height / 2;
        Difference worst(ours, theirs);
        for (std::size_t at = 0; at < ours.size(); at += part) {
            worst.psnr = std::min(worst.psnr,
                                  Difference(ours.substr(at, part), theirs.substr(at, part)).psnr);
        }
        std::cout << path.substr(path.rfind('/')) << ": " << worst.largest << " codes, "
                  << worst.psnr << " dB\n";
        EXPECT_LE(worst.largest, 2) << path;
        EXPECT_GE(worst.psnr, 55) << path;
    }
};

TEST_P(Pictures, DecodeAsInFfmpegBothWays) {
    const std::string source = pan_for(system, 4, scratch / "source.y4m");
    // With one thread FFmpeg uses both halves of a 720p frame, and otherwise only the first.
    expect_decoders_to_agree(
        encode_with_ffmpeg(source, scratch / "one.dv", system, {"-threads", "1"}));
    expect_decoders_to_agree(
        encode_with_ffmpeg(source, scratch / "many.mov", system, {"-threads", "3"}));
    for (const std::string quality : {"fast", "normal", "best"}) {
        render(source, scratch / (quality + ".dv"),
               {"--to", "dv100:quality=" + quality, "--frames", "0:2"});
        expect_decoders_to_agree(scratch / (quality + ".dv"));
    }
}

TEST_P(Pictures, OfNoiseAndFullScaleAreNotTakenForDamage) {
    const std::string size = std::to_string(system.width) + 'x' + std::to_string(system.height);
    const std::string filters =
        "format=yuv422p,geq='if(lt(Y,160),255*gt(X,W/2),if(lt(Y,320),255*mod(X/4+Y/"
        "4,2),255*random(1)))':"
        "'255*random(1)':'255*gt(Y,H/2)',setdar=16/9";
    ffmpeg({"-f", "lavfi", "-i", "color=s=" + size + ":r=" + system.rate().to_string(), "-vf",
            filters, "-frames:v", "2", scratch / "source.y4m"});
    encode_with_ffmpeg(scratch / "source.y4m", scratch / "theirs.dv", system);
    render(scratch / "source.y4m", scratch / "ours.dv");
    for (const char* name : {"theirs.dv", "ours.dv"}) {
        EXPECT_EQ(Chain::open(scratch / name).frame(0).damage(), std::nullopt) << name;
        expect_decoders_to_agree(scratch / name);
    }
}

TEST_P(Pictures, GoIntoContainersThatOthersKnow) {
    const std::string source = pan_for(system, 2, scratch / "source.y4m");
    render(source, scratch / "raw.dif", {"--to", "dv100:timecode=01:02:03:04"});
    const std::map<std::string_view, std::string> tags{{"DV100 1080/60i", "dvh6"},
                                                       {"DV100 1080/50i", "dvh5"},
                                                       {"DV100 720/60p", "dvhp"},
                                                       {"DV100 720/50p", "dvhq"}};
    for (const std::string extension : {"mov", "mxf", "avi"}) {
        const std::string path = scratch / ("a." + extension);
        render(source, path, {"--to", "dv100:timecode=01:02:03:04"});
        EXPECT_TRUE(ffmpeg({"-i", path, "-map", "0:v", "-c", "copy", "-f", "rawvideo", "-"}) ==
                    read_file(scratch / "raw.dif"));
        EXPECT_THAT(run({"mediainfo", path}).out, HasSubstr("DVCPRO HD")) << extension;
        EXPECT_THAT(backporch({"info", path}).out,
                    AllOf(HasSubstr("Reader         dv100"), HasSubstr("01:02:03:04")));
        EXPECT_TRUE(pictures_of(path) == pictures_of(scratch / "raw.dif"));
    }
    EXPECT_THAT(ffprobe({"-show_streams", scratch / "a.mov"}),
                HasSubstr("codec_tag_string=" + tags.at(system.name)));
}

/// The gain at a frequency, in cycles a sample of the full width, down to the coded width and back.
double gain_through(const dif::System& system, double frequency, const std::string& source,
                    const Scratch& scratch) {
    const int width = system.height * 16 / 9;
    ffmpeg({"-y", "-f", "lavfi", "-i",
            "color=s=" + std::to_string(width) + 'x' + std::to_string(system.height) +
                ":r=" + system.rate().to_string(),
            "-vf",
            "scale=iw:8,format=yuv422p,geq='128+90*sin(2*PI*X*" + std::to_string(frequency) +
                ")':128:128,scale=iw:" + std::to_string(system.height) + ",setsar=1",
            "-frames:v", "1", scratch / "wave.y4m"});
    render(scratch / "wave.y4m", scratch / "wave.dv");
    const Frame frame = Chain::open(scratch / "wave.dv", source).frame(0);
    const auto row = frame.plane<std::uint8_t>(0).row(100).subspan(40, 800);
    const double mean = std::reduce(row.begin(), row.end(), 0.0) / 800;
    double squares = 0;
    for (const int code : row) {
        squares += (code - mean) * (code - mean);
    }
    return 10 * std::log10(squares / 800 / (90 * 90 / 2.0));
}

TEST_P(Pictures, AreFilteredAtTheFrequenciesOfTable31) {
    const double stop = system.width == 1280 ? 0.45 : 0.49;
    EXPECT_NEAR(gain_through(system, 0.05, "dv100", scratch), 0, 0.1);
    EXPECT_NEAR(gain_through(system, 0.25, "dv100:width=full", scratch), 0, 1.0);
    EXPECT_LT(gain_through(system, stop, "dv100", scratch), -35);
    EXPECT_EQ(Chain::open(scratch / "wave.dv", "dv100:width=full").stream().picture().width,
              system.height * 16 / 9);
}

TEST_P(Pictures, AreCopiedThroughACutEvenToTheOtherHalf) {
    const std::string source = pan_for(system, 4, scratch / "source.y4m");
    const std::string original =
        encode_with_ffmpeg(source, scratch / "original.mov", system, {"-threads", "1"});
    EXPECT_THAT(render(original, scratch / "cut.dv", {"--frames", "1:4"}), HasSubstr("copied"));
    const std::string expected =
        pictures_by_ffmpeg(original).substr(2 * system.width * system.height);
    EXPECT_TRUE(pictures_by_ffmpeg(scratch / "cut.dv") == expected);

    EXPECT_THAT(
        render(original, scratch / "again.dv", {"--frames", "1:4", "--to", "dv100:copy=off"}),
        Not(HasSubstr("copied")));
    EXPECT_FALSE(pictures_by_ffmpeg(scratch / "again.dv") == expected);
    EXPECT_THAT(render(original, scratch / "changed.dv", {"-f", "legalise:limits=strict"}),
                Not(HasSubstr("copied")));
}

INSTANTIATE_TEST_SUITE_P(Of, Pictures, EachSystem::all(), EachSystem::name);

TEST(Copying, KeepsTheCutsOfAListAndCodesOnlyItsDissolve) {
    const Scratch scratch;
    const std::string tape = encode_with_ffmpeg(pan_for(hd_50i(), 8, scratch / "source.y4m"),
                                                scratch / "tape.mov", hd_50i());
    write_file(scratch / "cut.edl",
               "001 AX V C 00:00:00:05 00:00:00:07 10:00:00:00 10:00:00:02\n* FROM FILE: " + tape +
                   "\n002 AX V C 00:00:00:07 00:00:00:07 10:00:00:02 10:00:00:02\n"
                   "002 AX V D 001 00:00:00:00 00:00:00:03 10:00:00:02 10:00:00:05\n* FROM FILE: " +
                   tape + "\n* TO FILE: " + tape + '\n');
    render(scratch / "cut.edl", scratch / "cut.dv");
    const std::string before = pictures_by_ffmpeg(tape);
    const std::string after = pictures_by_ffmpeg(scratch / "cut.dv");
    const std::size_t size = before.size() / 8;
    ASSERT_EQ(after.size(), 5 * size);
    EXPECT_TRUE(after.substr(0, 2 * size) == before.substr(5 * size, 2 * size));
    EXPECT_TRUE(after.substr(3 * size) == before.substr(size, 2 * size));
    EXPECT_FALSE(after.substr(2 * size, size) == before.substr(0, size));
    EXPECT_EQ(Chain::open(scratch / "cut.dv").frame(4).side<Timecode>()->to_string(),
              "10:00:00:04");
}

TEST(Copying, GoesOnBesideAClipOfAnotherDepth) {
    const Scratch scratch;
    const std::string tape = encode_with_ffmpeg(pan_for(hd_50i(), 2, scratch / "source.y4m"),
                                                scratch / "tape.mov", hd_50i());
    backporch({"render", "--from", "bars:frames=1", "-o", scratch / "bars.mov"});
    write_file(scratch / "cut.edl",
               "001 AX V C 00:00:00:00 00:00:00:02 10:00:00:00 10:00:00:02\n* FROM FILE: " + tape +
                   "\n002 AX V C 10:00:00:00 10:00:00:01 10:00:00:02 10:00:00:03\n* FROM FILE: " +
                   scratch / "bars.mov" + '\n');
    EXPECT_THAT(render(scratch / "cut.edl", scratch / "cut.dv"),
                HasSubstr("10-bit 4:2:2 to 8-bit"));
    EXPECT_TRUE(pictures_by_ffmpeg(scratch / "cut.dv").starts_with(pictures_by_ffmpeg(tape)));
    // This way round, the samples are not the packet's any more.
    EXPECT_THAT(render(tape, scratch / "soft.dv", {"-f", "format:pixels=yuv420p"}),
                Not(HasSubstr("copied")));
}

TEST(Writer, PassesTheReadBackOfADelivery) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "color=gray:s=1920x1080", "-f", "lavfi", "-i", "sine", "-t",
            "0.08", "-c:v", "ffv1", "-c:a", "pcm_s16le", scratch / "a.mkv"});
    const Outcome outcome =
        backporch({"render", scratch / "a.mkv", "--delivery", "master", "-o", scratch / "a.dv"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, Not(HasSubstr("usually wants")));
}

/// Luma PSNR, with both streams decoded by FFmpeg.
double gain_over_ffmpeg(const std::string& source, const dif::System& system,
                        const Scratch& scratch, const std::string& quality = "normal") {
    const std::string luma = luma_of(pictures_by_ffmpeg(source), system);
    const auto psnr_of = [&](const std::string& path) {
        return Difference(luma, luma_of(pictures_by_ffmpeg(path), system)).psnr;
    };
    EXPECT_THAT(render(source, scratch / "ours.dv", {"--to", "dv100:quality=" + quality}),
                Not(HasSubstr("added")));
    return psnr_of(scratch / "ours.dv") -
           psnr_of(encode_with_ffmpeg(source, scratch / "theirs.dv", system));
}

TEST(Quality, IsADecibelAboveFfmpegsOnPhotographs) {
    const auto hd = dif::systems().last(4);
    double sum = 0;
    for (std::size_t index = 0; index < photographs.size(); ++index) {
        const Scratch scratch;
        const dif::System& system = hd[index % hd.size()];
        const double gain = gain_over_ffmpeg(
            pan_for(system, 2, scratch / "source.y4m", photographs.at(index)), system, scratch);
        std::cout << photographs.at(index) << ", " << system.name << ": " << gain << " dB\n";
        EXPECT_GT(gain, 0) << photographs.at(index);
        sum += gain;
    }
    EXPECT_GE(sum / photographs.size(), 1);
}

TEST(Quality, IsNotBelowFfmpegsOnDrawnPictures) {
    for (const std::string drawn :
         {"testsrc2=s=1440x1080", "smptehdbars=s=1440x1080", "mandelbrot=s=1440x1080",
          "gradients=s=1440x1080:seed=1:c0=red:c1=navy", "color=gray:s=1440x1080,noise=alls=40"}) {
        const Scratch scratch;
        ffmpeg({"-f", "lavfi", "-i", drawn, "-vf", "format=yuv422p,setdar=16/9,setfield=tff",
                "-frames:v", "1", scratch / "source.y4m"});
        const double gain = gain_over_ffmpeg(scratch / "source.y4m", hd_50i(), scratch);
        std::cout << drawn << ": " << gain << " dB\n";
        EXPECT_GE(gain, 0) << drawn;
    }
}

TEST(Quality, RisesWithItsParameter) {
    const Scratch scratch;
    const std::string source = pan_for(hd_50i(), 1, scratch / "source.y4m");
    const double normal = gain_over_ffmpeg(source, hd_50i(), scratch);
    EXPECT_LT(gain_over_ffmpeg(source, hd_50i(), scratch, "fast"), normal);
    EXPECT_GT(gain_over_ffmpeg(source, hd_50i(), scratch, "best"), normal + 0.1);
}

TEST(Writer, GivesTheSameBytesOnAnyThreadsAndInPieces) {
    const Scratch scratch;
    const std::string source = pan_for(hd_50i(), 3, scratch / "source.y4m");
    render(source, scratch / "one.dv", {"--threads", "1", "--to", "dv100:timecode=00:00:00:00"});
    render(source, scratch / "rest.dv",
           {"--threads", "5", "--frames", "1:3", "--to", "dv100:timecode=00:00:00:01"});
    EXPECT_TRUE(read_file(scratch / "one.dv").substr(hd_50i().bytes()) ==
                read_file(scratch / "rest.dv"));
}

TEST(Writer, TakesTheCodedWidthAsItIsWhateverItsTag) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=1440x1080", "-frames:v", "1", "-pix_fmt", "yuv422p",
            scratch / "a.y4m"});
    EXPECT_THAT(render(scratch / "a.y4m", scratch / "a.dv"),
                AllOf(HasSubstr("though they are tagged 4:3"), Not(HasSubstr("added"))));
    EXPECT_GT(
        Difference(pictures_by_ffmpeg(scratch / "a.dv"), pictures_by_ffmpeg(scratch / "a.y4m"))
            .psnr,
        45);
}

TEST(Writer, NamesTheStepThatOtherRastersNeed) {
    const Scratch scratch;
    const auto refusal = [&](const std::string& source, const std::string& sink,
                             const std::string& name = "a.dv") {
        const Outcome outcome = backporch(
            {"render", "--from", source + ",frames=1", "--to", sink, "-o", scratch / name});
        EXPECT_EQ(outcome.status, 2);
        return outcome.err;
    };
    EXPECT_THAT(refusal("bars:standard=576i25", "dv100"), HasSubstr("add -f convert:to=1080i25"));
    EXPECT_THAT(refusal("bars:standard=720p60", "dv100"), HasSubstr("add -f convert:to=720p59.94"));
    EXPECT_THAT(refusal("bars:standard=1080i25", "dv100:user-bits=12"),
                HasSubstr("eight hexadecimal digits"));
    EXPECT_THAT(refusal("bars:standard=1080i25", "dv100:timecode=10:00:00:25"),
                HasSubstr("is no timecode"));
    EXPECT_THAT(refusal("bars:standard=1080i25", "dv100", "a.mp4"),
                HasSubstr("not written into MP4"));
    EXPECT_THAT(scratch.names(), IsEmpty());
}

} // namespace
} // namespace bp::test
