// Too slow for every change: mangled files, random use of the window, and kill -9.
#include "support/matchers.hpp"
#include "support/screen.hpp"

#include <csignal>
#include <random>
#include <thread>

namespace bp::test {
namespace {

std::string mangled(std::string bytes, std::mt19937& random) {
    // Headers and indexes lie near the ends.
    const auto place = [&] {
        const std::size_t near = random() % std::min<std::size_t>(bytes.size(), 3000);
        return std::array{near, bytes.size() - 1 - near, random() % bytes.size()}.at(random() % 3);
    };
    const std::size_t at = place();
    switch (random() % 4) {
    case 0:
        return bytes.substr(0, at);
    case 1:
        return bytes.erase(at, random() % 5000);
    default:
        for (auto flips = 1 + (random() % 30); flips > 0; --flips) {
            bytes[place()] = static_cast<char>(random());
        }
        return bytes;
    }
}

TEST(Fuzz, MangledFilesNeverCrashOrHang) {
    const Scratch scratch;
    std::mt19937 random(625);
    for (const std::string extension :
         {"mov", "mp4", "mxf", "mkv", "ts", "mpg", "avi", "dv", "y4m", "wav", "png"}) {
        const std::string path = scratch / ("a." + extension);
        ASSERT_EQ(
            backporch({"render", "--from", extension == "png" ? "demo:frames=1" : "demo:frames=14",
                       "-f", "convert", "-o", path})
                .status,
            0);
        const std::string bytes = read_file(path);
        for (int turn = 0; turn < 60; ++turn) {
            write_file(path, mangled(bytes, random));
            const Outcome outcome =
                run({"timeout", "60", program_path(), "render", path, "--to", "null"});
            EXPECT_LE(outcome.status, 2) << extension << ", turn " << turn << ": " << outcome.err;
            EXPECT_LT(outcome.peak_kilobytes, 1'000'000) << extension << ", turn " << turn;
        }
    }
}

TEST(Soak, TheWindowSurvivesRandomUse) {
    const Screen screen;
    Window window(screen, {"--from", "bars:frames=100", "-f", "convert:fit=pan-scan"});
    const std::array keys{"space",  "j",    "l",   "k",         "Left",   "alt+Right", "i",
                          "o",      "b",    "s",   "grave",     "ctrl+z", "ctrl+l",    "Escape",
                          "Delete", "Home", "End", "ctrl+Left", "1",      "Return"};
    std::mt19937 random(625);
    for (int turn = 0; turn < 1500; ++turn) {
        // The File menu is out of reach: it writes files, and quits.
        const std::string x = std::to_string(random() % 1600);
        const std::string y = std::to_string(34 + (random() % 866));
        const std::array<Arguments, 4> actions{
            {{"key", keys.at(random() % keys.size())},
             {"mousemove", x, y, "click", std::to_string(1 + (random() % 5))},
             {"mousemove", x, std::to_string(40 + (random() % 20)), "click", "1"},
             {"mousedown", "1", "mousemove", x, y, "mouseup", "1"}}};
        window.xdotool(actions.at(random() % actions.size()));
        std::this_thread::sleep_for(std::chrono::milliseconds(40));
    }
    const Outcome outcome = window.quit();
    EXPECT_EQ(outcome.status, 0) << outcome.err.substr(outcome.err.size() - 500);
    EXPECT_THAT(outcome.out, Not(HasSubstr("VUID")));
}

TEST(Kill, NeverLeavesAPartialOutput) {
    const Scratch scratch;
    const Arguments call{program_path(), "render",          "--from", "demo:frames=20",
                         "-o",           scratch / "a.mov", "--force"};
    const double seconds = run(call).seconds;
    const std::string whole = read_file(scratch / "a.mov");
    for (int turn = 0; turn < 40; ++turn) {
        Process process(call);
        std::this_thread::sleep_for(std::chrono::duration<double>(seconds * turn / 36));
        process.send(SIGKILL);
        process.wait();
        ASSERT_TRUE(read_file(scratch / "a.mov") == whole);
    }
    run(call);
    EXPECT_THAT(scratch.names(), ElementsAre("a.mov"));
}

} // namespace
} // namespace bp::test
