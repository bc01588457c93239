// What we write, as FFmpeg and MediaInfo read it.
#include "base/text.hpp"
#include "reading.hpp"

#include <nlohmann/json.hpp>

namespace bp::test {
namespace {

using Json = nlohmann::json;

constexpr const char* letterbox = "convert:to=576i25,aspect=4:3,fit=letterbox";

Outcome render(Arguments arguments) {
    arguments.insert(arguments.begin(), "render");
    Outcome outcome = backporch(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
}

/// As the decoder has it, or else as the container does.
Json probe_pictures(const std::string& path) {
    const Json all = Json::parse(ffprobe({"-select_streams", "v", "-show_streams", "-show_frames",
                                          "-show_format", "-of", "json", path}));
    Json facts = all["streams"][0];
    facts["frames"] = all["frames"].size();
    facts["top_field_first"] = all["frames"][0]["top_field_first"];
    facts["interlaced_frame"] = all["frames"][0]["interlaced_frame"];
    return facts;
}

std::string timecode_of(const std::string& path) {
    const std::string text = ffprobe({"-show_entries", "format_tags=timecode:stream_tags=timecode",
                                      "-of", "default=nw=1:nk=1", path});
    return text.substr(0, text.find('\n'));
}

/// Every channel of every track.
std::vector<std::vector<float>> channels_of(const std::string& path) {
    const Json all =
        Json::parse(ffprobe({"-select_streams", "a", "-show_streams", "-of", "json", path}));
    std::vector<std::vector<float>> channels;
    for (const Json& track : all["streams"]) {
        const auto count = track["channels"].get<std::size_t>();
        const auto samples = array_from<float>(
            ffmpeg({"-i", path, "-map", "0:" + track["index"].dump(), "-f", "f32le", "-"}));
        channels.resize(channels.size() + count);
        for (std::size_t i = 0; i < samples.size(); ++i) {
            channels[channels.size() - count + (i % count)].push_back(samples[i]);
        }
    }
    return channels;
}

struct Delivery {
    const char* name;
    const char* codec;
    const char* ffmpeg_name;
    std::size_t channels = 8;
    bool has_timecode = true;

    [[nodiscard]] bool is_dv() const { return std::string_view(codec).starts_with("dv"); }
};

using Deliveries = testing::TestWithParam<Delivery>;

void expect_picture_tags(const Delivery& delivery, const std::string& path) {
    const Json facts = probe_pictures(path);
    EXPECT_EQ(facts["codec_name"], delivery.ffmpeg_name);
    EXPECT_EQ(facts["frames"], 20);
    EXPECT_EQ(facts["display_aspect_ratio"], "4:3");
    if (facts["interlaced_frame"] == 1) {
        EXPECT_EQ(facts["top_field_first"], delivery.is_dv() ? 0 : 1);
    } else {
        EXPECT_THAT(facts.value("field_order", ""), testing::StartsWith("t"));
    }
    if (!delivery.is_dv()) {
        EXPECT_THAT(facts.value("color_space", ""), testing::AnyOf("bt470bg", "smpte170m"));
        EXPECT_EQ(facts.value("color_primaries", ""), "bt470bg");
    }
    EXPECT_EQ(
        run({"mediainfo", "--Inform=Video;%ScanType% %DisplayAspectRatio%", path}).out.substr(0, 5),
        delivery.ffmpeg_name == std::string("h264") ? "MBAFF" : "Inter");
}

TEST_P(Deliveries, CarryFlagsTimecodeAndEveryChannel) {
    BP_NEED_SHARED();
    const Delivery& delivery = GetParam();
    const Scratch scratch;
    const std::string path = scratch / delivery.name;
    const Arguments call{clip("master-1080i25.mov"),
                         "-f",
                         letterbox,
                         "--frames",
                         "5:",
                         "--to",
                         std::string("ffmpeg:codec=") + delivery.codec,
                         "-o",
                         path,
                         "--force",
                         "--threads"};
    const auto with_threads = [&](const char* threads) {
        Arguments arguments = call;
        arguments.emplace_back(threads);
        return render(arguments);
    };
    const Outcome outcome = with_threads("1");
    expect_picture_tags(delivery, path);
    EXPECT_EQ(timecode_of(path), delivery.has_timecode ? "10:00:00:05" : "");
    const auto channels = channels_of(path);
    ASSERT_EQ(channels.size(), delivery.channels);
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        EXPECT_NEAR(amplitude_at(std::span(channels[channel]).subspan(9600, 9600),
                                 clip_tones.at(channel), 48'000),
                    0.1, 0.003);
    }
    EXPECT_EQ(outcome.err.find("to 8 are dropped") != std::string::npos, delivery.channels < 8)
        << outcome.err;

    const Stream read = Chain::open(path).stream();
    EXPECT_EQ(read.frames, 20);
    EXPECT_EQ(read.picture().aspect, Rational(4, 3));
    EXPECT_EQ(read.picture().scan, delivery.is_dv() ? Scan::bottom_first : Scan::top_first);
    EXPECT_EQ(read.sound->samples, 38'400);

    const std::string first = read_file(path);
    with_threads("5");
    EXPECT_TRUE(read_file(path) == first) << "the bytes depend on the threads, or on chance";
}

INSTANTIATE_TEST_SUITE_P(
    Letterbox, Deliveries,
    testing::Values(Delivery{"a.mov", "auto", "prores"}, Delivery{"v210.mov", "v210", "v210"},
                    Delivery{"dv50.mov", "dv50", "dvvideo"}, Delivery{"h264.mov", "h264", "h264"},
                    Delivery{"a.mxf", "auto", "mpeg2video"}, Delivery{"dv.mxf", "dv", "dvvideo"},
                    Delivery{"a.mkv", "auto", "ffv1"}, Delivery{"a.mp4", "auto", "h264"},
                    Delivery{"a.ts", "auto", "mpeg2video", 8, false},
                    Delivery{"a.dv", "dv", "dvvideo", 2},
                    Delivery{"dv50.dv", "dv50", "dvvideo", 4}),
    FirstMemberName());

TEST(Lossless, OutputsHoldOurFramesAndPiecesEqualTheWhole) {
    BP_NEED_SHARED();
    const std::string source = clip("index-editlist.mp4");
    const std::string step = "convert:fit=pan-scan,x=-1@0~1@40";
    const std::string ours = all_samples(Chain::open(source).then(step));
    for (const auto& [extension, sink] :
         {std::pair(".y4m", "y4m"), {".mkv", "ffmpeg"}, {".mov", "ffmpeg:codec=v210"}}) {
        const Scratch scratch;
        std::string pieces;
        for (const std::string range : {":13", "13:14", "14:"}) {
            const std::string path = scratch / (std::to_string(pieces.size()) + extension);
            render({source, "-f", step, "--frames", range, "--to", sink, "-o", path});
            pieces += decoded_by_ffmpeg(path);
        }
        EXPECT_TRUE(pieces == ours) << extension;
    }
}

TEST(Lossless, SoundInPiecesEqualsFfmpegsWhole) {
    BP_NEED_SHARED();
    const Scratch scratch;
    const std::string source = clip("master-486i.mov");
    std::string pieces;
    for (const std::string range : {":00:00:59;22", "7:18", "00:01:00;05:"}) {
        render({source, "--frames", range, "-o", scratch / "a.wav", "--force"});
        pieces += ffmpeg({"-i", scratch / "a.wav", "-f", "s32le", "-"});
    }
    EXPECT_TRUE(pieces == ffmpeg({"-i", source, "-f", "s32le", "-"}));
}

TEST(Delivery, KeepsAllMonoTracksAndStartsOneSecondIn) {
    BP_NEED_SHARED();
    const Scratch scratch;
    render({clip("index-xdcam.mxf"), "-f", letterbox, "--frames", "10:00:01:00:", "-o",
            scratch / "a.mov"});
    EXPECT_EQ(timecode_of(scratch / "a.mov"), "10:00:01:00");
    EXPECT_EQ(channels_of(scratch / "a.mov").size(), 8);
}

TEST(Delivery, OfASourceWithNoAspectTagIsFourByThree) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=size=1920x1080", "-vf", "setsar=0,setfield=tff",
            "-frames", "1", "-c:v", "v210", scratch / "in.mov"});
    render({scratch / "in.mov", "-f", letterbox, "-o", scratch / "out.mov"});
    EXPECT_EQ(probe_pictures(scratch / "out.mov")["display_aspect_ratio"], "4:3");
}

TEST(Delivery, InDvWhichHasNoTagsIsStillGreen) {
    const Scratch scratch;
    render({"--from", "bars:frames=1", "-f", letterbox, "-o", scratch / "a.dv"});
    const std::string rgb = decoded_by_ffmpeg(
        scratch / "a.dv", {"-sws_flags", "accurate_rnd+full_chroma_int", "-pix_fmt", "rgb24"});
    const auto* green =
        reinterpret_cast<const std::uint8_t*>(&rgb[std::size_t{3} * ((288 * 720) + 315)]);
    EXPECT_NEAR(green[0], 0, 2);
    EXPECT_NEAR(green[1], 191, 2);
    EXPECT_NEAR(green[2], 0, 2);
}

TEST(Delivery, AtDropFrameRatesKeepsLabelsAndFieldOrder) {
    BP_NEED_SHARED();
    for (const char* name : {"a.mov", "a.mxf", "a.dv", "a.mp4"}) {
        const Scratch scratch;
        render({clip("master-1080i2997.mov"), "-f", "convert", "--frames", "15:20", "-o",
                scratch / name});
        EXPECT_EQ(timecode_of(scratch / name), "00:01:00;02") << name;
        EXPECT_EQ(probe_pictures(scratch / name)["top_field_first"], 0) << name;
        const Frame sound = Chain::open(scratch / name).sound({2400, 7200});
        EXPECT_NEAR(amplitude_at(sound.channel(1), clip_tones[1], 48'000), 0.1, 0.003) << name;
    }
}

TEST(Delivery, OfVariableRateKeepsItsTimesOrIsRefused) {
    BP_NEED_SHARED();
    const Scratch scratch;
    const Stream source = Chain::open(clip("index-vfr.mkv")).stream();
    render({clip("index-vfr.mkv"), "-o", scratch / "a.mp4"});
    const Stream written = Chain::open(scratch / "a.mp4").stream();
    for (int number = 0; number <= 50; ++number) {
        EXPECT_EQ(written.time_of(number), source.time_of(number));
    }
    const Outcome refused = backporch({"render", clip("index-vfr.mkv"), "-o", scratch / "a.y4m"});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("convert"));
}

TEST(Delivery, ThatWouldBeMislabelledIsRefused) {
    const Scratch scratch;
    const Outcome outcome = backporch({"render", "--from", "bars:frames=1", "--to",
                                       "ffmpeg:codec=prores", "-o", scratch / "a.mxf"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("labels ProRes in MXF as progressive"));
}

TEST(Delivery, InMpeg2SaysWhenItsRateIsTooLow) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "color=gray:size=720x576,noise=alls=100:allf=t", "-frames", "6",
            scratch / "snow.y4m"});
    for (const std::string rate : {"10k", "100k", "1M", "3.4M"}) {
        const Outcome outcome = render({scratch / "snow.y4m", "--to", "ffmpeg:bitrate=" + rate,
                                        "-o", scratch / (rate + ".ts")});
        EXPECT_THAT(outcome.err, HasSubstr("too little for these pictures"));
    }
    EXPECT_THAT(render({"--from", "demo:frames=40", "-f", "convert", "-o", scratch / "a.ts"}).err,
                Not(HasSubstr("too little")));
}

TEST(Wave, KeepsItsTimeReference) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "sine=r=48000:d=1", "-write_bext", "1", "-metadata",
            "time_reference=1728000000", scratch / "a.wav"});
    EXPECT_EQ(Chain::open(scratch / "a.wav").stream().label_of(0).to_string(), "10:00:00:00");
    render({scratch / "a.wav", "--frames", "5:", "-o", scratch / "b.wav"});
    EXPECT_EQ(ffprobe({"-show_entries", "format_tags=time_reference", "-of", "csv=p=0",
                       scratch / "b.wav"}),
              "1728009600\n");
}

TEST(Stills, AreNumberedAndExact) {
    const Scratch scratch;
    render({"--from", "demo:frames=3", "-f", "convert", "-f", "format:pixels=rgb8", "-o",
            scratch / "shot.%04d.png"});
    EXPECT_THAT(scratch.names(), ElementsAre("shot.0000.png", "shot.0001.png", "shot.0002.png"));
    std::string theirs = decoded_by_ffmpeg(scratch / "shot.0002.png", {"-pix_fmt", "gbrp"});
    std::ranges::rotate(theirs, theirs.begin() + (std::ssize(theirs) * 2 / 3));
    EXPECT_TRUE(
        theirs ==
        samples_of(Chain::generate("demo").then("convert").then("format:pixels=rgb8").frame(2)));
}

TEST(Y4m, FromFfmpegReadsAsFfmpegReadsIt) {
    for (const char* pixels : {"yuv420p", "yuv411p", "yuv422p10", "yuv444p16"}) {
        const Scratch scratch;
        const std::string path = scratch / "a.y4m";
        ffmpeg({"-f", "lavfi", "-i", "testsrc2=size=176x144:rate=30000/1001", "-vf", "setfield=bff",
                "-frames", "3", "-pix_fmt", pixels, "-strict", "-1", path});
        const Chain chain = Chain::open(path, "y4m");
        EXPECT_EQ(chain.stream().rate, Rational(30'000, 1001));
        EXPECT_EQ(chain.stream().picture().scan, Scan::bottom_first);
        EXPECT_TRUE(all_samples(chain) == decoded_by_ffmpeg(path)) << pixels;

        write_file(scratch / "cut.y4m", read_file(path).substr(0, read_file(path).size() - 9));
        EXPECT_THAT(Chain::open(scratch / "cut.y4m").notices(), HasSubstr("cut"));
    }
}

TEST(Psnr, AgreesWithFfmpeg) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=size=320x240", "-frames", "9", scratch / "a.y4m"});
    ffmpeg({"-i", scratch / "a.y4m", "-crf", "35", scratch / "b.mp4"});
    const Outcome theirs = run({"ffmpeg", "-nostdin", "-i", scratch / "b.mp4", "-i",
                                scratch / "a.y4m", "-lavfi", "psnr", "-f", "null", "-"});
    const auto measured = [&](const std::string& input) {
        return Json::parse(backporch({"measure", scratch / input, "-m",
                                      "psnr:reference=" + scratch / "a.y4m", "--json"})
                               .out)["values"];
    };
    const Json ours = measured("b.mp4");
    for (const auto& [key, label] :
         {std::pair("psnr_y_db", " y:"), {"psnr_cb_db", " u:"}, {"psnr_cr_db", " v:"}}) {
        EXPECT_NEAR(ours[key].get<double>(),
                    std::stod(theirs.err.substr(theirs.err.rfind(label) + 3)), 0.001);
    }
    EXPECT_TRUE(measured("a.y4m").at("psnr_y_db").is_null());
}

} // namespace
} // namespace bp::test
