// Ten minutes of libFuzzer for each of our parsers. An input that fails is left in build/tests.
#include "duration.hpp"
#include "project/file_format.hpp"
#include "support/edits.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <random>
#include <regex>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

/// The text fuzzer serves several parsers.
void fuzz(const std::string& name, const Scratch& seeds, const std::string& parser = "") {
    const int seconds = seconds_or(600);
    const fs::path folder = build_folder() / "tests";
    const Outcome outcome =
        run({"env", "BACKPORCH_PARSER=" + parser, folder / (name + "_fuzzer"),
             "-max_total_time=" + std::to_string(seconds), "-seed=1620", "-timeout=60",
             parser.empty() ? "-max_len=2000" : "-max_len=12000", "-print_final_stats=1",
             "-artifact_prefix=" + (folder / (parser.empty() ? name : parser)).string() + '-',
             seeds.path()});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_GE(outcome.seconds, seconds);
    // From the last line of progress, which gives the coverage.
    std::cout << outcome.err.substr(outcome.err.rfind('\n', outcome.err.rfind(" cov: ")) + 1);
}

void fuzz_text(const std::string& parser, const Arguments& texts) {
    const Scratch seeds;
    for (std::size_t index = 0; index < texts.size(); ++index) {
        write_file(seeds / std::to_string(index), texts[index]);
    }
    fuzz("text", seeds, parser);
}

Arguments assets_in(const std::string& folder) {
    Arguments texts;
    for (const auto& entry : fs::directory_iterator(source_folder() / "assets" / folder)) {
        texts.push_back(read_file(entry.path()));
    }
    return texts;
}

/// Some small edits, as the program writes them.
Arguments edits_as(const std::string& extension) {
    const Scratch scratch;
    Arguments texts;
    for (const int edits : {1, 3, 8, 20}) {
        write_file(scratch / "whole.bproj", text_of(random_project(edits, edits), scratch.path()));
        const std::string path = scratch / ("a." + extension);
        if (backporch({"render", scratch / "whole.bproj", "--force", "-o", path}).status == 0) {
            // Indents are no use to a fuzzer.
            texts.push_back(std::regex_replace(read_file(path), std::regex("\n +"), ""));
        }
    }
    EXPECT_THAT(texts, Not(IsEmpty()));
    return texts;
}

TEST(TextFuzzer, Projects) {
    Arguments texts = edits_as("bproj");
    texts.push_back(read_file(source_folder() / "tests/engine/project/version-1.bproj"));
    fuzz_text("project", texts);
}

TEST(TextFuzzer, Edl) {
    Arguments texts = edits_as("edl");
    texts.emplace_back("TITLE: a\nFCM: DROP FRAME\n"
                       "001 A B C 01:00:00;00 01:00:01;00 00:00:00;00 00:00:01;00\n"
                       "M2 A -050.0 01:00:00;00\n* FROM CLIP NAME: a.mov\n"
                       "002 A V C 01:00:01;00 01:00:01;00 00:00:01;00 00:00:01;00\n"
                       "002 BL V W001 010 00:00:00;00 00:00:01;00 00:00:01;00 00:00:02;00\n"
                       "AUD 3 4\n* LOC: 00:00:00;05 RED a note\n");
    fuzz_text("edl", texts);
}

TEST(TextFuzzer, Otio) {
    fuzz_text("otio", edits_as("otio"));
}

TEST(TextFuzzer, SpecsKeyframesAndOtherValues) {
    fuzz_text("spec", {R"(convert:to=576i25, text="a,""b")", "-1@0:ease~1e3@49:hold~0.5@60",
                       "2/1/3+4/-", "7-15, 20 320+321", "30000/1001", "29.97", "a/shot.%04d.png"});
}

TEST(TextFuzzer, Timecodes) {
    fuzz_text("timecode", {"10:00:01:05", "23:59:59;28", "+20.", "-5", "2..", "5:10",
                           "10:00:00:05:10:00:01:00"});
}

TEST(TextFuzzer, Y4mHeaders) {
    const Scratch scratch;
    backporch({"render", "--from", "bars:standard=625,frames=1", "-o", scratch / "a.y4m"});
    const std::string file = read_file(scratch / "a.y4m");
    fuzz_text("y4m", {file.substr(file.find(' ') + 1, file.find('\n')),
                      "W16 H8 F30000:1001 Im A10:11 C420mpeg2 XYSCSS=420MPEG2 XCOLORRANGE=FULL"});
}

TEST(TextFuzzer, QcProfiles) {
    fuzz_text("profile", assets_in("qc"));
}

TEST(TextFuzzer, LimitsOfTestLines) {
    fuzz_text("limits", assets_in("its"));
}

TEST(TextFuzzer, Presets) {
    fuzz_text("preset", assets_in("chains"));
}

TEST(TextFuzzer, Lessons) {
    fuzz_text("lesson", assets_in("lessons"));
}

TEST(TextFuzzer, WindowSettings) {
    fuzz_text("settings", {R"({"version":1,"workspace":"qc","ui_scale":1.5,"tracks_share":0.3,
        "recent_files":["a"],"language":"ru","layouts":{"edit":{"row":[{"tile":"viewer","point":1,
        "against":0,"overlay":"a","safe_areas":true},{"share":2,"column":[{"tile":"scope",
        "scope":"waveform:mode=rgb"}]}]}}})"});
}

TEST(Fuzzer, Dv100RunsClean) {
    const Scratch scratch;
    // One seed for each system's stream, and one for a lone segment.
    std::mt19937 random(1620);
    for (char kind = 0; kind < 10; ++kind) {
        std::string seed(420, kind);
        std::generate(seed.begin() + 1, seed.end(), std::ref(random));
        write_file(scratch / std::to_string(kind), seed);
    }
    fuzz("dv100", scratch);
}

TEST(Fuzzer, CompositeReadersRunClean) {
    const Scratch scratch;
    std::mt19937 random(470);
    for (char system = 0; system < 9; ++system) {
        std::string seed(16, system);
        std::generate(seed.begin() + 1, seed.end(), std::ref(random));
        write_file(scratch / std::to_string(system), seed);
    }
    fuzz("composite", scratch);
}

/// Apart from the signals, each of which takes as long as thousands of these.
TEST(Fuzzer, TheJsonOfTbcRunsClean) {
    const Scratch scratch;
    const Scratch other;
    backporch({"render", "--from", "bars:standard=625,frames=1", "-f", "composite-encode", "-o",
               other / "a.tbc"});
    write_file(scratch / "json", read_file(other / "a.tbc.json"));
    fuzz("composite", scratch);
}

TEST(Fuzzer, SubtitlesAndPagesRunClean) {
    const Scratch scratch;
    write_file(
        scratch / "srt",
        "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>Über</i> <font color=red>мир</font> ♪\n");
    write_file(scratch / "scc", "Scenarist_SCC V1.0\n\n00:00:00;02\t9425 9425 9470 c1c2\n");
    write_file(
        scratch / "tti",
        "PN,10001\nPS,8000\nRE,4\nCT,2,T\nOL,1,\x1BSab\x1BM мир x\nOL,26,@ABC\nFL,101\nPN,10002\n");
    fuzz("vbi", scratch);
}

TEST(Fuzzer, TeletextAndCaptionsOfStreamsRunClean) {
    using namespace std::string_literals;
    const Scratch scratch;
    const std::string captions = "GA94\x03\x42\xFF\xFC\x94\x20\xFF\x02\x21\xFF"s;
    const std::string row = "\x02\x2C\xE7\xE4" + std::string(42, 'U');
    write_file(scratch / "mpeg2", "\0\0\1\xB2"s + captions);
    write_file(scratch / "h264", "\0\0\1\x06\x04\x11\xB5\0\x31"s + captions + "\x80");
    write_file(scratch / "teletext", "\x47\x41\x01\x10\0\0\1\xBD\x01\x6A\x84\x80\x24"s +
                                         std::string(36, '\xFF') + "\x10" + row + row + row +
                                         "\x47\x01\x01\x11" + row + row + row + row);
    fuzz("carriage", scratch);
}

TEST(Fuzzer, AncillaryDataRunsClean) {
    using namespace std::string_literals;
    const Scratch scratch;
    // From DID on: a packet of AFD on line 9, as both kinds of stream pack its words.
    const std::string afd = "\x90\x60\x54\x22\x44\x80\x20\x08\x02\x00\x80\x20\x08\x01\x92"s;
    write_file(scratch / "captions",
               "\x61\x01\x01\x96\x69\x10\x4F\x43\0\0\x72\xE1\xFC\x80\x80\x74\0\0\0"s);
    write_file(scratch / "teletext",
               "\x43\x02\x01\x51\x15\0\x02\x95\0\0\0\0"s + std::string(45, 'U') + "\x74\0\0\0"s);
    write_file(scratch / "datagram", "\x45\0\0\0\0\0\0\0\0\x11"s + std::string(14, 0) +
                                         "\0\x40\0\0\x80"s + std::string(15, 0) +
                                         "\x01\0\0\0\0\x90\0\0"s + afd);
    write_file(scratch / "transport",
               "\x47\x41\0\x10\0\0\x01\xBD\0\x40\x80\x80\x05\x21\0\x01\0\x01\0\x02\x40\x02"s + afd +
                   std::string(160, '\xFF'));
    fuzz("sdi", scratch);
}

TEST(Fuzzer, RastersRunClean) {
    using namespace std::string_literals;
    const Scratch scratch;
    const std::string flag = "raster\0\0\xFF\x03\xFF\x03"s;
    write_file(scratch / "sd", flag + "\xFF\x02\x01\x01\x03\x02\x29\x02\x8D\x02\x82\x01\0\0"s);
    write_file(scratch / "hd", flag + "\xE7\x02\x01\x01\x18\x02"s + std::string(51, 2));
    fuzz("sdi", scratch);
}

TEST(Fuzzer, TransportStreamsRunClean) {
    using namespace std::string_literals;
    const Scratch scratch;
    // As the fuzzer expands them: a PAT, a PMT, the other tables, and PCRs with null packets.
    const std::string head = "..\0\x01\xC1\0\0"s;
    std::string script = "\0\0\x0C\0"s + head + "\0\x01\xE0\x05\0\x05\x11\x02"s + head +
                         "\xE0\x06\xF0\0\x02\xE0\x06\xF0\0"s;
    for (const auto& [pid, table] :
         {std::pair('\x10', '\x40'), {'\x11', '\x42'}, {'\x12', '\x4E'}, {'\x14', '\x73'}}) {
        script += "\0"s + pid + '\x28' + table + head + std::string(32, '\x0D');
    }
    for (int turn = 0; turn < 70; ++turn) {
        script += "\x29\x06\x40\x03\0"s;
    }
    write_file(scratch / "script", script);
    fuzz("transport", scratch);
}

TEST(Fuzzer, StillsRunClean) {
    const Scratch scratch;
    write_file(scratch / "whole", std::string(500, '\0'));
    fuzz("stills", scratch);
}

TEST(Fuzzer, Mpeg2VideoRunsClean) {
    const Scratch scratch;
    for (const std::string pixels : {"yuv420p", "yuv422p"}) {
        const std::string path = scratch / (pixels + ".m2v");
        ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=32x32", "-frames:v", "4", "-pix_fmt", pixels,
                "-bf", "1", "-q:v", "20", "-flags", "+ildct+ilme", "-maxrate", "1M",
                "-seq_disp_ext", "always", path});
        // The target parts frames at sequence error codes; here one follows each last slice.
        std::string stream = read_file(path);
        const std::string picture("\0\0\1\0", 4);
        for (auto at = stream.rfind(picture); at > stream.find(picture);
             at = stream.rfind(picture, at - 1)) {
            stream.insert(at, "\0\0\1\xB4", 4);
        }
        write_file(path, stream);
    }
    fuzz("mpeg2", scratch);
}

} // namespace
} // namespace bp::test
