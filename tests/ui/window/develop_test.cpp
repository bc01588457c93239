// The engineer's job in the real window: build, reload, and live through a plugin's faults.
#include "desk.hpp"
#include "support/pixel.hpp"

#include <chrono>
#include <csignal>
#include <sys/stat.h>
#include <thread>

namespace bp::test {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

void replace_in(const std::string& path, const std::string& old, const std::string& fresh) {
    std::string text = read_file(path);
    write_file(path, text.replace(text.find(old), old.size(), fresh));
}

/// Its own memory, and all of its files in memory. Its resident size would count only the pages of
/// a plugin's frames that it has happened to read.
long megabytes_of(const fs::path& process) {
    const std::string status = read_file(process / "status");
    long kilobytes = std::stol(status.substr(status.find("RssAnon:") + 8));
    for (const fs::directory_entry& entry : fs::directory_iterator(process / "fd")) {
        std::error_code closed;
        struct stat file{};
        if (fs::read_symlink(entry, closed).string().starts_with("/memfd:") &&
            stat(entry.path().c_str(), &file) == 0) {
            kilobytes += file.st_blocks / 2;
        }
    }
    return kilobytes / 1024;
}

struct Develop : Desk {
    /// In the middle of the viewer.
    void await_grey(const Window& window, int grey) {
        const Clock::time_point start = Clock::now();
        if (middle[0] == 0) {
            middle = window.place_of("tile0.body", 0.5, 0.5);
        }
        const auto is_there = [&] {
            return std::abs(green_at(screen.display, middle[0], middle[1]) - grey) <= 3;
        };
        while (!is_there() && Clock::now() - start < std::chrono::minutes(1)) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        EXPECT_TRUE(is_there()) << grey;
    }

    std::array<int, 2> middle{};
    std::string folder = screen.scratch / "tone";
    std::string source = folder + "/tone.cpp";
};

TEST_F(Develop, ARebuildShowsAndKeepsEverythingElse) {
    ASSERT_EQ(backporch({"plugins", "new", folder}).status, 0);
    ASSERT_EQ(run({"cmake", "-S", folder, "-B", folder + "/build"}).status, 0);
    ASSERT_EQ(run({"cmake", "--build", folder + "/build"}).status, 0);
    Window window(screen, {"--from", "pattern:type=ramp,frames=10", "-f", "tone:gain=0.5",
                           "--plugins", folder + "/build", "--workspace", "develop"});
    window.await("settled", "yes");
    window.keys({"k", "Home", "Right", "Right", "Right"});
    await_grey(window, 64);
    const std::string arguments = window.value("arguments");

    replace_in(source, "level *= factor;", "level = factor + 0.25F;");
    ASSERT_EQ(run({"cmake", "--build", folder + "/build"}).status, 0);
    await_grey(window, 191);
    EXPECT_EQ(window.value("timecode"), "10:00:00:03");
    EXPECT_EQ(window.value("arguments"), arguments);
    window.await("link1.time", "ms", false);
    quit_cleanly(window);
}

TEST_F(Develop, MakesBuildsAndMendsAPluginWithoutLeavingTheWindow) {
    Window window(screen, {"--from", "pattern:type=ramp,frames=10"});
    window.click("menu:Plugins");
    window.point("command:New plugin…");
    // On a busy machine all of this can come before the dialog is drawn.
    const pid_t process = std::stoi(window.process_folder().filename());
    kill(process, SIGSTOP);
    window.xdotool({"click", "1"});
    window.type(folder);
    kill(process, SIGCONT);
    window.await("arguments", "-f tone", false);
    await_grey(window, 128);

    replace_in(source, "level *= factor;", "level *= facter;");
    window.await("build", "failed");
    EXPECT_THAT(window.value("build.lines"),
                testing::ContainsRegex("(^| )tone.cpp:[0-9]+:[0-9]+: error: .*facter"));
    await_grey(window, 128);

    replace_in(source, "level *= facter;", "level *= factor / 2;");
    replace_in(source, "return output;",
               R"(call.publish("twice", 2 * factor, "V"); call.log("here"); return output;)");
    await_grey(window, 64);
    window.await("number:twice", "2 V");
    window.await("log", "here", false);
    window.await("tile2.caption", "−6.0", false);
    quit_cleanly(window);
}

TEST_F(Develop, ACopiedProjectBuildsItsOwnSources) {
    ASSERT_EQ(backporch({"plugins", "new", folder}).status, 0);
    ASSERT_EQ(run({"cmake", "-S", folder, "-B", folder + "/build"}).status, 0);
    const std::string copy = screen.scratch / "copy";
    fs::copy(folder, copy, fs::copy_options::recursive);
    write_file(copy + "/tone.cpp", "#error only in the copy\n");
    EXPECT_THAT(backporch({"plugins", "list", "--plugins", copy}).err,
                HasSubstr("has not been built"));
    Window window(screen, {"--watch", copy});
    window.await("build.lines", "only in the copy", false);
    quit_cleanly(window);
}

TEST_F(Develop, AFaultIsASlateAndTheProjectSurvives) {
    for (const auto& [id, words] :
         std::map<std::string, std::string>{{"crash", "SIGSEGV"},
                                            {"hang", "it hung"},
                                            {"throw", "it tripped"},
                                            {"overrun", "outside the frame"}}) {
        Window window(screen, {"--from", "pattern:type=ramp,frames=12,standard=576i25", "-f", id,
                               "--plugin-timeout", "3", "--plugins",
                               build_folder() / "tests/faulty-plugins", "--plugins",
                               build_folder() / "tests/bad-plugins", "--workspace", "develop"});
        window.await("plugin:crash-on-load.so.refusals", "SIGSEGV", false);
        window.await("plugin:faulty.so", "contained");
        await_grey(window, 128);
        window.keys({"k", "Home", "m", "Right", "Right", "Right", "Right", "Right"});
        window.await("tile0.slate", id + ", frame 5: ", false);
        EXPECT_THAT(window.value("tile0.slate"), HasSubstr(words));
        window.await("link1.failed", "yes");
        window.keys({"Right"});
        await_grey(window, 128);
        window.keys({"ctrl+s"});
        window.type(screen.scratch / (id + ".bproj"));
        window.await("modified", "no");
        EXPECT_THAT(read_file(screen.scratch / (id + ".bproj")),
                    AllOf(HasSubstr(id), HasSubstr("markers")));
        quit_cleanly(window);
    }
}

TEST_F(Develop, AHundredReloadsLeaveMemoryLevel) {
    const std::string file = screen.scratch / "paint.so";
    const auto install = [&](int turn) {
        write_file(file, read_file(build_folder() / "tests/builds" /
                                   (turn % 2 == 0 ? "paint-100.so" : "paint-200.so")));
    };
    install(0);
    Window window(screen, {"--from", "bars:frames=1", "-f", "format:pixels=yuv422p8", "-f", "paint",
                           "--plugins", file, "--workspace", "develop"});
    const auto count_in = [&](const char* part) {
        return std::distance(fs::directory_iterator(window.process_folder() / part), {});
    };
    std::vector<std::array<long, 3>> uses;
    for (int turn = 1; turn <= 120; ++turn) {
        window.await("settled", "yes");
        install(turn);
        window.await("plugin:paint.so.reloads", std::to_string(turn));
        if (turn == 20 || turn == 120) {
            await_grey(window, 98);
            window.await("settled", "yes");
            uses.push_back(
                {megabytes_of(window.process_folder()), count_in("fd"), count_in("task")});
        }
    }
    RecordProperty("megabytes", testing::PrintToString(uses));
    // One frame of each build would be 400 MB.
    EXPECT_LT(uses[1][0], uses[0][0] + 30);
    EXPECT_LT(uses[1][1], uses[0][1] + 10);
    EXPECT_LT(uses[1][2], uses[0][2] + 10);
    quit_cleanly(window);
}

TEST_F(Develop, SavesTheChainAsAPresetAndAddsItAgain) {
    Window window(screen, {"--from", "bars:frames=5", "-f", "legalise:limits=strict"});
    window.click("menu:Chain");
    window.click("command:Save as a preset…");
    window.type("safe");
    window.await("remark", "safe.chain", false);
    window.click("menu:Chain");
    window.click("menu:Add a preset");
    window.click("choice:safe");
    window.await("arguments", "-f legalise:limits=strict -f legalise:limits=strict", false);
    quit_cleanly(window);
}

} // namespace
} // namespace bp::test
