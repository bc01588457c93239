// What `convert` does with WSS and AFD, and with the other data that travels beside the pictures.
#include "drawings.hpp"
#include "sdi/data_packets.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"

#include <backporch/composite.hpp>

#include <fmt/core.h>

namespace bp::test {
namespace {

using sdi::CaptionPacket;
using sdi::CaptionPair;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

/// Left, top, width and height of what is brighter than half of 500, along the middle.
using Box = std::array<int, 4>;

Box lit_box_in(const Chain& chain, std::int64_t number = 0) {
    const Frame frame = chain.frame(number);
    const PictureFormat format = chain.stream().picture();
    Box box{};
    for (int x = format.width - 1; x >= 0; --x) {
        if (code_at(frame, 0, x, format.height / 2) > 282) {
            box[0] = x;
            ++box[2];
        }
    }
    for (int y = format.height - 1; y >= 0; --y) {
        if (code_at(frame, 0, format.width / 2, y) > 282) {
            box[1] = y;
            ++box[3];
        }
    }
    return box;
}

testing::Matcher<Box> is_about(const Box& box) {
    const auto near = [](int value) {
        return AllOf(testing::Ge(value - 3), testing::Le(value + 3));
    };
    return ElementsAre(near(box[0]), near(box[1]), near(box[2]), near(box[3]));
}

Chain boxed(const char* standard, Box box) {
    return grey(stream_of(standard), [box](std::int64_t, int x, int y) {
        const bool is_lit =
            x >= box[0] && x < box[0] + box[2] && y >= box[1] && y < box[1] + box[3];
        return is_lit ? 500 : 64;
    });
}

constexpr Box letterbox{0, 72, 720, 432};
constexpr Box all_of_hd{0, 0, 1280, 720};
constexpr Box all_of_sd{0, 0, 720, 576};
constexpr const char* to_hd = "convert:to=720p50";

int afd_of(const Chain& chain) {
    return chain.frame(0).side<Afd>().value().code;
}

TEST(AutoFit, FollowsEachFormatOfWss) {
    for (const auto& [format, drawn, expected, afd] :
         {std::tuple("16:9-letterbox", letterbox, all_of_hd, 8),
          {"16:9-letterbox-top", {0, 0, 720, 432}, all_of_hd, 8},
          {"16:9-anamorphic", all_of_sd, all_of_hd, 8},
          {"14:9-letterbox", {0, 41, 720, 494}, {80, 0, 1120, 720}, 11},
          {"14:9-protected", all_of_sd, {80, 0, 1120, 720}, 11},
          {"wider-letterbox", {0, 126, 720, 324}, {0, 90, 1280, 540}, 4},
          {"4:3", all_of_sd, {160, 0, 960, 720}, 9},
          {"16:9-letterbox,open-subtitles=outside", letterbox, {160, 90, 960, 540}, 0}}) {
        const Chain chain =
            boxed("625", drawn).then(fmt::format("wss:format={}", format)).then(to_hd);
        EXPECT_THAT(lit_box_in(chain), is_about(expected)) << format;
        EXPECT_EQ(afd_of(chain), afd) << format;
        EXPECT_TRUE(vbi_lines_of(chain.frame(0)).empty());
    }
}

TEST(AutoFit, FollowsAfdFromAStepOrAPacket) {
    const Chain pillarbox = boxed("720p50", {160, 0, 960, 720});
    for (const Chain& source : {pillarbox.then("afd:code=9"),
                                pillarbox.then("afd:code=9").then("sdi-encode").then("sdi-decode"),
                                pillarbox.then("anc:did=41,sdid=05,data=4C00000000000000")}) {
        const Chain chain = source.then("convert");
        EXPECT_THAT(lit_box_in(chain), is_about(all_of_sd));
        const Chain sent = chain.then("sdi-encode").then("sdi-decode");
        EXPECT_EQ(afd_of(sent), 8);
    }
    const Chain full = flat(stream_of("720p50"));
    EXPECT_THAT(lit_box_in(full.then("afd:code=15").then("convert")), is_about(all_of_sd));
    EXPECT_THAT(lit_box_in(full.then("afd:code=14").then("convert")), is_about({0, 41, 720, 494}));
    EXPECT_THAT(lit_box_in(full.then("afd:code=8").then("convert")), is_about(letterbox));
    EXPECT_THAT(lit_box_in(full.then("afd:code=15").then("convert:fit=letterbox")),
                is_about(letterbox));
}

TEST(AutoFit, ChangesFromFrameToFrame) {
    const auto tag = tagging([](std::int64_t frame) { return Afd{frame == 1 ? 10 : 8, 0}; });
    const Chain chain = boxed("625", letterbox).then(tag).then(to_hd);
    for (const int frame : {3, 1, 4, 2}) {
        const Box windowed{160, 90, 960, 540};
        EXPECT_THAT(lit_box_in(chain, frame), is_about(frame / 2 == 1 ? all_of_hd : windowed))
            << frame;
    }
}

TEST(AutoFit, ReadsWssFromACompositeSignal) {
    const Chain signal =
        boxed("625", letterbox).then("composite-encode").then("wss:format=16:9-letterbox");
    const Box box = lit_box_in(signal.then("composite-decode:method=notch").then(to_hd));
    EXPECT_THAT((Box{0, box[1], 0, box[3]}), is_about({0, 0, 0, 720}));
}

TEST(AutoFit, ReadsWssFromTheTopRowAndDoesNotShowIt) {
    const Chain plain = flat(stream_of("625"));
    const VbiLine line = vbi_lines_of(plain.then("wss:format=16:9-anamorphic").frame(0)).at(0);
    // In frame 2 the parity is wrong, as one bit has its halves swapped.
    const Chain capture = grey(stream_of("625"), [line](std::int64_t frame, int x, int y) {
        constexpr int first_bit = 160;
        const bool is_swapped = frame == 2 && x >= first_bit && x < first_bit + 16;
        const int level = line.y[is_swapped ? first_bit + ((x - first_bit + 8) % 16) : x];
        return y == 0 && x < line.end ? 64 + (level * 876 / BP_VBI_UNIT) : 500;
    });
    const Chain chain = capture.then(to_hd);
    for (const int frame : {0, 4}) {
        const Frame made = chain.frame(frame);
        for (int y = 0; y < 4; ++y) {
            EXPECT_THAT(made.plane<std::uint16_t>(0).row(y), testing::Each(500))
                << frame << ' ' << y;
        }
    }
    EXPECT_THAT(chain.notices(), AllOf(HasSubstr("taken for 16:9"), HasSubstr("WSS that fails")));
    EXPECT_THAT(lit_box_in(capture.then("convert:to=525")), is_about({0, 61, 720, 364}));
}

TEST(Fit, EveryModeWorksUpwards) {
    // With a mark on the middle half of the rows, to tell cropping from squeezing.
    const Chain source = boxed("625", {0, 144, 720, 288});
    for (const auto& [fit, expected] : {std::pair("auto", Box{160, 180, 960, 360}),
                                        {"letterbox", {160, 180, 960, 360}},
                                        {"pillarbox", {160, 180, 960, 360}},
                                        {"letterbox-14:9", {80, 150, 1120, 420}},
                                        {"pan-scan,y=-1", {0, 240, 1280, 480}},
                                        {"zoom", {0, 120, 1280, 480}},
                                        {"anamorphic", {0, 180, 1280, 360}}}) {
        EXPECT_THAT(lit_box_in(source.then(fmt::format("{},fit={}", to_hd, fit))),
                    is_about(expected))
            << fit;
    }
}

Findings services_after(const std::string& bars, const std::vector<std::string>& steps) {
    Arguments arguments{"measure", "--from", "bars:standard=" + bars, "-m", "vbi"};
    for (const std::string& step : steps) {
        arguments.insert(arguments.end(), {"-f", step});
    }
    return Findings(arguments);
}

TEST(Wss, IsWrittenAnewOrReported) {
    const std::string wss = "wss:format=16:9-anamorphic,copyright=on";
    const Findings boxed = services_after("625,frames=1", {wss, "convert"});
    EXPECT_EQ(boxed.text("wss"), "16:9-letterbox");
    EXPECT_THAT(boxed.json["values"]["wss_flags"].dump(), HasSubstr("copyright"));
    EXPECT_EQ(services_after("625,frames=1", {wss, "convert:fit=pan-scan"}).text("wss"), "4:3");
    EXPECT_EQ(services_after("625,frames=1", {wss, "convert:fit=anamorphic"}).text("wss"),
              "16:9-anamorphic");
    EXPECT_THAT(services_after("625,frames=1", {wss, "convert:to=525"}).outcome.err,
                HasSubstr("(copyright) is dropped"));
}

TEST(Vitc, CountsTheNewFramesOrIsReported) {
    const Findings found = services_after(
        "625,frames=5", {"vitc:start=01:02:03:20,user-bits=12345678", "convert:to=525"});
    EXPECT_EQ(found.text("vitc"), "01:02:03;24");
    EXPECT_EQ(found.text("vitc_last"), "01:02:03;29");
    EXPECT_EQ(found.text("vitc_user_bits"), "12345678");

    const Chain capture = flat(stream_of("625")).then("vitc:start=01:02:03:20").then(to_hd);
    EXPECT_EQ(capture.frame(3).side<Timecode>().value().to_string(), "01:02:03:43");
    EXPECT_THAT(capture.notices(), HasSubstr("VITC has no line in 720p50"));
}

TEST(Lines, OfOneStandardNeverReachAnother) {
    const Scratch scratch;
    write_file(scratch / "a.srt", "1\n00:00:00,000 --> 00:00:01,000\nHello\n");
    const Chain full = flat(stream_of("625"))
                           .then("its")
                           .then("vps:label=12-24T20:15")
                           .then("teletext:file=" + scratch / "a.srt");
    for (const Chain& source : {full, full.then("vbi-rows")}) {
        const Chain chain = source.then("convert:to=525");
        const Frame frame = chain.frame(0);
        EXPECT_TRUE(vbi_lines_of(frame).empty());
        for (int y = 0; y < 40; ++y) {
            EXPECT_THAT(frame.plane<std::uint16_t>(0).row(y), testing::Each(500)) << y;
        }
        EXPECT_THAT(chain.notices(),
                    AllOf(HasSubstr("VPS is dropped"), HasSubstr("test line is dropped"),
                          HasSubstr("teletext is dropped"), Not(HasSubstr("vbi-lines"))));
    }
    const Chain reshaped = full.then("convert:aspect=16:9");
    EXPECT_TRUE(bytes_of_array(vbi_lines_of(reshaped.frame(0))) ==
                bytes_of_array(vbi_lines_of(full.frame(0))));
    EXPECT_THAT(reshaped.notices(), Not(HasSubstr("dropped")));

    const Chain packets = flat(stream_of("625")).then("anc:did=50,sdid=01").then("convert:to=525");
    EXPECT_TRUE(sdi::packets_of(packets.frame(0)).empty());
    EXPECT_THAT(packets.notices(), HasSubstr("packets 50/01"));
}

TEST(Teletext, GoesBetweenLinesAndPackets) {
    const Scratch scratch;
    write_file(scratch / "a.srt", "1\n00:00:00,080 --> 00:00:00,200\nHello\n");
    const std::string insert = "teletext:file=" + scratch / "a.srt";
    for (const std::vector<std::string>& steps :
         {std::vector<std::string>{insert, "convert:to=1280x720i25"},
          {insert, "convert:to=64x36p50", "convert"}}) {
        const Findings found = services_after("625,frames=8", steps);
        EXPECT_EQ(found.text("subtitles"), "Hello") << steps[1];
        EXPECT_EQ(found.number("teletext_packets"),
                  services_after("625,frames=8", {insert}).number("teletext_packets"));
        EXPECT_THAT(found.outcome.err, Not(HasSubstr("is dropped")));
    }
}

using Bytes = std::array<std::uint8_t, 2>;
constexpr Bytes idle{0x80, 0x80};

/// Those of one kind in the caption packets of a chain, in order.
std::vector<Bytes> pairs_in(const Chain& chain,
                            CaptionPair::Kind kind = CaptionPair::Kind::field_1) {
    std::vector<Bytes> pairs;
    for (std::int64_t frame = 0; frame < chain.stream().frames; ++frame) {
        for (const sdi::Packet& packet : sdi::packets_of(chain.frame(frame))) {
            const CaptionPacket content = CaptionPacket::from(packet).value();
            EXPECT_EQ(content.rate, chain.stream().rate);
            for (const CaptionPair& pair : content.pairs) {
                if (pair.kind == kind) {
                    pairs.push_back(pair.bytes);
                }
            }
        }
    }
    return pairs;
}

struct Captions : testing::Test {
    Captions() {
        write_file(scratch / "a.scc", "Scenarist_SCC V1.0\n\n00:00:00:01\t94ae 94ae 9420 9420 9470 "
                                      "9470 c8e5 ecec ef80 9137 9137 9137 9137 942f 942f\n");
    }

    [[nodiscard]] Chain captioned(const char* standard, int frames) const {
        return flat(resized(stream_of(standard, frames), 64, 36))
            .then("captions:as=packets,file=" + scratch / "a.scc");
    }

    Scratch scratch;
};

TEST_F(Captions, KeepEveryPairAndItsTimeAmongThe60HzStandards) {
    const Chain source = captioned("1080i29.97", 20);
    const std::vector expected = pairs_in(source);
    ASSERT_EQ(std::ranges::count(expected, idle), 5);
    for (const char* by : {"64x36p59.94", "64x36p23.976", "486i29.97"}) {
        const Chain there = source.then(fmt::format("convert:to={}", by));
        const Chain back = there.then("convert:to=64x36i29.97");
        EXPECT_EQ(pairs_in(there), expected) << by;
        EXPECT_EQ(pairs_in(back), expected) << by;
        EXPECT_THAT(there.notices(), Not(HasSubstr("dropped")));
    }
}

TEST_F(Captions, ReachLine21AsFfmpegReadsItAndLeaveItAgain) {
    const std::string file = scratch / "a.mkv";
    const Outcome written =
        backporch({"render", "--from", "pattern:type=black,standard=720p59.94,frames=36", "-f",
                   "captions:start=00:00:00:00,file=" + scratch / "a.scc", "-f", "convert", "-o",
                   file, "--to", "ffmpeg:codec=ffv1"});
    ASSERT_EQ(written.status, 0) << written.err;
    const std::string read =
        ffmpeg({"-i", file, "-vf", "readeia608,metadata=print:key=lavfi.readeia608.0.cc:file=-",
                "-f", "null", "-"});
    EXPECT_THAT(read, AllOf(HasSubstr("0xC8E5"), HasSubstr("0xECEC"), HasSubstr("0x942F")));

    const Chain up = Chain::open(file).then("convert:to=64x36p59.94");
    EXPECT_EQ(pairs_in(up), pairs_in(captioned("720p59.94", 36)));
    const Frame shown = Chain::open(file).then("convert:to=720p59.94").frame(14);
    for (int y = 0; y < 8; ++y) {
        EXPECT_THAT(shown.plane<std::uint16_t>(0).row(y), testing::Each(64)) << y;
    }
}

TEST_F(Captions, GoToAFasterClockWithNoGapInARepeatedCommand) {
    const Chain source = captioned("1080i25", 20);
    std::vector expected = pairs_in(source);
    std::vector found = pairs_in(source.then("convert:to=64x36p59.94"));
    for (std::size_t index = 2; index < found.size(); ++index) {
        EXPECT_FALSE(found[index - 1] == idle && found[index] != idle &&
                     found[index] == found[index - 2])
            << index;
    }
    std::erase(expected, idle);
    std::erase(found, idle);
    EXPECT_EQ(found, expected);

    const Chain slower = captioned("1080i29.97", 20).then("convert:to=64x36i25");
    EXPECT_TRUE(pairs_in(slower).empty());
    EXPECT_THAT(slower.notices(), HasSubstr("closed captions are dropped"));
}

TEST_F(Captions, OfCta708KeepTheirOrder) {
    struct Sender : Node {
        explicit Sender(bp::Setup& /*setup*/) {}
        [[nodiscard]] Frame render(const Call& call) const override {
            CaptionPacket content{
                {30000, 1001},
                0,
                {{CaptionPair::Kind::field_1, idle}, {CaptionPair::Kind::field_2, idle}}};
            for (std::uint8_t index = 0; index < 18; ++index) {
                content.pairs.push_back({CaptionPair::Kind::more_708,
                                         {static_cast<std::uint8_t>(call.frame_number()), index}});
            }
            NewFrame frame = NewFrame::derived_from(call.input());
            sdi::set_packets(frame, {content.packet()});
            return frame;
        }
    };
    const Chain source =
        flat(resized(stream_of("1080i29.97", 10), 64, 36)).then(define<Sender>({.id = "sender"}));
    for (const char* step : {"convert:to=64x36p59.94", "convert:to=64x36p23.976"}) {
        EXPECT_EQ(pairs_in(source.then(step), CaptionPair::Kind::more_708),
                  pairs_in(source, CaptionPair::Kind::more_708))
            << step;
    }
}

} // namespace
} // namespace bp::test
