// The `ts` source, meter and scopes, on real captures and on FFmpeg's streams.
#include "base/text.hpp"
#include "graph/runs.hpp"
#include "streams.hpp"
#include "support/chain.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"
#include "transport/analyser.hpp"
#include "transport/carriage.hpp"

#include <backporch/table.hpp>

namespace bp::test {
namespace {

std::string sample(const std::string& name) {
    return shared_folder() / "samples" / "ts" / name;
}

Findings measured(const std::string& path, const Arguments& more = {}) {
    Arguments arguments{"measure", "--from", "ts", path, "-m", "ts"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return Findings(arguments);
}

std::map<int, int> packets_by_pid(const Findings& found) {
    std::map<int, int> counts;
    for (const nlohmann::json& row : found.json["values"]["pids"]) {
        counts[row["pid"]] = row["packets"];
    }
    return counts;
}

std::string words_of(const Frame& frame) {
    std::string words;
    for (const TableCell& cell : Tables::of(frame).cells) {
        words += cell.text.view();
        words += '|';
    }
    return words;
}

TEST(Samples, TeletextHasNoClockAndLacksItsPictures) {
    BP_NEED_SHARED();
    const Findings found = measured(sample("teletext-fr.ts"));
    EXPECT_EQ(packets_by_pid(found), (std::map<int, int>{{0, 78}, {0xA0, 77}, {0x42C, 1832}}));
    EXPECT_THAT(found.text("pid_0x042C"),
                AllOf(HasSubstr("subtitles 888"), HasSubstr("subtitles 889")));
    EXPECT_THAT(found.text("pid_0x0424"), HasSubstr("absent"));
    EXPECT_THAT(found.events(), AllOf(Not(IsEmpty()), testing::Each(HasSubstr("tr101290-1.6"))));
    EXPECT_EQ(found.outcome_of("tr101290-2.3"), found.outcome_of("tr101290-1.3"));
    EXPECT_THAT(found.text("checks_not_run"), HasSubstr("2.3, 2.4: there is no PCR"));
}

TEST(Samples, AnHdServiceIsClean) {
    BP_NEED_SHARED();
    const Findings found = measured(sample("dvb-hd-service.ts"));
    EXPECT_EQ(found.outcome.status, 0);
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_EQ(found.number("packets"), 5320);
    EXPECT_EQ(found.number("programs"), 1);
    EXPECT_THAT(found.text("program_257"), HasSubstr("PMT 0x006E"));
    EXPECT_THAT(found.text("service_257"), HasSubstr("France 2"));
    EXPECT_THAT(found.text("pid_0x0078"), HasSubstr("H.264"));
    EXPECT_THAT(found.text("pid_0x0084"), HasSubstr("E-AC-3"));
    EXPECT_THAT(found.text("pid_0x008E"), HasSubstr("DVB subtitles"));
    EXPECT_EQ(found.number("pcrs"), 32);
    EXPECT_NEAR(found.number("pcr_interval_min_ms"), 34.8, 0.05);
    EXPECT_NEAR(found.number("pcr_interval_max_ms"), 35.2, 0.05);
}

TEST(Samples, PcrsAreThoseThatTsduckLists) {
    BP_NEED_SHARED();
    const Findings found = measured(sample("pcr-100ms.ts"));
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_EQ(found.number("pcrs"), 101);
    EXPECT_EQ(found.number("pcr_interval_max_ms"), 100);

    transport::Analyser analyser({});
    analyser.take(view(read_file(sample("pcr-100ms.ts"))), false);
    const std::vector<transport::PcrReading> readings = analyser.take_readings();
    const std::vector<std::string> lines = base::split(read_file(sample("pcr-100ms.csv")), '\n');
    ASSERT_EQ(readings.size(), 100);
    std::int64_t ticks = 0;
    for (std::size_t index = 0; index < readings.size(); ++index) {
        const std::vector<std::string> cells = base::split(lines.at(index + 2), ',');
        ticks += std::llround(readings[index].value * ms);
        EXPECT_EQ(std::to_string(readings[index].place.position), cells.at(1));
        EXPECT_EQ(std::to_string(ticks), cells.at(6));
    }
}

TEST(Samples, SignallingAloneIsDecoded) {
    BP_NEED_SHARED();
    const Findings found({"measure", sample("dvb-si-only.ts"), "-m", "ts:schedule=on"});
    EXPECT_EQ(packets_by_pid(found),
              (std::map<int, int>{{0, 615}, {0x10, 124}, {0x11, 71}, {0x12, 5326}, {0x14, 34}}));
    EXPECT_EQ(found.number("programs"), 5);
    EXPECT_THAT(found.text("service_1031"), HasSubstr("Arte"));
    EXPECT_THAT(found.text("present_1031"), HasSubstr("Conte d'été"));
    EXPECT_THAT(found.text("schedule_1045"), HasSubstr("Allô, docteurs"));
    EXPECT_THAT(found.text("stream_4_delivery"), HasSubstr("DVB-T"));
    EXPECT_EQ(found.text("local_time"), "FRA UTC+01:00");
    // Its EIT has lost packets and been numbered afresh. libdvbpsi drops 28 sections of it, and one
    // more is of the NIT. Packets 2971 and 2972 are the start of one and the end of another.
    EXPECT_THAT(found.events(), IsEmpty());
    EXPECT_EQ(found.number("sections_cut_short"), 29);
}

TEST(Samples, OtherTrailersAreLeftAlone) {
    BP_NEED_SHARED();
    for (const char* name : {"204-dummy-trailer.ts", "204-isdb-trailer.ts"}) {
        const Findings found = measured(sample(name));
        EXPECT_EQ(found.number("packet_size"), 204);
        EXPECT_EQ(found.number("packets"), 200);
        EXPECT_EQ(found.number("rs_corrected_bytes"), 0);
        EXPECT_EQ(found.text("trailer"), "not DVB parity");
        EXPECT_THAT(found.events(), IsEmpty());
    }
}

TEST(Samples, SparsePcrsFailOnlyTheirOwnCheck) {
    BP_NEED_SHARED();
    const Findings found = measured(sample("captions-608.ts"));
    EXPECT_EQ(found.outcome.status, 1);
    EXPECT_THAT(found.events(),
                ElementsAre("tr101290-2.3 2-50", "tr101290-2.3 52-100", "tr101290-2.3 102-150"));
    EXPECT_EQ(found.number("pcr_interval_max_ms"), 2002);
}

TEST(Samples, OnlyStreamsWithNothingToPlayAreOpenedAsPackets) {
    BP_NEED_SHARED();
    const auto reader = [](const std::string& name) -> std::string {
        return Findings({"info", sample(name)}).json["reader"];
    };
    EXPECT_EQ(reader("dvb-si-only.ts"), "ts");
    EXPECT_EQ(reader("teletext-fr.ts"), "ts");
    EXPECT_EQ(reader("204-isdb-trailer.ts"), "ts");
    EXPECT_EQ(reader("captions-608.ts"), "ffmpeg");
    EXPECT_EQ(reader("../sdi/2038-vpid-afd-cdp.ts"), "st2038");
}

TEST(StreamMeter, FfmpegsStreamsAreCleanAndAgreeWithFfprobe) {
    const Scratch scratch;
    Arguments arguments{"-f", "lavfi", "-i", "testsrc2=s=96x64:r=30000/1001:d=6",
                        "-f", "lavfi", "-i", "sine=d=5.2"};
    const std::map<std::string, std::string> options{
        {"variable", "-bf 2"},
        {"constant", "-muxrate 1234567"},
        {"192", "-c:a ac3 -mpegts_m2ts_mode 1"},
        {"sound", "-vn -c:a ac3 -pes_payload_size 0 -mpegts_flags system_b"},
        {"two", "-map 0 -map 1 -map 0 -program title=One:st=0:st=1 -program title=Два:st=2"},
        {"two-constant", "-map 0 -map 1 -map 0 -program st=0:st=1 -program st=2 -muxrate 3000000"}};
    for (const auto& [name, text] : options) {
        std::ranges::copy(base::split(text + " -f mpegts", ' '), std::back_inserter(arguments));
        arguments.push_back(scratch / name);
    }
    ffmpeg(arguments);
    for (const auto& [name, text] : options) {
        const Findings found = measured(scratch / name);
        EXPECT_THAT(found.events(), IsEmpty()) << name;
        EXPECT_THAT(found.outcome.err, Not(HasSubstr("warning"))) << name;
        EXPECT_EQ(found.number("packet_size"), name == "192" ? 192 : 188);
        EXPECT_EQ(found.text("checks_not_run"),
                  name.ends_with("constant") ? "none" : "2.4: the rate is not constant")
            << name;
    }
    EXPECT_NEAR(measured(scratch / "constant").number("bitrate_bps"), 1'234'567, 2);
    EXPECT_THAT(measured(scratch / "constant", {"--frames", "33:77"}).events(), IsEmpty());
    EXPECT_EQ(Findings({"info", scratch / "sound"}).json["reader"], "ffmpeg");

    const Findings found = measured(scratch / "two");
    const auto theirs = nlohmann::json::parse(
        ffprobe({"-show_programs", "-of", "json", scratch / "two"}))["programs"];
    ASSERT_EQ(found.number("programs"), 2);
    for (std::size_t index = 0; index < 2; ++index) {
        const nlohmann::json& ours = found.json["values"]["program_list"][index];
        EXPECT_EQ(ours["pmt_pid"], theirs[index]["pmt_pid"]);
        EXPECT_EQ(ours["pcr_pid"], theirs[index]["pcr_pid"]);
        EXPECT_THAT(found.text("service_" + ours["number"].dump()),
                    HasSubstr(theirs[index]["tags"]["service_name"].get<std::string>()));
    }
}

TEST(StreamMeter, EventsAreAtTheirFramesInAnyRange) {
    const Scratch scratch;
    Slots slots = programme();
    *slots[2002].pcr += 20;
    Packets188 packets = packets_of(slots);
    packets[6004] = Slot{}.bytes(0);
    write_file(scratch / "a.ts", joined(packets));
    const Findings all = measured(scratch / "a.ts");
    EXPECT_THAT(all.events(), ElementsAre("tr101290-2.4 50-50", "tr101290-1.4 150-150"));
    EXPECT_EQ(all.text("verdict"), "fail");
    EXPECT_EQ(all.number("continuity_errors"), 1);
    EXPECT_THAT(measured(scratch / "a.ts", {"--frames", "140:160"}).events(),
                ElementsAre("tr101290-1.4 150-150"));
    EXPECT_EQ(measured(scratch / "a.ts", {"--frames", "51:52"}).text("verdict"), "pass");
}

TEST(StreamMeter, WarnsOfSoundThatStopsEarly) {
    const Scratch scratch;
    const auto messages = [&](int last) {
        Slots slots = programme();
        change(slots, audio_pid, last, 8000, blank);
        write_file(scratch / "a.ts", joined(packets_of(slots)));
        return measured(scratch / "a.ts").outcome.err;
    };
    EXPECT_THAT(messages(5000),
                HasSubstr("PID 0x0101 (MPEG-1 audio) stops after 5.0 s, 3.0 s before the end"));
    EXPECT_EQ(messages(6500), "");
    // That fails check 1.6.
    EXPECT_THAT(messages(2000), Not(HasSubstr("stops")));
}

TEST(StreamMeter, NamesOnlyItsOwnChecksAndGraphsInAFittingUnit) {
    const Scratch scratch;
    for (const int speed : {1, 10}) {
        Slots slots = programme(1000, 0);
        for (Slot& slot : slots) {
            slot.pcr = slot.pcr ? std::optional(*slot.pcr / speed) : std::nullopt;
        }
        write_file(scratch / "a.ts", joined(packets_of(slots)));
        Trial trial;
        const graph::Recipe recipe{
            .input = {.path = scratch / "a.ts", .reader = Spec::parse("ts")}};
        const graph::Report report = measure(
            trial.engine, build(graph::Builder(trial.engine), recipe).output(), {}, {"ts", {}}, {});
        EXPECT_EQ(report.checks.at(8).title, "2.3 PCR gaps and jumps");
        EXPECT_EQ(report.checks.back().title, "2.6 CAT");
        const host::Trace& rate = report.traces.at(0);
        EXPECT_EQ(rate.graph.unit, speed == 1 ? "kbit/s" : "Mbit/s");
        EXPECT_FLOAT_EQ(rate.during({1, 2}).high, speed == 1 ? 1504 : 15.04F);
    }
}

TEST(StreamSource, FramesHoldEveryByteOnce) {
    const Scratch scratch;
    Packets188 packets = packets_of(programme(1000));
    packets[510] += std::string(77'777, 'x');
    const std::string bytes = "junk" + joined(packets) + "G";
    write_file(scratch / "a.ts", bytes);
    const Chain chain = Chain::open(scratch / "a.ts", "ts:rate=29.97");
    EXPECT_EQ(chain.stream().rate, Rational(30000, 1001));
    std::string all;
    for (std::int64_t number = 0; number < chain.stream().frames; ++number) {
        const Frame frame = chain.frame(number);
        all.append(bytes_in(frame).begin(), bytes_in(frame).end());
    }
    EXPECT_TRUE(all == bytes);
    EXPECT_THAT(chain.notices(), HasSubstr("bytes outside whole packets: 77782"));
    EXPECT_THAT(failure_of([&] { Chain::open(scratch / "a.ts", "ts:rate=0.5"); }),
                HasSubstr("from 1 to 120"));
    for (const std::string& other : {std::string(), std::string(9000, 'G')}) {
        write_file(scratch / "b.ts", other);
        EXPECT_EQ(backporch({"info", "--from", "ts", scratch / "b.ts"}).status, 2);
    }
}

TEST(StreamScopes, ShowTheTablesAtAnyFrameAndThePacketThatIsChosen) {
    const Scratch scratch;
    Slots slots = programme();
    const auto named = [](const std::string& name, int version) {
        return table_slot(
            0x11, section(0x42, 1,
                          field(1, 3) + field(0x0001FC, 3) + field(0x80, 1) +
                              counted(descriptor(0x48, "\x01" + counted("") + counted(name))),
                          version));
    };
    slots[3015] = named("Before", 0);
    slots[5015] = named("After", 1);
    *slots[2002].pcr += 27;
    write_file(scratch / "a.ts", joined(packets_of(slots)));
    const Chain chain = Chain::open(scratch / "a.ts", "ts");

    const Chain scope = chain.scope("ts:packet=2");
    EXPECT_THAT(words_of(scope.frame(199)), HasSubstr("After"));
    EXPECT_THAT(words_of(scope.frame(110)), HasSubstr("Before"));
    const Frame first = scope.frame(0);
    EXPECT_THAT(words_of(first), AllOf(HasSubstr("Before"), HasSubstr("PCR|1288567 "),
                                       HasSubstr("MPEG-1 audio|5.0%| 75.2 kbit/s"),
                                       HasSubstr("2.4 PCR accuracy|1 error")));
    const std::vector<MapCell> cells = Tables::of(first).map_cells;
    EXPECT_EQ(cells.at(2).colour, cells.at(9).colour);
    EXPECT_NE(cells.at(9).colour, cells.at(10).colour);

    const auto caption = [&](const std::string& spec) {
        return std::string(Plot::of(chain.scope(spec).frame(50)).axes.caption.view());
    };
    EXPECT_THAT(caption("ts-pcr"), HasSubstr("20.0 to 20.0 ms"));
    EXPECT_THAT(caption("ts-pcr:plot=accuracy"), HasSubstr("0 to 1000 ns"));
    EXPECT_THAT(caption("ts-pcr:pid=5"), HasSubstr("none"));
    const std::vector<PlotMark> marks = Plot::of(chain.scope("ts-rates").frame(50)).marks;
    EXPECT_TRUE(std::ranges::any_of(
        marks, [](const PlotMark& mark) { return std::abs(mark.y0 - 1.504) < 1e-9; }));
}

} // namespace
} // namespace bp::test
