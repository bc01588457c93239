// The window when its device, its disk or its media let it down.
#include "mishaps.hpp"
#include "support/screen.hpp"

#include <csignal>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

constexpr int device_lost = -4;
constexpr int surface_lost = -1'000'000'000;

struct TroubledWindow : testing::Test {
    void expect_a_marker_to_recover() const {
        Window window(screen, editing);
        window.click("button:Recover");
        window.await("markers", "1");
    }

    Screen screen{"1280x720"};
    /// Settings, caches and unsaved work are kept here.
    fs::path home = screen.scratch / "backporch";
    Mishaps mishaps{home};
    Arguments editing{"--from", "bars:standard=576i25,frames=60", "--workspace", "edit"};
};

TEST_F(TroubledWindow, DrawsAgainAfterItsSurfaceOrDeviceIsLost) {
    Window window(screen, {"--from", "bars:standard=576i25,frames=60"});
    window.keys({"k", "Home"});
    const auto colour = window.colour_at("tile0.body", 7 / 16.0, 0.5);
    ASSERT_GT(colour[1], colour[0] + 100) << "the green bar";
    int frame = 0;
    for (const auto& [function, error] : {std::pair("vkAcquireNextImageKHR", surface_lost),
                                          {"vkQueueSubmit", device_lost},
                                          {"vkQueuePresentKHR", surface_lost}}) {
        mishaps.order(function, error);
        window.keys({"Right"});
        mishaps.await_taking(function);
        window.await("frame", std::to_string(++frame));
    }
    // An order for no error at all shows that images are presented again.
    mishaps.order("vkQueuePresentKHR", 0);
    window.keys({"Right"});
    mishaps.await_taking("vkQueuePresentKHR");
    EXPECT_EQ(window.colour_at("tile0.body", 7 / 16.0, 0.5), colour);
    const Outcome outcome = window.quit();
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out + outcome.err, Not(HasSubstr("VUID")));
}

TEST_F(TroubledWindow, EndsWithItsWorkKeptIfTheDeviceStaysLost) {
    Window window(screen, editing, Window::Checks::none);
    window.keys({"k"});
    mishaps.order("vkQueueSubmit.always", device_lost);
    window.keys({"m"});
    wait_for("the end", [&] { return !fs::exists(window.process_folder() / "exe"); });
    const Outcome outcome = window.quit();
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("lost its device"), HasSubstr("unsaved work")));
    mishaps.lift("vkQueueSubmit.always");
    expect_a_marker_to_recover();
}

TEST_F(TroubledWindow, KeepsItsWorkWhenInterrupted) {
    Window window(screen, editing);
    window.keys({"k", "m"});
    window.await("markers", "1");
    kill(std::stoi(window.process_folder().filename()), SIGINT);
    EXPECT_EQ(window.quit().status, 128 + SIGINT);
    expect_a_marker_to_recover();
}

TEST_F(TroubledWindow, OnAFullDiskKeepsTheOldProjectAndSettingsAndSavesOnceThereIsRoom) {
    fs::create_directories(home);
    const std::string path = home / "cut.bproj";
    backporch({"render", editing[0], editing[1], "-o", path});
    const std::string project = read_file(path);
    const std::string settings = R"({"version": 1})";
    write_file(home / "window.json", settings);

    mishaps.order("room", 0);
    Window window(screen, {path, "--workspace", "edit"});
    window.keys({"k", "m", "ctrl+s"});
    window.await("remark", "o space left on device", false);
    window.await("modified", "yes");
    EXPECT_EQ(read_file(path), project);
    window.click("button:Cancel"); // Another place is offered.
    wait_for("the dialog to close", [&] { return !window.find("dialog"); });

    mishaps.lift("room");
    window.keys({"ctrl+s"});
    window.await("modified", "no");
    EXPECT_NE(read_file(path), project);

    mishaps.order("room", 0);
    const Outcome outcome = window.quit();
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("window.json: No space left on device"));
    EXPECT_EQ(read_file(home / "window.json"), settings);
}

TEST_F(TroubledWindow, PlaysMediaThatGrowsOrVanishesAndTellsOfOneThatShrinks) {
    const std::string path = screen.scratch / "a.y4m";
    const std::string link = screen.scratch / "same.y4m";
    ffmpeg({"-f", "lavfi", "-i", "color=green:s=32x24:d=400", path});
    fs::create_hard_link(path, link);
    Window window(screen, {path});
    window.keys({"k"});
    fs::resize_file(path, 2 * fs::file_size(path));
    fs::remove(path);
    window.keys({"End"});
    window.await("frame", "9999");
    EXPECT_GT(window.colour_at("tile0.body", 0.5, 0.5)[1], 100);

    fs::resize_file(link, 1000);
    window.type("-1000");
    window.await("tile0.slate", "has become shorter", false);
    EXPECT_EQ(window.quit().status, 0);
}

} // namespace
} // namespace bp::test
