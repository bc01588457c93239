// What the reader attaches, and what the scopes, the meter and `convert` make of it.
#include "base/text.hpp"
#include "graph/runs.hpp"
#include "mpeg2/pan_scan.hpp"
#include "streams.hpp"
#include "support/chain.hpp"
#include "support/findings.hpp"
#include "support/trial.hpp"

#include <backporch/table.hpp>
#include <gmock/gmock.h>

#include <numeric>
#include <random>

namespace bp::test {
namespace {

using mpeg2::CodedPicture;
using mpeg2::Offset;
using mpeg2::PanScan;
using mpeg2::Summary;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

constexpr const char* constant_rate = "-b:v 600k -minrate 600k -maxrate 600k -bufsize 327680";

std::vector<int> shuffled(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::ranges::shuffle(numbers, std::mt19937(262));
    return numbers;
}

Findings measured(const std::string& path) {
    return Findings({"measure", path, "-m", "mpeg2"});
}

/// All that a scope's frame says, with a bar between its parts.
std::string words_of(const Frame& frame) {
    const Tables tables = Tables::of(frame);
    std::string words =
        std::string(tables.map.caption.view()) + std::string(Plot::of(frame).axes.caption.view());
    for (const LegendEntry& entry : tables.legend.entries) {
        words += '|' + std::string(entry.text.view());
    }
    for (const TableCell& cell : tables.cells) {
        words += '|' + std::string(cell.text.view());
    }
    return words;
}

class Containers : public testing::TestWithParam<std::pair<const char*, const char*>> {};

TEST_P(Containers, GiveTheTypesSizesAndOrderThatFfprobeDoes) {
    const Scratch scratch;
    const std::string path = encode(scratch / GetParam().first,
                                    std::string(GetParam().second) + ' ' + constant_rate, 20);
    const auto probed = nlohmann::json::parse(
        ffprobe({"-show_entries", "frame=pict_type,pkt_size:packet=size", "-of", "json", path}));
    std::string types;
    std::vector<int> sizes;
    std::vector<int> coded_sizes;
    for (const auto& each : probed.at("packets_and_frames")) {
        if (each["type"] == "packet") {
            coded_sizes.push_back(std::stoi(each["size"].get<std::string>()));
        } else {
            types += each["pict_type"].get<std::string>();
            sizes.push_back(std::stoi(each["pkt_size"].get<std::string>()));
        }
    }
    const Findings found = measured(path);
    EXPECT_EQ(found.text("picture_types"), types);
    EXPECT_EQ(found.json["values"]["picture_bytes"].get<std::vector<int>>(), sizes);
    EXPECT_EQ(found.number("b_pictures"), std::ranges::count(types, 'B'));
    EXPECT_EQ(found.number("damaged_macroblocks"), 0);
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_EQ(found.outcome_of("buffer-underflow"), "passed");

    const Chain in_order = Chain::open(path);
    std::vector<std::string> bytes(20);
    for (int number = 0; number < 20; ++number) {
        bytes[number] = CodedPicture::of(in_order.frame(number)).value().bytes;
    }
    const Chain chain = Chain::open(path);
    for (const int number : shuffled(20)) {
        const Frame frame = chain.frame(number);
        const CodedPicture coded = CodedPicture::of(frame).value();
        EXPECT_EQ(coded.shown, number);
        EXPECT_EQ(coded.bytes, bytes[number]);
        EXPECT_EQ(std::ssize(coded.bytes), sizes[number]);
        EXPECT_EQ(mpeg2::read_headers(coded.sequence, true).sequence.value().bitrate, 600'000);
        ASSERT_EQ(coded.neighbours.size(), 20);
        for (const Summary& each : coded.neighbours) {
            EXPECT_EQ(each.bytes, coded_sizes.at(each.coded));
            EXPECT_EQ(each.bytes, sizes.at(each.shown));
        }
        // FFmpeg's encoder starts three quarters full, and 3000 bytes come in with each frame.
        int level = 327'680 * 3 / 4;
        for (const Summary& each : coded.neighbours) {
            EXPECT_NEAR(static_cast<double>(each.buffer_bits), level, 100);
            level += 24'000 - (8 * each.bytes);
        }
    }
}

constexpr const char* closed_groups = "-flags +cgop -sc_threshold 1000000000";

INSTANTIATE_TEST_SUITE_P(Reading, Containers,
                         testing::Values(std::pair("a.ts", "-g 9"),
                                         std::pair("a.mpg", closed_groups),
                                         std::pair("a.mxf", "-g 9"),
                                         std::pair("a.m2v", closed_groups),
                                         std::pair("a.mov", "-g 9")));

TEST(Meter, RaisesNoAlarmOnOrdinaryOrCutStreams) {
    const Scratch scratch;
    const Findings plain = measured(encode(scratch / "plain.mpg", "-q:v 3"));
    EXPECT_THAT(plain.events(), IsEmpty());
    EXPECT_EQ(plain.outcome_of("buffer-underflow"), "not run");
    EXPECT_EQ(plain.text("gop_structure"), "IBBPBB");
    EXPECT_EQ(plain.text("profile_level"), "MP@ML");
    EXPECT_THAT(
        measured(encode(scratch / "capped.ts", "-b:v 400k -maxrate 500k -bufsize 200k")).events(),
        IsEmpty());

    const std::string whole = read_file(encode(scratch / "whole.ts", constant_rate, 60));
    const std::size_t tenth = whole.size() / 1880 * 188;
    write_file(scratch / "cut.ts",
               whole.substr(tenth, 3 * tenth) + whole.substr(6 * tenth, 3 * tenth));
    const Findings cut = measured(scratch / "cut.ts");
    EXPECT_THAT(cut.events("buffer"), IsEmpty());
    EXPECT_THAT(cut.events("level"), IsEmpty());
    EXPECT_GT(cut.number("lost_pictures"), 0);

    // Around the loss too, each frame has the same bytes however it is reached.
    const std::vector<std::size_t> sizes = cut.json["values"]["picture_bytes"];
    const Chain chain = Chain::open(scratch / "cut.ts");
    for (const int number : shuffled(static_cast<int>(sizes.size()))) {
        const Frame frame = chain.frame(number);
        EXPECT_EQ(CodedPicture::of(frame).value().bytes.size(), sizes[number]);
        EXPECT_EQ(CodedPicture::of(frame).value().shown, number);
    }
}

TEST(Meter, FindsAStreamThatBreaksItsBufferOrItsLevel) {
    const Scratch scratch;
    const auto frames = frames_in(read_file(encode(scratch / "a.m2v", constant_rate)));
    const auto declaring = [&](int bitrate, int buffer_units) {
        // From bit_rate_value to the flags of the matrices.
        const std::string field =
            BitWriter().put(bitrate / 400, 18).put("1").put(buffer_units, 10).put("000").bytes;
        std::vector<std::string> changed = frames;
        for (std::string& frame : changed) {
            if (frame[3] == '\xB3') {
                frame.replace(8, 4, field);
            }
        }
        write_file(scratch / "changed.m2v", joined(changed));
        return measured(scratch / "changed.m2v");
    };
    const Findings small = declaring(600'000, 14);
    EXPECT_THAT(small.events(), Contains("buffer-overflow 0-0"));
    EXPECT_THAT(small.events("buffer-underflow"), IsEmpty());
    EXPECT_EQ(small.outcome.status, 1);
    const Findings slow = declaring(60'000, 20);
    EXPECT_THAT(slow.events("buffer-underflow"), Not(IsEmpty()));
    EXPECT_THAT(slow.events("buffer-overflow"), IsEmpty());
    const Findings fast = declaring(15'000'400, 112);
    EXPECT_THAT(fast.events(), ElementsAre("level 0-13"));
    EXPECT_THAT(fast.outcome.out, HasSubstr("15.0004 Mbit/s is beyond the 15 Mbit/s of MP@ML"));
    EXPECT_THAT(
        measured(encode(scratch / "low.m2v", "-profile:v 4 -level:v 10", 2, "368x288")).outcome.out,
        HasSubstr("368x288 is beyond the 352x288 of MP@LL"));
}

TEST(Meter, GraphsEachPictureUnderItsType) {
    const Scratch scratch;
    const std::string path = encode(scratch / "a.ts", constant_rate);
    Trial trial;
    const graph::NodeRef source =
        build(graph::Builder(trial.engine), {.input = {.path = path}}).output();
    const graph::Report report = measure(trial.engine, source, {}, {"mpeg2", {}}, {});
    const std::vector<host::Trace>& traces = report.traces;
    std::vector<std::string> titles(traces.size());
    std::ranges::transform(traces, titles.begin(),
                           [](const host::Trace& each) { return each.graph.title; });
    ASSERT_THAT(titles, ElementsAre("I", "P", "B", "Buffer", "Quantiser"));
    const Chain chain = Chain::open(path);
    for (int number = 0; number < 13; ++number) {
        const auto bits =
            8.0 * static_cast<double>(CodedPicture::of(chain.frame(number))->bytes.size());
        for (const host::Trace& trace : std::span(traces).first(3)) {
            const host::Trace::Point point = trace.during({number, number + 1});
            EXPECT_EQ(point.is_empty(), trace.graph.title[0] != "IBBPBB"[number % 6]);
            EXPECT_TRUE(point.is_empty() || std::abs((point.high * 1000) - bits) < 1);
            EXPECT_EQ(trace.graph.top, traces[0].graph.top);
        }
    }
    EXPECT_NEAR(traces[3].during({0, 1}).high, 75, 0.1);
}

constexpr std::array scopes{"mpeg2",       "mpeg2-sizes",     "mpeg2-buffer", "mpeg2-vectors",
                            "mpeg2-types", "mpeg2-quantiser", "mpeg2-bits",   "pan-scan"};

TEST(Scopes, SayWhatTheyNeed) {
    const Scratch scratch;
    const Chain mpeg1 = Chain::open(encode(scratch / "a.mpg", "-c:v mpeg1video", 3));
    const Chain changed =
        Chain::open(encode(scratch / "a.ts", "-q:v 9", 3)).then("format:pixels=yuv422p10");
    for (const char* scope : scopes) {
        for (const Chain& chain : {mpeg1, changed}) {
            EXPECT_THAT(words_of(chain.scope(scope).frame(1)), HasSubstr("Needs an MPEG-2 file"))
                << scope;
        }
    }
    const Outcome outcome = backporch({"measure", scratch / "a.mpg", "-m", "mpeg2"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("needs an MPEG-2 file"));
}

TEST(Scopes, ShowAGroupInBothOrdersAndItsLostSlices) {
    const Scratch scratch;
    auto frames = frames_in(read_file(encode(scratch / "a.m2v", "-q:v 5 -maxrate 4M -bufsize 1M")));
    // The P-picture that is shown as frame 3 loses its third row.
    const std::size_t row = frames[1].find(BitWriter().start(3).bytes);
    frames[1].erase(row, frames[1].find(BitWriter().start(4).bytes) - row);
    write_file(scratch / "a.m2v", joined(frames));
    const Chain chain = Chain::open(scratch / "a.m2v");

    const Tables tables = Tables::of(chain.scope("mpeg2").frame(6));
    std::string map;
    for (const MapCell& cell : tables.map_cells) {
        map += std::map<std::uint32_t, char>{{0xE5604D, 'I'}, {0x4C9CE8, 'P'}, {0x5FB878, 'B'}}.at(
            cell.colour);
    }
    EXPECT_EQ(map, "BBIBBPIBBPBB");
    EXPECT_EQ(tables.map.chosen, 2);
    EXPECT_THAT(words_of(chain.scope("mpeg2:line=40,sample=50").frame(3)),
                HasSubstr("Macroblock 3 of row 2|Type|lost"));
    EXPECT_THAT(words_of(chain.scope("mpeg2:line=10,sample=50").frame(0)),
                HasSubstr("|Quantiser|10|Coded blocks|6"));
    EXPECT_THAT(words_of(chain.scope("mpeg2-quantiser").frame(3)),
                HasSubstr("|9 to 14: 87.5%|lost: 12.5%"));
    const Frame types = chain.scope("mpeg2-types").frame(3);
    for (int y = 1; y < 64; ++y) {
        EXPECT_EQ(code_at(types, 1, 0, y) == code_at(types, 1, 0, 16), y / 8 == 2) << y;
    }

    // The bars are the layers after that of unknown types, 20 cells apart.
    for (const auto& [order, letters] : {std::pair("shown", "IBBPBBI"), {"coded", "IPBBIBB"}}) {
        const Frame plot = chain.scope(std::string("mpeg2-sizes:order=") + order).frame(0);
        for (int place = 0; place < 7; ++place) {
            const auto layer = static_cast<int>(std::string_view("?IPB").find(letters[place]));
            EXPECT_EQ(code_at(plot, layer, (20 * place) + 10, 0), 1) << order << place;
        }
    }
    EXPECT_THAT(words_of(chain.scope("mpeg2-buffer").frame(0)), HasSubstr("100% before frame 0"));
}

/// Gives each frame a coded picture with some bytes spoilt, or none at all, as a channel would.
class Spoiler final : public Node {
public:
    explicit Spoiler(const Setup& /*setup*/) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        CodedPicture coded = CodedPicture::of(frame).value();
        std::mt19937 random(call.frame_number());
        std::string bytes(call.frame_number() == 0 ? "" : coded.bytes);
        for (int count = 0; count < 60 && !bytes.empty(); ++count) {
            bytes[random() % (count == 0 && call.frame_number() != 3 ? 24 : bytes.size())] =
                static_cast<char>(random());
        }
        coded.bytes = bytes;
        NewFrame result = NewFrame::derived_from(frame);
        coded.attach_to(result);
        return result;
    }
};

TEST(Scopes, TakeFieldPicturesWholeOrSpoilt) {
    const Scratch scratch;
    write_file(scratch / "a.m2v", joined(random_stream(3, true)));
    const Chain chain = Chain::open(scratch / "a.m2v");
    EXPECT_THAT(words_of(chain.scope("mpeg2").frame(1)), HasSubstr("|Macroblocks, bottom field|"));
    EXPECT_THAT(words_of(chain.scope("mpeg2-vectors:field=second").frame(2)),
                HasSubstr("B-bottom field"));
    const Chain spoilt = chain.then(define<Spoiler>({.id = "spoiler"}));
    EXPECT_THAT(words_of(spoilt.scope("mpeg2-bits").frame(0)), HasSubstr("This picture is lost"));
    EXPECT_THAT(words_of(spoilt.scope("mpeg2-bits").frame(3)), HasSubstr("damaged"));
    for (const char* scope : scopes) {
        for (int number = 0; number < 6; ++number) {
            EXPECT_THAT(words_of(spoilt.scope(scope).frame(number)), Not(IsEmpty()));
        }
    }
}

/// 16:9 and interlaced, with a ramp from left to right of one code a sample, and a 4:3 rectangle.
/// It is coded as I0 P3 B1 B2, and then after another sequence header I6 B4 B5.
struct Panned {
    Panned() {
        ffmpeg(base::split(
            "-f lavfi -i color=s=192x96:r=25,geq=32+X:128:128 -frames:v 7 -c:v mpeg2video "
            "-g 6 -bf 2 -q:v 1 -qmin 1 -aspect 16:9 -flags +ildct -top 1 " +
                path,
            ' '));
        frames = frames_in(read_file(path));
        for (std::string& frame : frames) {
            add_to_sequence(frame, display_extension(144, 96));
        }
        add_to_picture(frames[1], offsets_extension({{320, 0}, {160, 0}}));
        add_to_picture(frames[3], offsets_extension({{-200, 0}, {-256, 0}}));
        add_to_picture(frames[6], offsets_extension({{800, 0}, {800, 0}}));
        write_file(path, joined(frames));
    }

    Scratch scratch;
    std::string path = scratch / "a.m2v";
    std::vector<std::string> frames;
};

TEST(PanScan, IsNotLostInSilenceOnWriting) {
    const Panned stream;
    EXPECT_THAT(backporch({"render", stream.path, "-o", stream.scratch / "a.mov"}).err,
                HasSubstr("pan-scan rectangle is not written"));
}

TEST(PanScan, OffsetsAndAfdHoldUntilTheNextSequenceHeaderInAnyOrder) {
    Panned stream;
    add_to_picture(stream.frames[1], afd_data(15));
    write_file(stream.path, joined(stream.frames));
    ffmpeg({"-i", stream.path, "-c", "copy", stream.scratch / "a.mov"});
    const std::vector<std::vector<int>> expected{{0}, {160},      {-200, -256}, {320, 160},
                                                 {0}, {800, 800}, {0}};
    const std::vector<libav::FramePtr> decoded = decode(stream.frames);
    for (const std::string& path : {stream.path, stream.scratch / "a.mov"}) {
        const Chain chain = Chain::open(path);
        for (const int number : shuffled(7)) {
            const Frame frame = chain.frame(number);
            const PanScan ours = frame.side<PanScan>().value();
            std::vector<int> across;
            for (const Offset offset : std::span(ours.offsets.each).first(ours.offsets.count)) {
                across.push_back(offset.x);
            }
            EXPECT_EQ(across, expected[number]) << number;
            EXPECT_EQ(frame.side<Afd>().value_or(Afd{}).code, number >= 1 && number <= 3 ? 15 : 0);

            const auto* theirs = reinterpret_cast<const AVPanScan*>(
                av_frame_get_side_data(decoded.at(number).get(), AV_FRAME_DATA_PANSCAN)->data);
            EXPECT_EQ(std::pair(theirs->width, theirs->height),
                      std::pair(16 * ours.width, 16 * ours.height));
            if (ours.offsets.count == 2) {
                EXPECT_THAT(across, ElementsAre(theirs->position[0][0], theirs->position[1][0]));
            }
        }
    }
    EXPECT_EQ(av_frame_get_side_data(decoded[3].get(), AV_FRAME_DATA_AFD)->data[0], 15);
    EXPECT_THAT(
        words_of(Chain::open(stream.path).scope("pan-scan").frame(2)),
        HasSubstr("|Pan-scan 144x96: 12.5 right|then 16 right|AFD 1111: 16:9, protecting 4:3"));
}

TEST(PanScan, TheOffsetOfASecondFieldIsFoundInAContainerThatIsSkimmed) {
    const Scratch scratch;
    std::vector<std::string> frames = random_stream(5, true);
    add_to_sequence(frames[0], display_extension(120, 192));
    frames[0].insert(frames[0].rfind(BitWriter().start(1).bytes), offsets_extension({{48, -16}}));
    write_file(scratch / "a.m2v", joined(frames));
    ffmpeg({"-i", scratch / "a.m2v", "-c", "copy", scratch / "a.mov"});
    const Chain chain = Chain::open(scratch / "a.mov");
    EXPECT_THAT(chain.frame(0).side<PanScan>().value().offsets.each,
                ElementsAre(Offset{}, Offset{48, -16}, Offset{}));
    EXPECT_EQ(chain.frame(1).side<PanScan>().value().offsets.each[0], (Offset{48, -16}));
}

TEST(PanScan, ConvertFollowsItFieldByField) {
    const Panned stream;
    const auto converted = [&](const std::string& options) {
        return Chain::open(stream.path).then("convert:to=144x96i25,aspect=4:3" + options);
    };
    // The source's sample that is on the left edge in each field.
    const auto lefts = [](const Chain& chain, int number) {
        const Frame frame = chain.frame(number);
        const double scale = 1 << (chain.stream().picture().depth - 8);
        return std::vector{(code_at(frame, 0, 72, 48) / scale) - 32 - 72,
                           (code_at(frame, 0, 72, 49) / scale) - 32 - 72};
    };
    const auto near = [](double first, double second) {
        return ElementsAre(testing::DoubleNear(first, 1.1), testing::DoubleNear(second, 1.1));
    };
    for (const char* fit : {"", ",fit=pan-scan"}) {
        const Chain chain = converted(fit);
        EXPECT_THAT(lefts(chain, 3), near(4, 14));
        EXPECT_THAT(lefts(chain, 0), near(24, 24));
        EXPECT_THAT(lefts(chain, 1), near(14, 14));
        EXPECT_THAT(lefts(chain, 2), near(36.5, 40));
        EXPECT_NEAR(chain.frame(2).side<Framing>().value().left, 36.5 / 192, 1e-9);
        EXPECT_FALSE(chain.frame(2).side<PanScan>());
        EXPECT_THAT(chain.notices(), Not(HasSubstr("its edge")));
        EXPECT_THAT(lefts(chain, 5), near(0, 0));
        EXPECT_THAT(chain.notices(), HasSubstr("stopped at its edge"));
        EXPECT_THAT(chain.notices(), Not(HasSubstr("dropped")));
    }
    EXPECT_THAT(lefts(converted(",fit=pan-scan,offsets=off"), 3), near(24, 24));
    EXPECT_THAT(lefts(converted(",fit=pan-scan,x=0.5"), 3), near(16, 26));
    const Chain boxed = converted(",fit=letterbox");
    EXPECT_EQ(boxed.frame(3).side<Framing>().value().width, 1);
    EXPECT_THAT(boxed.notices(), HasSubstr("pan-scan is not followed"));
}

} // namespace
} // namespace bp::test
