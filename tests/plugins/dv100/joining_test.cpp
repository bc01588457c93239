// The host's joining of codecs to containers, with a stranger's codec in its own process.
#include "streams.hpp"

namespace bp::test {
namespace {

Outcome with_codec(Arguments arguments) {
    arguments.insert(arguments.begin(),
                     {"env", "BACKPORCH_PLUGIN_PATH=" + (build_folder() / "tests/codecs").string(),
                      program_path()});
    return run(arguments);
}

TEST(Joining, LetsAStrangersCodecIntoAndOutOfContainers) {
    const Scratch scratch;
    const Arguments source{"render",
                           "--from",
                           "demo:frames=3",
                           "-f",
                           "convert:to=576i25",
                           "-f",
                           "format:pixels=yuv422p"};
    const auto make = [&](const Arguments& more) {
        Arguments arguments = source;
        arguments.insert(arguments.end(), more.begin(), more.end());
        const Outcome outcome = with_codec(arguments);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
    };
    make({"-o", scratch / "plain.y4m"});
    for (const std::string name : {"a.mov", "a.avi"}) {
        make({"--to", "inverse", "-o", scratch / name});
        EXPECT_THAT(ffprobe({"-show_streams", scratch / name}),
                    AllOf(HasSubstr("codec_tag_string=invr"), HasSubstr("codec_name=pcm_")));
        EXPECT_THAT(with_codec({"info", scratch / name}).out,
                    AllOf(HasSubstr("Reader         inverse"), HasSubstr("2 channels")));
        EXPECT_EQ(
            with_codec({"render", scratch / name, "--force", "-o", scratch / "back.y4m"}).status,
            0);
        EXPECT_TRUE(pictures_by_ffmpeg(scratch / "back.y4m") ==
                    pictures_by_ffmpeg(scratch / "plain.y4m"));
        EXPECT_THAT(backporch({"info", scratch / name}).err, HasSubstr("coded as 'invr'"));
    }
    const Outcome check = backporch({"plugins", "check", build_folder() / "tests/codecs/inverse.so",
                                     "--input", scratch / "a.mov"});
    EXPECT_EQ(check.status, 0) << check.out << check.err;
}

TEST(Joining, RewrapsPacketsAndLeavesOtherCodecsToFfmpeg) {
    const Scratch scratch;
    const std::string tape =
        encode_with_ffmpeg(pan_for(hd_50i(), 2, scratch / "a.y4m"), scratch / "a.mov", hd_50i());
    render(tape, scratch / "a.dv", {"--from", "packets", "--to", "ffmpeg"});
    EXPECT_TRUE(read_file(scratch / "a.dv") ==
                ffmpeg({"-i", tape, "-c", "copy", "-f", "rawvideo", "-"}));

    backporch({"render", "--from", "bars:standard=576i25,frames=2", "-o", scratch / "sd.dv"});
    EXPECT_THAT(backporch({"info", scratch / "sd.dv"}).out, HasSubstr("Reader         ffmpeg"));
    EXPECT_THAT(backporch({"info", scratch / "sd.dv", "--from", "dv100"}).err,
                HasSubstr("it is DV25 625/50, not DV100"));
    backporch({"render", "--from", "bars:frames=2", "-o", scratch / "prores.mov"});
    EXPECT_THAT(backporch({"info", scratch / "prores.mov", "--from", "dv100"}).err,
                HasSubstr("coded as prores"));
}

TEST(Joining, WritesOfPacketsOnlyWhatCanBeDecodedAndIsKnown) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2", "-frames:v", "20", "-c:v", "libx264", "-bf", "0",
            scratch / "a.mov"});
    EXPECT_THAT(backporch({"render", scratch / "a.mov", "--from", "packets", "--frames", "10:20",
                           "-o", scratch / "b.mov"})
                    .err,
                HasSubstr("must start with a key frame"));

    backporch({"render", "--from", "bars:frames=2", "-f",
               "convert:to=576i25,aspect=16:9,fit=anamorphic", "-o", scratch / "wide.dv"});
    render(scratch / "wide.dv", scratch / "wide.mov", {"--from", "packets"});
    const PictureFormat picture = Chain::open(scratch / "wide.mov").stream().picture();
    EXPECT_EQ(picture.aspect, Rational(16, 9));
    EXPECT_EQ(picture.scan, Scan::bottom_first);
}

TEST(Joining, KeepsThePacketAcrossAPluginsOwnProcess) {
    const Scratch scratch;
    render(pan_for(hd_50i(), 2, scratch / "a.y4m"), scratch / "a.dv");
    const Outcome outcome =
        with_codec({"render", scratch / "a.dv", "-f", "untouched", "-o", scratch / "b.dv"});
    EXPECT_THAT(outcome.err, HasSubstr("copied"));
    EXPECT_TRUE(read_file(scratch / "a.dv") == read_file(scratch / "b.dv"));
}

} // namespace
} // namespace bp::test
