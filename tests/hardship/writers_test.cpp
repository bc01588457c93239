// Everything that writes a file, on a disk that fills and in a folder that is read-only.
#include "base/text.hpp"
#include "mishaps.hpp"

#include <unistd.h>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

struct Writing {
    const char* name;
    const char* file;
    /// The file's path follows. IN/ stands for the folder of inputs.
    std::string words;
};

std::vector<Writing> writings() {
    const std::string bars = " --from bars:standard=625,frames=2 ";
    const std::string still = " --from bars:standard=625,frames=1 ";
    const std::string render = "render" + bars;
    const std::string signal = "-f its -f composite-encode ";
    const std::string subtitled = "render --from bars:frames=20,standard=";
    return {{"y4m", "a.y4m", render + "-o"},
            {"wav", "a.wav", render + "-o"},
            {"mov", "a.mov", render + "-o"},
            {"mp4", "a.mp4", render + "-o"},
            {"mkv", "a.mkv", render + "-o"},
            {"mxf", "a.mxf", render + "-o"},
            {"dv", "a.dv", render + "-o"},
            {"dv100", "a.dif", "render --from bars:frames=1 --to dv100 -o"},
            {"ts", "a.ts", render + "--to ts -o"},
            {"png", "a.png", "render" + still + "-o"},
            {"sequence", "a.%02d.png", render + "-o"},
            {"still", "a.yuv", "render" + still + "-o"},
            {"cvbs", "a.cvbs", render + signal + "-o"},
            {"tbc", "a.tbc", render + signal + "-o"},
            {"sdi", "a.sdi", render + "-f sdi-encode -o"},
            {"sdis", "a.sdis", render + "-f sdi-encode -o"},
            {"t42", "a.t42", subtitled + "625 -f teletext:file=IN/a.srt -o"},
            {"srt", "a.srt", subtitled + "625 -f teletext:file=IN/a.srt -o"},
            {"scc", "a.scc", subtitled + "525 -f captions:file=IN/a.srt -o"},
            {"project", "a.bproj", render + "-o"},
            {"edl", "a.edl", render + "-o"},
            {"otio", "a.otio", render + "-o"},
            {"qc_html", "a.html", "qc" + bars + "-o"},
            {"qc_csv", "a.csv", "qc" + bars + "-o"},
            {"qc_json", "a.json", "qc" + bars + "-o"},
            {"qc_markers", "a.otio", "qc" + bars + "-o"},
            {"its_report", "a.html", "measure" + bars + signal + "-m its -o"},
            {"scope", "a.png", "scope" + bars + "-s waveform --frame 0 --size 160x160 -o"},
            {"numbers", "a.csv", render + "--to null --numbers"},
            {"preset", "a.chain", "presets save -f convert"},
            {"lesson", "a.lesson", "lessons new Title" + bars + "-o"},
            {"slide", "a.png", "lessons export colour-mixing --size 640x360 -o"}};
}

struct Writers : testing::TestWithParam<Writing> {
    [[nodiscard]] Arguments command() const {
        write_file(inputs / "a.srt", "1\n00:00:00,400 --> 00:00:00,600\nA\n");
        std::string words = GetParam().words;
        if (const std::size_t at = words.find("IN/"); at != std::string::npos) {
            words.replace(at, 2, inputs.path());
        }
        return joined(joined({program_path()}, base::split(words, ' ')),
                      {disk / GetParam().file, "--force"});
    }
    [[nodiscard]] std::map<std::string, std::string> contents() const {
        std::map<std::string, std::string> files;
        for (const std::string& name : disk.names()) {
            files[name] = fs::is_directory(disk / name) ? "" : read_file(disk / name);
        }
        return files;
    }

    Scratch inputs;
    Scratch disk;
};

TEST_P(Writers, OnAFullDiskKeepTheOldFileAndSayWhy) {
    const Outcome whole = run(command());
    ASSERT_LE(whole.status, 1) << whole.err;
    std::int64_t size = 0;
    for (const auto& [name, bytes] : contents()) {
        size += std::ssize(bytes);
        write_file(disk / name, "precious");
    }
    const auto before = contents();
    const Mishaps mishaps(disk.path());
    // The last bytes are those that a buffer keeps until the file is closed.
    for (const std::int64_t room : {std::int64_t{0}, size - std::min<std::int64_t>(size / 2, 16)}) {
        mishaps.order("room", room);
        const Outcome outcome = run(command());
        EXPECT_EQ(outcome.status, 3) << room;
        EXPECT_THAT(outcome.err, AllOf(HasSubstr(disk / "a."), HasSubstr("o space left on device"),
                                       Not(HasSubstr(".backporch-"))));
        EXPECT_TRUE(contents() == before) << room;
    }
}

/// Root may write anywhere until it gives that right up.
Outcome run_in_read_only(const Scratch& folder, const Arguments& command) {
    fs::permissions(folder.path(), fs::perms::owner_read | fs::perms::owner_exec);
    const Arguments humbly{"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"};
    Outcome outcome = run(joined(geteuid() == 0 ? humbly : Arguments(), command));
    fs::permissions(folder.path(), fs::perms::owner_all);
    return outcome;
}

TEST_P(Writers, RefuseAReadOnlyFolder) {
    const Outcome outcome = run_in_read_only(disk, command());
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr(disk / "a."), HasSubstr("Permission denied")));
}

INSTANTIATE_TEST_SUITE_P(All, Writers, testing::ValuesIn(writings()),
                         [](const auto& each) { return each.param.name; });

TEST(Farm, OnAFullDiskKeepsTheOldFileAndFinishesOnceThereIsRoom) {
    const Scratch disk;
    const Arguments chain{"--from", "bars:standard=625,frames=4", "--force", "-o", disk / "a.y4m"};
    const Arguments farm = joined({"farm", "render", "--with", "parallel", "--piece", "2"}, chain);
    ASSERT_LE(backporch(joined({"render"}, chain)).status, 1);
    const std::string whole = read_file(disk / "a.y4m");
    write_file(disk / "a.y4m", "precious");
    const Mishaps mishaps(disk.path());
    // The first is too little for a piece, and the second for the join.
    for (const std::int64_t room : {std::ssize(whole) / 8, std::ssize(whole) - 16}) {
        mishaps.order("room", room);
        const Outcome outcome = backporch(farm);
        EXPECT_EQ(outcome.status, 3) << room;
        EXPECT_THAT(outcome.err, HasSubstr("o space left on device"));
        EXPECT_EQ(read_file(disk / "a.y4m"), "precious");
    }
    mishaps.lift("room");
    EXPECT_THAT(backporch(farm).err, HasSubstr("2 of 2 pieces are done already"));
    EXPECT_TRUE(read_file(disk / "a.y4m") == whole);
}

TEST(NewPlugin, LeavesNothingOnAFullOrReadOnlyDisk) {
    const Scratch disk;
    const Arguments command{program_path(), "plugins", "new", disk / "mine"};
    EXPECT_THAT(run_in_read_only(disk, command).err, HasSubstr("mine: it cannot be made"));
    const Mishaps mishaps(disk.path());
    mishaps.order("room", 1000);
    const Outcome outcome = run(command);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, HasSubstr("mine: No space left on device"));
    EXPECT_THAT(disk.names(), IsEmpty());
}

TEST(StandardOutput, OnAFullDiskIsAFailure) {
    // The last is longer than the buffer, and so fails before the end.
    for (const char* words : {"info --from bars", "qc --from bars:standard=625,frames=1 --json",
                              "--help", "plugins list", "plugins list --json"}) {
        const Outcome outcome = run(joined(
            {"sh", "-c", R"(exec "$0" "$@" >/dev/full)", program_path()}, base::split(words, ' ')));
        EXPECT_EQ(outcome.status, 3) << words;
        EXPECT_THAT(outcome.err, HasSubstr("standard output")) << words;
    }
}

TEST(Caches, AreNotNeeded) {
    const Scratch home;
    const Arguments command{"env", "XDG_CACHE_HOME=" + home / "", program_path(), "info", "--from",
                            "bars"};
    const std::string expected = backporch({"info", "--from", "bars"}).out;
    EXPECT_EQ(run_in_read_only(home, command).out, expected);
    const Mishaps mishaps(home.path());
    mishaps.order("room", 5000);
    EXPECT_EQ(run(command).out, expected);
    mishaps.lift("room");
    EXPECT_EQ(run(command).out, expected);
}

} // namespace
} // namespace bp::test
