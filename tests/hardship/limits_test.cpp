// The limits of docs/limits.md: each is tried just past it, and at it where that is cheap.
#include "base/text.hpp"
#include "mishaps.hpp"
#include "support/screen.hpp"

#include <fmt/core.h>

namespace bp::test {
namespace {

constexpr std::int64_t megabyte = 1 << 20;

/// The text of a file with so many of what is limited.
using Maker = std::function<std::string(std::int64_t)>;

struct Limit {
    const char* name;
    std::int64_t most;
    const char* file;
    /// Run in the file's folder. A @ stands for the text, if there is no file.
    std::string words;
    /// Without one, the file is so many bytes, which are a hole after the first few.
    Maker make;
    const char* refusal;
    bool is_tried_at_most = true;
};

/// A # in the piece is its number, from 1.
std::string repeated(std::string_view piece, std::int64_t count, std::string_view between = "") {
    const std::size_t mark = piece.find('#');
    std::string text;
    for (std::int64_t number = 1; number <= count; ++number) {
        text.append(number > 1 ? between : "").append(piece.substr(0, mark));
        if (mark != std::string_view::npos) {
            text.append(std::to_string(number)).append(piece.substr(mark + 1));
        }
    }
    return text;
}

/// The piece goes between head and tail, as often as is asked less `others`.
Maker of_pieces(const std::string& head, const std::string& piece, const std::string& tail = "",
                int others = 0, const std::string& between = "") {
    return
        [=](std::int64_t count) { return head + repeated(piece, count - others, between) + tail; };
}

Maker of_size(const std::string& head, const std::string& filler = " ") {
    return of_pieces(head, filler, "", static_cast<int>(head.size()));
}

Maker of_number(const std::string& head, const std::string& tail = "") {
    return [=](std::int64_t number) { return head + std::to_string(number) + tail; };
}

Maker of_depth(const std::string& head, const std::string& tail, int outside) {
    return [=](std::int64_t depth) {
        return head + repeated("[", depth - outside) + repeated("]", depth - outside) + tail;
    };
}

std::vector<Limit> limits_of_media() {
    const auto y4m = [](std::int64_t width) {
        return fmt::format("YUV4MPEG2 W{} H2 F25:1 C444\nFRAME\n", width) +
               repeated("@@@@@@", width);
    };
    const auto pgm = [](std::int64_t width) {
        return fmt::format("P5 {} 2 255\n", width) + repeated("\1\2", width);
    };
    const auto au = [](std::int64_t channels) {
        using namespace std::string_literals;
        return ".snd\0\0\0\x18\xFF\xFF\xFF\xFF\0\0\0\3\0\0\xBB\x80\0\0\0"s +
               static_cast<char>(channels) + repeated("@@", 4800 * channels);
    };
    const std::string header = "YUV4MPEG2 W2 H2 F25:1 C444 X";
    return {{"y4m_side", 16'384, "a.y4m", "render a.y4m --to null", y4m, "1 to 16384"},
            {"y4m_header", 4095, "a.y4m", "info a.y4m",
             of_pieces(header, "a", "\nFRAME\n123456789012", static_cast<int>(header.size())),
             "has no end"},
            {"picture_side", 16'384, "a.pgm", "render a.pgm --to null", pgm, "16384"},
            {"picture_area", 8192, "a.pgm", "info a.pgm", of_number("P5 16384 ", " 255\n\1\2"),
             "134 million", false},
            {"channels", 128, "a.au", "render a.au --to null", au, "128"}};
}

std::vector<Limit> limits_of_edits() {
    const std::string project = R"({"format":"backporch-project","version":1,"rate":"25",)";
    const std::string bin = project + R"("bin":[{"id":999999,"name":"a","black":true}],)";
    const std::string clips = bin + R"("tracks":[{"kind":"video","clips":[)";
    const std::string clip = R"({"id":1,"medium":999999,"start":0,"in":0,"length":)";
    const auto many_clips = [=](std::int64_t count) {
        std::string text = clips;
        for (std::int64_t id = 1; id <= count; ++id) {
            text += fmt::format(R"({}{{"id":{},"medium":999999,"start":{},"length":1,"in":0}})",
                                id > 1 ? "," : "", id, id);
        }
        return text + "]}]}";
    };
    const std::string event = "1 A V C 00:00:00:00 00:00:00:01 00:00:00:00 00:00:00:01\n";
    const std::string copy = "info a.bproj";
    const std::string list = "render a.edl --rate 25 -o b.bproj";
    return {
        {"project_size", 128 * megabyte, "a.bproj", copy, {}, "limit of 128 MB", false},
        {"project_depth", 200, "a.bproj", copy,
         of_depth(clips + clip + R"(1}]}],"foreign":{"a":)", "}}", 2), "limit of 200"},
        {"project_values", 4'000'000, "a.bproj", copy,
         of_pieces(project + R"("foreign":{"a":[)", "0", "]}}", 5, ","), "4,000,000 values", false},
        {"otio_size", 128 * megabyte, "a.otio", "info a.otio", {}, "limit of 128 MB", false},
        {"otio_depth", 200, "a.otio", "info a.otio",
         of_depth(R"({"OTIO_SCHEMA":"Timeline.1","metadata":)", "}", 1), "limit of 200", false},
        {"tracks", 256, "a.bproj", copy,
         of_pieces(clips + clip + "1}]}", R"(,{"kind":"video","clips":[]})", "]}", 1),
         "256 tracks"},
        {"clips", 200'000, "a.bproj", copy, many_clips, "200,000 clips", false},
        {"timeline_frames", 100'000'000, "a.bproj", copy, of_number(clips + clip, "}]}]}"),
         "100000000"},
        {"edl_size", 32 * megabyte, "a.edl", list, {}, "limit of 32 MB", false},
        {"edl_lines", 1'000'000, "a.edl", list, of_pieces(event, "\n", "", 1), "1,000,000 lines"},
        {"edl_line", 8192, "a.edl", list, of_pieces(event + "* ", "a", "\n", 2), "8192 bytes"},
        {"edl_events", 100'000, "a.edl", list, of_pieces("", "#" + event.substr(1)),
         "100,000 events", false},
        {"edl_speed", 1250, "a.edl", list, of_number(event + "M2 A ", " 00:00:00:00\n"), "5000%"}};
}

std::vector<Limit> limits_of_settings() {
    const std::string bars = " --from bars:standard=625,frames=1 ";
    const std::string preset = "info" + bars + "--preset ./a.chain";
    const std::string its = "measure" + bars + "-f its -f composite-encode -m its:";
    return {
        {"preset_size", megabyte, "a.chain", preset, of_size("convert\n#"), "limit of 1 MB"},
        {"steps", 256, "a.chain", preset, of_pieces("", "proc-amp\n"), "256 steps"},
        {"parameters", 256, "a.chain", preset, of_pieces("(a:", "k#=1", ")", 0, ","),
         "256 parameters"},
        {"route_outputs", 128, "", "info" + bars + "-f route:channels=@",
         of_pieces("", "1", "", 0, "/"), "128 outputs"},
        {"profile_size", megabyte, "a.ini", "qc" + bars + "--profile ./a.ini",
         of_size("title = a\n", "\""), "limit of 1 MB"},
        {"its_limits_size", megabyte, "a.ini", its + "limits=./a.ini", of_size("title = a\n"),
         "limit of 1 MB"},
        {"its_reference_size",
         16 * megabyte,
         "a.json",
         its + "reference=a.json",
         {},
         "limit of 16 MB",
         false},
        {"tbc_size", 1024 * megabyte, "a.tbc.json", "info a.tbc", {}, "limit of 1024 MB", false},
        {"tbc_depth", 33, "a.tbc.json", "info a.tbc", of_depth(R"({"a":)", "}", 1),
         "deeper than 32", false},
        {"tbc_values", 1'000'000, "a.tbc.json", "info a.tbc",
         of_pieces(R"({"a":[)", "0", "]}", 0, ","), "1,000,000 values", false}};
}

std::vector<Limit> limits_of_subtitles() {
    const std::string teletext = "info --from bars:standard=625,frames=50 -f teletext:file=";
    const std::string cue = "1\n00:00:01,000 --> 00:00:02,000\n";
    return {
        {"srt_size", 16 * megabyte, "a.srt", teletext + "a.srt", of_size(cue + "a\n\n"), "16 MB"},
        {"srt_letters", 2000, "a.srt", teletext + "a.srt", of_pieces(cue, "a"), "2000 characters"},
        {"tti_size", 16 * megabyte, "a.tti", teletext + "a.tti", {}, "16 MB", false},
        {"tti_pages", 20'000, "a.tti", teletext + "a.tti", of_pieces("", "PN,10000\nOL,1,a\n"),
         "limit of 20000"},
        {"t42_size", 512 * megabyte, "a.t42", teletext + "a.t42", {}, "512 MB", false},
        {"scc_size",
         16 * megabyte,
         "a.scc",
         "info --from bars:standard=525 -f captions:file=a.scc",
         {},
         "16 MB",
         false}};
}

std::vector<Limit> limits_of_lessons() {
    const std::string check = "lessons export ./a.lesson --size 640x360 -o a.png";
    const std::string head = "title = a\nsource = bars:standard=625\n[tile a]\nshows = viewer\n";
    const std::string page = "[page]\ntitle = a\nlayout = a\n";
    const auto brackets = [=](std::int64_t depth) {
        return head + "[page]\ntitle = a\nlayout = " + repeated("(", depth) + "a" +
               repeated(")", depth);
    };
    const auto tiles = [=](std::int64_t count) {
        return head + repeated("[tile t#]\nshows = viewer\n", count) +
               "[page]\ntitle = a\nlayout = " + repeated("t#", count, "|");
    };
    return {{"lesson_size", megabyte, "a.lesson", check, of_size(head + page), "limit of 1 MB"},
            {"lesson_line", 8192, "a.lesson", check,
             of_pieces("summary = ", "a", "\n" + head + page, 10), "8192 bytes"},
            {"lesson_pages", 50, "a.lesson", check, of_pieces(head, page), "50 pages"},
            {"lesson_tiles", 200, "a.lesson", check,
             of_pieces(head, "[tile t#]\nshows = viewer\n", page, 1), "200 tiles"},
            {"lesson_controls", 200, "a.lesson", check, of_pieces(head, "[control c#]\n", page),
             "200 controls", false},
            {"page_tiles", 24, "a.lesson", check, tiles, "24 tiles", false},
            {"page_brackets", 24, "a.lesson", check, brackets, "nested too deeply"}};
}

std::vector<Limit> all_limits() {
    std::vector<Limit> all;
    for (const auto part : {limits_of_media, limits_of_edits, limits_of_settings,
                            limits_of_subtitles, limits_of_lessons}) {
        std::ranges::move(part(), std::back_inserter(all));
    }
    return all;
}

Arguments caps() {
#ifdef __SANITIZE_ADDRESS__
    return {"prlimit", "--cpu=200"}; // ASan reserves terabytes.
#else
    // Threads' stacks count as data, and there is one for each processor.
    return {"prlimit", "--cpu=20", "--stack=2097152", "--data=2147483648"};
#endif
}

struct Limits : testing::TestWithParam<Limit> {
    static Outcome run_with(std::int64_t count) {
        const Limit& limit = GetParam();
        const Scratch scratch;
        std::string words = limit.words;
        write_file(scratch / "a.tbc", "samples");
        if (const std::size_t mark = words.find('@'); mark != std::string::npos) {
            words.replace(mark, 1, limit.make(count));
        } else if (limit.make) {
            write_file(scratch / limit.file, limit.make(count));
        } else {
            write_file(scratch / limit.file, std::string(4096, ' '));
            std::filesystem::resize_file(scratch / limit.file, count);
        }
        return run(joined(joined(caps(), {"env", "-C", scratch.path(), program_path()}),
                          base::split(words, ' ')));
    }
};

TEST_P(Limits, Hold) {
    const Outcome past = run_with(GetParam().most + 1);
    EXPECT_EQ(past.status, 2);
    EXPECT_THAT(past.err, AllOf(HasSubstr(GetParam().file), HasSubstr(GetParam().refusal)));
    if (GetParam().is_tried_at_most) {
        const Outcome at = run_with(GetParam().most);
        EXPECT_LE(at.status, 1) << at.err;
    }
}

INSTANTIATE_TEST_SUITE_P(All, Limits, testing::ValuesIn(all_limits()),
                         [](const auto& each) { return each.param.name; });

TEST(LimitsOfWindowSettings, LeaveTheFileAsItIs) {
    const Screen screen("1280x720");
    std::filesystem::create_directory(screen.scratch / "backporch");
    const std::string path = screen.scratch / "backporch/window.json";
    const std::string head = R"({"version":1,"layouts":{"qc":{"row":[)";
    for (const auto& [text, refusal] :
         {std::pair(of_size(R"({"version":1})")(megabyte + 1), "larger than 1 MB"),
          {repeated("[", megabyte), "nested too deeply"},
          {head + repeated(R"({"tile":"viewer"})", 25, ",") + "]}}}", "over 24 tiles"}}) {
        write_file(path, text);
        const Outcome outcome =
            run(screen.command({}, {"prlimit", "--cpu=60", program_path(), "--from",
                                    "bars:standard=625,frames=1", "--exit-at-end"}));
        EXPECT_EQ(outcome.status, 0);
        EXPECT_THAT(outcome.err, AllOf(HasSubstr(path), HasSubstr(refusal)));
        EXPECT_TRUE(read_file(path) == text);
    }
}

} // namespace
} // namespace bp::test
