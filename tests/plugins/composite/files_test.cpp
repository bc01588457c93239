// Signals from other programs, and files that are wrong.
#include "signals.hpp"

#include <random>

namespace bp::test {
namespace {

using Json = nlohmann::json;
using Codes = std::vector<std::int16_t>;

std::string write_codes(const std::string& path, const Codes& codes) {
    write_file(path, bytes_of_array(codes));
    return path;
}

Outcome render_bars(const std::string& system, const std::string& path, const Arguments& more = {},
                    int frames = 4) {
    const std::string standard =
        norm_of(system.substr(0, system.find(','))).lines == 625 ? "625" : "525";
    Arguments arguments{"render",
                        "--from",
                        "bars:type=100/0/75/0,standard=" + standard +
                            ",frames=" + std::to_string(frames),
                        "-f",
                        "composite-encode:system=" + system,
                        "-o",
                        path};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return backporch(arguments);
}

CompositeFormat format_of(const Chain& chain) {
    return chain.stream().format<CompositeFormat>().value();
}

struct Peer {
    const char* name;
    const char* system;
    Arguments options;
    friend std::ostream& operator<<(std::ostream& out, const Peer& peer) {
        return out << peer.name;
    }
};

class Hacktv : public testing::TestWithParam<Peer> {};
INSTANTIATE_TEST_SUITE_P(Cvbs, Hacktv,
                         testing::Values(Peer{"pal", "pal", {"-m", "pal", "-s", "16000000"}},
                                         Peer{"pal4fsc",
                                              "pal",
                                              {"-m", "pal", "--pixelrate", "16000000", "-s",
                                               "17734475"}},
                                         Peer{"secam", "secam", {"-m", "secam", "-s", "17734375"}},
                                         Peer{"ntsc", "ntsc", {"-m", "ntsc", "-s", "14318182"}},
                                         Peer{"palm", "pal-m", {"-m", "525pal", "-s", "13500000"}}),
                         [](const auto& each) { return each.param.name; });

TEST_P(Hacktv, DecodesToItsBarsFromAnyStartAndLevel) {
    const Scratch scratch;
    const Norm& norm = norm_of(GetParam().system);
    ffmpeg({"-f", "lavfi", "-i",
            norm.lines == 625 ? "pal75bars=s=720x576:r=25" : "pal75bars=s=720x480:r=30000/1001",
            "-frames:v", "6", "-c:v", "rawvideo", "-pix_fmt", "yuv444p", scratch / "bars.nut"});
    Arguments command{"hacktv", "-t", "int16", "-o", "file:" + (scratch / "whole.cvbs")};
    command.insert(command.end(), GetParam().options.begin(), GetParam().options.end());
    command.push_back("ffmpeg:" + (scratch / "bars.nut"));
    ASSERT_EQ(run(command).status, 0);
    Codes codes = codes_in(read_file(scratch / "whole.cvbs"));
    codes.erase(codes.begin(), codes.begin() + 234'567);
    std::ranges::for_each(codes,
                          [](std::int16_t& code) { code = static_cast<std::int16_t>(code * 0.8); });
    for (const std::string& path :
         {scratch / "whole.cvbs", write_codes(scratch / "late.cvbs", codes)}) {
        const Chain signal = Chain::open(path);
        EXPECT_EQ(format_of(signal).system.view(), norm.name);
        const Chain decoded =
            signal.then(norm.is("pal-m") ? "composite-decode:setup=off" : "composite-decode");
        for (int frame = 0; frame < 2; ++frame) {
            std::cout << bar_error(decoded, frame) << " codes\n";
            EXPECT_LT(bar_error(decoded, frame), norm.is("secam") ? 6 : 1.5) << path;
            EXPECT_FALSE(decoded.frame(frame).damage());
        }
    }
}

TEST(Cvbs, FindsEverySystemAndItsColourFrameAgain) {
    const Scratch scratch;
    for (const Norm& norm : norms) {
        const std::string path = scratch / (std::string(norm.name) + ".cvbs");
        ASSERT_EQ(render_bars(norm.name, path, {"--frames", "1:3"}).status, 0);
        EXPECT_EQ(std::filesystem::file_size(path), 4 * norm.frame_samples);
        const Chain signal = Chain::open(path);
        EXPECT_EQ(format_of(signal).system.view(), norm.is("ntsc-j") ? "ntsc" : norm.name);
        EXPECT_EQ(format_of(signal).first_in_sequence, norm.is("ntsc-4.43") ? 0 : 1) << norm;
        EXPECT_EQ(samples_of(signal.frame(0)) + samples_of(signal.frame(1)), read_file(path))
            << norm;
    }
}

/// FFmpeg oversamples it, so that straight lines between the samples are exact enough.
TEST(Cvbs, FollowsAnyRateWithDriftingSpeed) {
    const Scratch scratch;
    ASSERT_EQ(render_bars("pal", scratch / "even.cvbs", {}, 7).status, 0);
    const Codes fine = codes_in(ffmpeg({"-f", "s16le", "-ar", "10000", "-i", scratch / "even.cvbs",
                                        "-af", "aresample=80000", "-f", "s16le", "-"}));
    for (const double mhz : {12.5, 28.636, 40.0}) {
        Codes codes;
        for (double place = 1'000'000; place + 2 < static_cast<double>(fine.size());) {
            const auto at = static_cast<std::size_t>(place);
            codes.push_back(static_cast<std::int16_t>(
                std::lerp(fine[at], fine[at + 1], place - std::floor(place)) + 2000));
            place += 8 * 17.734475 / mhz * (1 + (0.001 * std::sin(place / 3e6)));
        }
        const Chain decoded =
            Chain::open(write_codes(scratch / (std::to_string(mhz) + ".cvbs"), codes))
                .then("composite-decode");
        ASSERT_EQ(decoded.stream().frames, 6) << mhz;
        for (int frame = 0; frame < 6; ++frame) {
            EXPECT_LT(bar_error(decoded, frame), 1) << mhz << ' ' << frame;
            EXPECT_NEAR(code_at(decoded.frame(frame), 0, 2 + 630, 560), 64, 30)
                << mhz << ' ' << frame;
        }
    }
}

TEST(Cvbs, NoiseAndSilenceAreRefusedOrMarked) {
    const Scratch scratch;
    std::mt19937 random(625);
    Codes noise(1'500'000);
    std::ranges::generate(noise, [&] { return static_cast<std::int16_t>(random() >> 18); });
    for (const std::string& path : {write_codes(scratch / "noise.cvbs", noise),
                                    write_codes(scratch / "silence.cvbs", Codes(noise.size()))}) {
        const Outcome refused = backporch({"info", path});
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, AllOf(HasSubstr(path), HasSubstr("sync")));
        const Outcome marked = backporch({"render", path, "--from", "cvbs:system=pal", "-f",
                                          "composite-decode", "--to", "null"});
        EXPECT_EQ(marked.status, 1);
        EXPECT_THAT(marked.err, HasSubstr("no sync"));
    }
}

TEST(Cvbs, AGapACutAndALossAreReported) {
    const Scratch scratch;
    ASSERT_EQ(render_bars("pal", scratch / "whole.cvbs", {}, 8).status, 0);
    const Codes whole = codes_in(read_file(scratch / "whole.cvbs"));
    constexpr int frame = 709'379;

    Codes gap = whole;
    std::fill_n(gap.begin() + (2 * frame), frame, 0);
    EXPECT_THAT(Findings({"measure", write_codes(scratch / "gap.cvbs", gap), "-m", "composite"})
                    .events("sync"),
                ElementsAre("sync 2-2"));

    const Outcome cut = backporch(
        {"render",
         write_codes(scratch / "cut.cvbs", Codes(whole.begin(), whole.begin() + (5 * frame / 2))),
         "--to", "null"});
    EXPECT_EQ(cut.status, 1);
    EXPECT_THAT(cut.err, HasSubstr("ends 312 lines into a frame"));
    EXPECT_EQ(backporch({"info", write_codes(scratch / "stub.cvbs",
                                             Codes(whole.begin(), whole.begin() + (frame / 2)))})
                  .status,
              2);

    // Wherever samples are lost, a frame is either right or marked.
    for (const int lost : {500, 40'000, 300'000}) {
        Codes codes = whole;
        codes.erase(codes.begin() + (9 * frame / 2) + 100'000,
                    codes.begin() + (9 * frame / 2) + 100'000 + lost);
        const Chain decoded =
            Chain::open(write_codes(scratch / (std::to_string(lost) + ".cvbs"), codes))
                .then("composite-decode");
        int marked = 0;
        for (int number = 0; number < decoded.stream().frames; ++number) {
            marked += decoded.frame(number).damage() ? 1 : 0;
            EXPECT_TRUE(decoded.frame(number).damage() || bar_error(decoded, number) < 1)
                << lost << ' ' << number;
        }
        EXPECT_GE(decoded.stream().frames, 7) << lost;
        EXPECT_THAT(marked, AllOf(testing::Ge(1), testing::Le(2))) << lost;
    }
}

TEST(Cvbs, NamesAWrongPolarityOrByteOrder) {
    const Scratch scratch;
    ASSERT_EQ(render_bars("ntsc", scratch / "right.cvbs", {}, 2).status, 0);
    const auto changed = [&](const std::string& name, const auto& change) {
        Codes codes = codes_in(read_file(scratch / "right.cvbs"));
        std::ranges::for_each(
            codes, [&](std::int16_t& code) { code = static_cast<std::int16_t>(change(code)); });
        return write_codes(scratch / name, codes);
    };
    const std::string inverted = changed("inverted.cvbs", [](int code) { return -code; });
    EXPECT_THAT(backporch({"info", inverted}).err, HasSubstr("inverted=on"));
    EXPECT_LT(bar_error(Chain::open(inverted, "cvbs:inverted=on").then("composite-decode")), 0.7);
    const std::string swapped =
        changed("swapped.cvbs", [](int code) { return (code << 8) | ((code >> 8) & 255); });
    EXPECT_THAT(backporch({"info", swapped}).err, HasSubstr("big-endian"));
    EXPECT_EQ(
        backporch({"info", changed("8-bit.cvbs", [](int code) { return code & ~255; })}).status, 0);
}

TEST(Cvbs, BurstsThatStopDoNotChangeTheSaturation) {
    const Scratch scratch;
    ASSERT_EQ(render_bars("pal", scratch / "whole.cvbs", {}, 1).status, 0);
    Codes codes = codes_in(read_file(scratch / "whole.cvbs"));
    for (int line = 200; line < 625; ++line) {
        std::fill_n(codes.begin() + (line * 1135) + 92, 60, 0);
    }
    const Chain decoded =
        Chain::open(write_codes(scratch / "part.cvbs", codes)).then("composite-decode");
    EXPECT_NEAR(codes_at(decoded, 0, 135, 100, 50, 2)[1], 44, 0.5);
    EXPECT_NEAR(codes_at(decoded, 0, 135, 101, 50, 2)[1], 128, 0.01);
    EXPECT_THAT(decoded.notices(), HasSubstr("colour killer"));
}

std::string unpacked(const Scratch& scratch, const std::string& name) {
    const std::filesystem::path sample = shared_folder() / "samples/tbc" / name;
    for (const std::string suffix : {".tbc", "_chroma.tbc"}) {
        if (const std::string packed = sample.string() + suffix + ".xz";
            std::filesystem::exists(packed)) {
            write_file(scratch / (sample.filename().string() + suffix),
                       run({"xz", "-dc", packed}).out);
        }
    }
    std::string path = scratch / (sample.filename().string() + ".tbc");
    write_file(path + ".json", read_file(sample.string() + ".tbc.json"));
    return path;
}

TEST(Tbc, GivesTheBarsOfLdChromaEncoder) {
    BP_NEED_SHARED();
    const Scratch scratch;
    for (const std::string name :
         {"pal-bars-linelocked", "pal-bars-sclocked", "ntsc-bars-nosetup", "ntsc-bars-setup"}) {
        const Chain signal = Chain::open(unpacked(scratch, "generated/" + name));
        ASSERT_EQ(signal.stream().frames, 2);
        for (const std::string method : {"notch", "2d", "3d"}) {
            EXPECT_LT(bar_error(signal.then("composite-decode:method=" + method), 1,
                                name.starts_with("pal") ? 8 : 7),
                      1)
                << name;
        }
    }
}

TEST(Tbc, OpensRealCapturesWithTheirHuesInOrder) {
    BP_NEED_SHARED();
    const Scratch scratch;
    const std::map<std::string, std::vector<int>> yellow_to_red{
        {"pal_composite", {60, 230, 340, 450, 660}},
        {"pal_svideo", {154, 257, 360, 463, 566}},
        {"ntsc_svideo", {154, 257, 360, 463, 566}},
        {"ntsc_composite", {}},
        {"ntsc_composite_ld", {}}};
    constexpr std::array degrees{170.8, 288.6, 231.6, 51.6, 108.6};
    for (const auto& [name, columns] : yellow_to_red) {
        const Chain signal = Chain::open(unpacked(scratch, "captured/" + name));
        EXPECT_EQ(format_of(signal).runs, name.ends_with("svideo") ? 2 : 1);
        EXPECT_TRUE(name.starts_with(format_of(signal).system.view()));
        const Chain decoded = signal.then("composite-decode");
        EXPECT_EQ(decoded.frame(0).damage(), std::nullopt) << name;
        for (std::size_t bar = 0; bar < columns.size(); ++bar) {
            const Triple codes = codes_at(decoded, 0, columns[bar]);
            double scatter = 0;
            for (int row = 100; row < 200; ++row) {
                const Triple own = codes_at(decoded, 0, columns[bar], row, 1);
                scatter += std::pow(degrees_of(std::complex(own[1] - 128, own[2] - 128) /
                                               std::complex(codes[1] - 128, codes[2] - 128)),
                                    2);
            }
            EXPECT_LT(std::sqrt(scatter / 100), 3.5) << name << bar;
            EXPECT_NEAR(
                std::remainder(degrees_of({codes[1] - 128, codes[2] - 128}) - degrees.at(bar), 360),
                0, 10)
                << name << bar;
        }
    }
}

TEST(Tbc, WritesTheLayoutThatLdDecodeReads) {
    const Scratch scratch;
    ASSERT_EQ(render_bars("ntsc", scratch / "n.tbc", {}, 2).status, 0);
    const Json json = Json::parse(read_file(scratch / "n.tbc.json"));
    const Json expected{{"system", "NTSC"},      {"fieldWidth", 910},
                        {"fieldHeight", 263},    {"black16bIre", 18048},
                        {"white16bIre", 51200},  {"colourBurstStart", 74},
                        {"colourBurstEnd", 110}, {"activeVideoStart", 134},
                        {"activeVideoEnd", 894}, {"numberOfSequentialFields", 4}};
    for (const auto& [key, value] : expected.items()) {
        EXPECT_EQ(json["videoParameters"][key], value) << key;
    }
    const auto codes = array_from<std::uint16_t>(read_file(scratch / "n.tbc"));
    ASSERT_EQ(codes.size(), 4 * 910 * 263);
    for (int field = 0; field < 4; ++field) {
        EXPECT_EQ(json["fields"][field]["fieldPhaseID"], field + 1);
        EXPECT_EQ(json["fields"][field]["isFirstField"], field % 2 == 0);
        // ld-chroma-decoder takes the burst of even rows to be sin(90 x column + 57) in fields 1
        // and 4.
        const std::uint16_t* row = &codes[((field * 263) + 50) * 910];
        EXPECT_EQ(row[30], 1024);
        for (int column = 88; column < 92; ++column) {
            const double burst = 20 * 358.4 * std::sin(((90 * column) + 57) * pi / 180);
            EXPECT_NEAR(row[column], 15360 + (field % 3 == 0 ? burst : -burst), 10) << field;
        }
    }
}

TEST(Tbc, ReadsBackEachFormThatItWrites) {
    const Scratch scratch;
    int number = 0;
    for (const auto& [system, sink] :
         std::vector<std::pair<std::string, std::string>>{{"pal", "tbc"},
                                                          {"pal", "tbc:lock=subcarrier"},
                                                          {"pal,yc=on", "tbc"},
                                                          {"ntsc,yc=on", "tbc"},
                                                          {"ntsc-j", "tbc"},
                                                          {"pal-m", "tbc"},
                                                          {"secam", "tbc"},
                                                          {"palplus", "tbc"}}) {
        const std::string path = scratch / (std::to_string(++number) + ".tbc");
        ASSERT_EQ(render_bars(system, path, {"--to", sink}, 2).status, 0) << system;
        const Chain signal = Chain::open(path);
        EXPECT_EQ(format_of(signal).runs, system.ends_with("on") ? 2 : 1);
        EXPECT_EQ(format_of(signal).first_in_sequence, 0) << system;
        EXPECT_LT(bar_error(signal.then("composite-decode"), 1), 0.7) << system;
    }
    for (const char* part : {"3_chroma.tbc", "3.tbc.json"}) {
        EXPECT_EQ(backporch({"render", scratch / "3.tbc", "--to", "cvbs", "-o", scratch / part,
                             "--force"})
                      .status,
                  2);
    }
    ASSERT_EQ(render_bars("pal", scratch / "3.tbc", {"--force"}, 2).status, 0);
    EXPECT_EQ(format_of(Chain::open(scratch / "3.tbc")).runs, 1)
        << "an older chroma file lies beside it";
    EXPECT_THAT(render_bars("ntsc,sch=90", scratch / "turned.tbc").err,
                HasSubstr("--ntsc-phase-comp"));
    EXPECT_THAT(render_bars("ntsc", scratch / "upright.tbc").err,
                Not(HasSubstr("--ntsc-phase-comp")));
    EXPECT_THAT(render_bars("pal-n", scratch / "n.tbc").err, HasSubstr("write a .cvbs"));
}

TEST(Tbc, NamesWhatIsWrongWithItsJson) {
    const Scratch scratch;
    const std::string path = scratch / "a.tbc";
    ASSERT_EQ(render_bars("pal", path, {}, 2).status, 0);
    const std::string text = read_file(path + ".json");
    const auto with = [&](const char* pointer, const Json& value) {
        Json json = Json::parse(text);
        json[Json::json_pointer(pointer)] = value;
        return json.dump();
    };
    for (const auto& [wrong, cause] : std::vector<std::pair<std::string, std::string>>{
             {text.substr(0, 90), "parse error"},
             {"[]", "an object is expected"},
             {std::string(100'000, '['), "nested deeper"},
             {with("/videoParameters/system", "MAC"), "'system' is 'MAC'"},
             {with("/videoParameters/system", "NTSC"), "has 263 rows"},
             {with("/videoParameters/fieldWidth", 0), "'fieldWidth' is 0"},
             {with("/videoParameters/white16bIre", 5), "no levels"},
             {with("/videoParameters/numberOfSequentialFields", 9), "'fields' lists 4"},
             {with("/fields/2/isFirstField", "yes"),
              "field 3: 'isFirstField' is not true or false"}}) {
        write_file(path + ".json", wrong);
        const Outcome outcome = backporch({"info", path});
        EXPECT_EQ(outcome.status, 2) << cause;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr("a.tbc.json"), HasSubstr(cause)));
    }
    const auto decode = [&] {
        return backporch({"render", path, "-f", "composite-decode", "--to", "null"});
    };
    write_file(path + ".json", with("/videoParameters/fieldWidth", 1000));
    EXPECT_EQ(decode().status, 1);
    write_file(path + ".json", with("/fields/3/pad", true));
    EXPECT_THAT(decode().err, HasSubstr("padding"));
    write_file(path + ".json", "\xEF\xBB\xBF\r\n" + text);
    EXPECT_EQ(decode().status, 0);
    std::filesystem::resize_file(path, 710'510 * 3);
    EXPECT_THAT(decode().err, HasSubstr("lists 4 fields of 1135x313, but it holds 3"));
    std::filesystem::remove(path + ".json");
    EXPECT_THAT(decode().err, HasSubstr("a.tbc.json must lie beside it"));
}

TEST(Tbc, MarksFieldsThatItsJsonPairsWrongly) {
    const Scratch scratch;
    for (const std::string system : {"ntsc", "pal"}) {
        const std::string path = scratch / (system + ".tbc");
        ASSERT_EQ(render_bars(system, path, {}, 2).status, 0);
        Json json = Json::parse(read_file(path + ".json"));
        for (Json& field : json["fields"]) {
            field["isFirstField"] = !field["isFirstField"].get<bool>();
        }
        write_file(path + ".json", json.dump());
        EXPECT_TRUE(Chain::open(path).then("composite-decode").frame(0).damage()) << system;
    }
}

TEST(Meter, ReadsWhatWasSent) {
    const auto measured = [](const std::string& standard, const std::string& encoder,
                             const std::string& faults) {
        return Findings({"measure", "--from", "bars:frames=4,standard=" + standard, "-f",
                         "composite-encode:" + encoder, "-f", "channel:" + faults, "-m",
                         "composite"});
    };
    const Findings pal = measured("625", "sch=-35", "gain-db=-2,chroma-gain=90,snr-db=45");
    EXPECT_EQ(pal.text("system"), "pal");
    EXPECT_THAT(pal.events(), IsEmpty());
    for (const auto& [key, value, slack] :
         std::vector<std::tuple<std::string, double, double>>{{"sync_mv", 238.3, 0.5},
                                                              {"burst_mv", 214.5, 0.7},
                                                              {"sync_width_us", 4.7, 0.005},
                                                              {"sync_fall_ns", 200, 10},
                                                              {"burst_start_us", 5.64, 0.02},
                                                              {"burst_cycles", 10, 0.1},
                                                              {"sch_deg", -35, 0.7},
                                                              {"first_colour_field", 1, 0}}) {
        EXPECT_NEAR(pal.number(key), value, slack) << key;
    }
    const Findings ntsc = measured("525", "sch=20", "jitter-ns=40,hum-mv=60");
    EXPECT_NEAR(ntsc.number("jitter_ns"), 40, 6);
    EXPECT_NEAR(ntsc.number("blanking_swing_mv"), 60, 2);
    EXPECT_NEAR(ntsc.number("sch_deg"), 20, 2);
    const Findings secam = measured("625", "system=secam-v", "snr-db=50");
    EXPECT_EQ(secam.text("system"), "secam-v");
    EXPECT_NEAR(secam.number("dr_rest_khz"), 4406.25, 1);
    EXPECT_NEAR(secam.number("db_rest_mv"), 166.7, 1.7);
    EXPECT_THAT(measured("625", "sch=0", "chroma-gain=0").events(), ElementsAre("no-colour 0-3"));
}

} // namespace
} // namespace bp::test
