// Ancillary data: where the encoder puts it, what others read of it, and real captures.
#include "sdi/audio.hpp"
#include "sdi/data_packets.hpp"
#include "support.hpp"

#include "base/text.hpp"
#include <gst/video/video.h>
#include <numeric>

namespace bp::test {
namespace {

using sdi::Packet;

std::string capture(const std::string& name) {
    return shared_folder() / "samples/sdi" / name;
}

std::vector<Packet> packets_on(const Frame& frame, const std::string& standard) {
    const sdi::ReadWords words = words_of(frame, standard);
    std::vector<Packet> packets;
    for (int line = 1; line <= words.raster().lines(); ++line) {
        for (int lane = 0; lane < 2 * words.raster().streams(); ++lane) {
            const sdi::Place place{line, 0, static_cast<sdi::Space>(lane % 2), lane >= 2};
            find_packets(lane_of(words.raster(), words.line(line), place.space, place.is_in_chroma),
                         place, packets);
        }
    }
    return packets;
}

std::vector<int> lines_with(const std::vector<Packet>& packets, sdi::PacketType type) {
    std::vector<int> lines;
    for (const Packet& packet : packets) {
        if (packet.type() == type) {
            lines.push_back(packet.place.line);
        }
    }
    return lines;
}

Chain bars(const std::string& options) {
    return Chain::generate("bars:standard=" + options);
}

TEST(Packets, LieOnTheLinesThatTheStandardsName) {
    using Lines = std::vector<int>;
    for (const auto& [standard, payload, control] :
         {std::tuple("486i29.97", Lines{13, 276}, Lines{12, 275}),
          {"576i25", {9, 322}, {8, 321}},
          {"1080i25", {10, 572}, {9, 571}},
          {"720p50", {10}, {9}}}) {
        const std::vector packets =
            packets_on(bars(standard).then("sdi-encode").frame(0), standard);
        const bool is_hd = sdi::raster_named(standard).streams() == 2;
        EXPECT_EQ(lines_with(packets, sdi::PayloadId::type), payload);
        EXPECT_EQ(lines_with(packets, {static_cast<std::uint8_t>(is_hd ? 0xE3 : 0xEF)}), control);
        for (const Packet& packet : packets) {
            ASSERT_FALSE(sdi::raster_named(standard).follows_switching(packet.place.line));
            ASSERT_EQ(packet.place.is_in_chroma, packet.type().did == 0xE7);
        }
    }
    EXPECT_THAT(lines_with(packets_on(bars("1080i25").then("sdi-encode").frame(0), "1080i25"),
                           sdi::TimecodePacket::type),
                ElementsAre(9, 10, 571));
}

TEST(Sound, HasTheCadenceAndThePhasesOfARealSignal) {
    const Chain sd = bars("525,channels=2").then("sdi-encode");
    std::vector<int> counts(5);
    for (int frame = 0; frame < 5; ++frame) {
        for (const Packet& packet : packets_on(sd.frame(frame), "525")) {
            counts[frame] += packet.type().did == 0xFF ? packet.count() / 6 : 0;
        }
    }
    EXPECT_THAT(counts, ElementsAre(1602, 1601, 1602, 1601, 1602));

    std::vector<Packet> packets =
        packets_on(bars("720p59.94").then("sdi-encode").frame(1), "720p59.94");
    std::erase_if(packets, [](const Packet& packet) { return packet.type().did != 0xE7; });
    ASSERT_EQ(packets.size(), 801);
    const auto clock_of = [](const Packet& packet) {
        const sdi::audio::HdSample sample = sdi::audio::read_hd(packet).first;
        return (1650 * (packet.place.line - (sample.is_delayed ? 2 : 1))) + sample.phase;
    };
    for (std::size_t index = 1; index < packets.size(); ++index) {
        ASSERT_THAT(clock_of(packets[index]) - clock_of(packets[index - 1]),
                    testing::AnyOf(1545, 1546));
        ASSERT_EQ(packets[index].block_number(), (packets[index - 1].block_number() % 255) + 1);
    }
}

TEST(Packets, ComeBackAndFollowConvert) {
    const Scratch scratch;
    write_bars(scratch / "a.sdi", "1080i25,frames=2,sound=silence",
               {"convert:to=576i25,aspect=4:3", "afd",
                "anc:did=50,sdid=01,line=12,data=de ad 00 ff", "sdi-encode:audio=off"});
    const auto expected = ElementsAre("41/01 4", "41/05 4", "50/01 2", "60/60 6", "F4/00 4");
    EXPECT_THAT(packets_in(examined(scratch / "a.sdi")), expected);
    EXPECT_THAT(packets_in(examined(scratch / "a.sdi", {"sdi-decode", "sdi-encode"})), expected);
    EXPECT_EQ(
        Chain::open(scratch / "a.sdi").then("sdi-decode").frame(1).side<Afd>().value_or(Afd{}).code,
        10);
    EXPECT_THAT(
        backporch({"render", scratch / "a.sdi", "-f", "sdi-decode", "-o", scratch / "a.y4m"}).err,
        HasSubstr("ancillary packets are not written"));
}

TEST(Packets, ThatWereDecodedAreMadeTrueForAnotherRaster) {
    const Chain sd = bars("1080i25")
                         .then("afd")
                         .then("anc:did=50,sdid=01,line=572")
                         .then("sdi-encode")
                         .then("sdi-decode")
                         .then("convert:to=576i25,aspect=4:3")
                         .then("sdi-encode");
    const std::vector packets = packets_on(sd.frame(0), "625");
    EXPECT_THAT(lines_with(packets, {0x50, 0x01}), ElementsAre(321));
    EXPECT_THAT(lines_with(packets, sdi::AfdPacket::type), ElementsAre(8, 321));
    const sdi::AfdPacket afd =
        sdi::AfdPacket::from(*std::ranges::find(packets, sdi::AfdPacket::type, &Packet::type))
            .value();
    EXPECT_EQ(afd.afd.code, 10);
    // Rows 71 and 504, beside the 432 of the letterbox.
    EXPECT_THAT(afd.edges, ElementsAre(336 + 35, 23 + 252));
}

TEST(Packets, HaveTheBarsOfTheRasterThatSendsThem) {
    const Chain pillarbox = bars("1080i25").then("afd:code=9");
    const Chain sd = pillarbox.then("convert:to=576i25,aspect=16:9").then("afd:code=9");
    const std::vector packets =
        packets_on(sd.then("sdi-encode:standard=576i25-18mhz").frame(0), "576i25-18mhz");
    EXPECT_THAT(
        sdi::AfdPacket::from(*std::ranges::find(packets, sdi::AfdPacket::type, &Packet::type))
            ->edges,
        ElementsAre(119, 840));
    EXPECT_THAT(
        lines_with(
            packets_on(bars("1080p25").then("afd").then("sdi-encode:standard=1080i25").frame(0),
                       "1080i25"),
            sdi::AfdPacket::type),
        ElementsAre(9, 571));
    const std::vector unified = packets_on(bars("625")
                                               .then("convert:to=gost-576i25,aspect=4:3")
                                               .then("afd")
                                               .then("sdi-encode")
                                               .frame(0),
                                           "gost-576i25");
    EXPECT_EQ(unified.at(0).user_words()[0], 0x140);
    EXPECT_FALSE(bars("1080i25")
                     .then("convert:to=576i25,aspect=4:3")
                     .then("sdi-encode")
                     .then("sdi-decode")
                     .frame(0)
                     .side<Afd>());
}

TEST(Packets, ThatSayNonsenseAreErrors) {
    for (const auto& [packet, fault] :
         {std::pair<std::string, std::string>("did=41,sdid=05,data=2800000000000000",
                                              "0101 is reserved"),
          {"did=41,sdid=01,data=89cb0201", "payload ID is not that of 720p50"},
          {"did=60,sdid=60,data=" + std::string(32, 'f'), "no time of day"}}) {
        const Frame frame =
            bars("720p50").then("anc:" + packet).then("sdi-encode").then("sdi-decode").frame(0);
        EXPECT_THAT(std::string(frame.damage().value_or("")), HasSubstr(fault));
    }
}

/// Each as "DID SDID bytes", by GStreamer.
std::vector<std::vector<int>> read_by_peer(sdi::Words active) {
    std::vector<std::uint32_t> v210((active.size() + 95) / 96 * 32);
    for (std::size_t index = 0; index < active.size(); ++index) {
        v210[index / 3] |= std::uint32_t{active[index]} << (10 * (index % 3));
    }
    const std::unique_ptr<GstVideoVBIParser, decltype(&gst_video_vbi_parser_free)> parser(
        gst_video_vbi_parser_new(GST_VIDEO_FORMAT_v210, static_cast<guint32>(active.size() / 2)),
        gst_video_vbi_parser_free);
    gst_video_vbi_parser_add_line(parser.get(), reinterpret_cast<const guint8*>(v210.data()));
    std::vector<std::vector<int>> all;
    for (GstVideoAncillary one{}; gst_video_vbi_parser_get_ancillary(parser.get(), &one) ==
                                  GST_VIDEO_VBI_PARSER_RESULT_OK;) {
        std::vector<int>& bytes =
            all.emplace_back(std::vector<int>{one.DID, one.SDID_block_number});
        std::copy_n(std::begin(one.data), one.data_count, std::back_inserter(bytes));
    }
    return all;
}

constexpr const char* subtitles = "1\n00:00:01,000 --> 00:00:01,500\nÜber all\n\n";

TEST(Packets, AreReadByGStreamer) {
    const Scratch scratch;
    write_file(scratch / "a.srt", subtitles);
    for (const auto& [standard, line, afd] :
         {std::tuple("576i25", 8, 0x40), {"720p50", 9, 0x44}, {"1080i25", 9, 0x44}}) {
        const std::string file = ":as=packets,file=" + scratch / "a.srt";
        const Frame frame = bars(standard)
                                .then("afd")
                                .then("anc:did=50,sdid=01,data=00ff7e")
                                .then("captions" + file)
                                .then("teletext" + file)
                                .then("sdi-encode")
                                .frame(0);
        const auto found = read_by_peer(words_of(frame, standard).active(line));
        ASSERT_EQ(found.size(), 4) << standard;
        EXPECT_THAT(found[0], ElementsAre(0x41, 0x05, afd, 0, 0, 0, 0, 0, 0, 0));
        EXPECT_THAT(found[1], ElementsAre(0x50, 0x01, 0x00, 0xFF, 0x7E));
        const int pairs = standard == std::string("720p50") ? 12 : 24;
        EXPECT_THAT(std::vector(found[2].begin(), found[2].begin() + 5),
                    ElementsAre(0x61, 0x01, 0x96, 0x69, 13 + (3 * pairs)));
        EXPECT_THAT(std::vector(found[3].begin(), found[3].begin() + 4),
                    ElementsAre(0x43, 0x02, 0x51, 0x15));
        for (const std::vector<int>& bytes : {found[2], found[3]}) {
            EXPECT_EQ(std::accumulate(bytes.begin() + 2, bytes.end(), 0) % 256, 0);
        }
    }
}

TEST(Packets, CarryCaptionsAndTeletextOnTime) {
    const Scratch scratch;
    write_file(scratch / "a.srt", subtitles);
    for (const auto& [standard, step] : {std::pair("1080p23.98", "captions"),
                                         {"1080i25", "captions"},
                                         {"1080i29.97", "captions"},
                                         {"720p50", "captions"},
                                         {"720p59.94", "captions"},
                                         {"1080i25", "teletext"},
                                         {"720p50", "teletext"}}) {
        const Arguments source{"render",
                               "--from",
                               fmt::format("pattern:type=black,frames=100,standard={}", standard),
                               "-f",
                               fmt::format("{}:file={}", step, scratch / "a.srt"),
                               "--force",
                               "-o",
                               scratch / "b.srt"};
        ASSERT_EQ(backporch(source).status, 0) << standard;
        const std::string text = read_file(scratch / "b.srt");
        EXPECT_THAT(text, HasSubstr("Über all")) << standard;
        const double start = std::stod(text.substr(8, 2)) + (std::stod(text.substr(11, 3)) / 1000);
        EXPECT_NEAR(start, 1, 0.042) << standard << step;
    }
    const Findings both(
        {"measure", "--from", "bars:standard=720p59.94,frames=70,sound=silence", "-f",
         "anc:did=61,sdid=02,data=0c8080", "-f", "captions:channel=cc3,file=" + scratch / "a.srt",
         "-f", "captions:file=" + scratch / "a.srt", "-f", "sdi-encode", "-m", "vbi:service=cc3"});
    EXPECT_EQ(both.text("captions"), "Über all");
}

TEST(Packets, KeepTheBytesOfACaptionFileAtAnyRate) {
    const Scratch scratch;
    const std::string pairs = "9420 9420 9470 9470 c1c2 43c4";
    write_file(scratch / "a.scc", "Scenarist_SCC V1.0\n\n00:00:00;10\t" + pairs + "\n");
    for (const std::string standard : {"720p23.98", "720p29.97", "720p59.94"}) {
        backporch({"render", "--from", "bars:frames=60,start=00:00:00:00,standard=" + standard,
                   "-f", "captions:file=" + scratch / "a.scc", "--force", "-o", scratch / "b.scc"});
        EXPECT_THAT(read_file(scratch / "b.scc"), HasSubstr("10\t" + pairs + "\n")) << standard;
    }
}

TEST(Captures, GiveThePacketsThatTheirSourcesList) {
    BP_NEED_SHARED();
    const std::map<std::string, std::vector<std::string>> expected{
        {"vanc-1080i-shared-line.raw", {"41/05 1", "61/01 1"}},
        {"vanc-1080i-4-frames.raw", {"41/05 8", "61/01 4"}},
        {"vanc-720p-8-frames.raw", {"61/01 4", "61/02 16"}},
        {"2038-vpid-afd-cdp.ts", {"41/01 924", "41/05 406", "41/07 406", "61/01 406"}},
        {"2110-40-cdp.pcap", {"61/01 1799"}},
        {"2110-40-atc-cdp-5994p.pcap", {"60/60 500", "61/01 250"}},
        {"2110-40-atc-cdp-svcinfo.pcap", {"60/60 3598", "61/01 1799"}},
        {"2110-40-op47-atc-25.pcap", {"43/02 1336", "53/02 1336", "60/60 2004"}},
        {"2110-40-atc-cdp-afd-2997i.pcap", {"41/05 49", "41/07 1", "60/60 74", "61/01 25"}}};
    for (const auto& [name, packets] : expected) {
        const Findings found = examined(capture(name));
        EXPECT_EQ(packets_in(found), packets) << name;
        EXPECT_EQ(found.number("anc_errors"), 0) << name;
    }
    const Findings european = examined(capture("2110-40-op47-atc-25.pcap"));
    EXPECT_EQ(european.text("timecode") + ' ' + european.text("timecode_last"),
              "00:00:50:19 00:00:21:19");
    EXPECT_EQ(examined(capture("2110-40-atc-cdp-afd-2997i.pcap")).text("timecode"), "10:19:49;17");
}

TEST(Captures, ThatArePackedGiveTheirsToo) {
    BP_NEED_SHARED();
    const Scratch scratch;
    for (const auto& [name, packets] :
         {std::pair<std::string, Arguments>("vanc-1080i-full.raw", {"41/05 4254", "61/01 2127"}),
          {"vanc-720p-full.raw", {"61/01 1567", "61/02 7648"}}}) {
        std::filesystem::copy(capture(name + ".bz2"), scratch / "a.bz2");
        ASSERT_EQ(run({"bunzip2", "--force", scratch / "a.bz2"}).status, 0);
        const Findings found = examined(scratch / "a");
        EXPECT_EQ(packets_in(found), packets);
        EXPECT_EQ(found.number("anc_errors"), 0);
    }
}

TEST(Captures, GiveTheSubtitlesThatTheirPublisherLists) {
    BP_NEED_SHARED();
    const Findings found({"measure", capture("2110-40-op47-atc-25.pcap"), "-m", "vbi"});
    std::string listed = read_file(capture("2110-40-op47-atc-25.txt"));
    // A transcript has single spaces.
    listed.erase(std::unique(listed.begin(), listed.end(),
                             [](char one, char next) { return one == ' ' && next == ' '; }),
                 listed.end());
    const std::vector<std::string> rows = base::split(found.text("subtitles"), '\n');
    ASSERT_GT(rows.size(), 8);
    for (const std::string& row : rows) {
        EXPECT_THAT(listed, HasSubstr(row));
    }
    EXPECT_EQ(found.json["values"]["teletext_pages"].dump(), "[801]");
}

TEST(Captures, KeepTheirTimeAcrossALoss) {
    BP_NEED_SHARED();
    const Scratch scratch;
    std::string pcap = read_file(capture("2110-40-op47-atc-25.pcap"));
    std::vector<std::size_t> records;
    for (std::size_t at = 24; at < pcap.size();
         at += 16 + record_from<std::uint32_t>(pcap.substr(at + 8, 4))) {
        records.push_back(at);
    }
    write_file(scratch / "a.pcap", pcap.erase(records.at(200), records.at(300) - records.at(200)));
    write_file(scratch / "a.ts", read_file(capture("2038-vpid-afd-cdp.ts"))
                                     .erase(std::size_t{188} * 200, std::size_t{188} * 20));
    for (const auto& [cut, whole] :
         {std::pair("a.pcap", "2110-40-op47-atc-25.pcap"), {"a.ts", "2038-vpid-afd-cdp.ts"}}) {
        const Chain damaged = Chain::open(scratch / cut);
        const Chain sound = Chain::open(capture(whole));
        EXPECT_EQ(damaged.stream().frames, sound.stream().frames) << cut;
        EXPECT_EQ(damaged.stream().rate, sound.stream().rate) << cut;
        EXPECT_THAT(damaged.notices(), HasSubstr("are lost"));
        EXPECT_EQ(sound.notices(), "");
    }
}

TEST(Captures, ReadAlikeAsPcapng) {
    BP_NEED_SHARED();
    const Scratch scratch;
    const std::string pcap = read_file(capture("2110-40-atc-cdp-afd-2997i.pcap"));
    const auto block = [](std::uint32_t type, std::string body) {
        body.resize((body.size() + 3) / 4 * 4);
        const std::string size(bytes_of(static_cast<std::uint32_t>(body.size() + 12)));
        return std::string(bytes_of(type)) + size + body + size;
    };
    const auto numbers = [](std::initializer_list<std::uint32_t> all) {
        return std::string(bytes_of_array(std::vector(all)));
    };
    std::string blocks =
        block(0x0A0D0D0A, numbers({0x1A2B3C4D, 1, ~0U, ~0U})) + block(1, numbers({1, 65535}));
    for (std::size_t at = 24; at < pcap.size();) {
        const auto size = record_from<std::uint32_t>(pcap.substr(at + 8, 4));
        blocks += block(6, numbers({0, 0, 0, size, size}) + pcap.substr(at + 16, size));
        at += 16 + size;
    }
    write_file(scratch / "a.pcapng", blocks);
    EXPECT_THAT(packets_in(examined(scratch / "a.pcapng")),
                ElementsAre("41/05 49", "41/07 1", "60/60 74", "61/01 25"));
}

} // namespace
} // namespace bp::test
