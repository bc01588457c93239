// The palette, the searchable lists, and keys that the user has changed.
#include "desk.hpp"

#include "support/files.hpp"

namespace bp::test {
namespace {

const Arguments short_bars{"--from", "bars:standard=576i25,frames=9", "--workspace", "review"};

void find_and_run(const Window& window, const std::string& words) {
    window.keys({"ctrl+p"});
    window.await("dialog", "Find");
    window.type(words);
}

TEST_F(Desk, ThePaletteFindsCommandsPluginsAndLessons) {
    Window window(screen, short_bars);
    window.await("settled", "yes");
    find_and_run(window, "go end");
    window.await("frame", "8");
    find_and_run(window, "vhs step");
    window.await("arguments", "-f tape", false);
    find_and_run(window, "undo");
    window.await("undo", "");

    window.point("tile1.kind");
    find_and_run(window, "histogram");
    window.await("tile1.shows", "Histogram");
    window.click("tile1.kind");
    window.await("highlighted", "Viewer");
    window.type("cie");
    window.await("tile1.shows", "CIE", false);
    window.click("add-step");
    window.await("highlighted", "", false);
    window.type("low-pass");
    window.await("arguments", "-f filter", false);

    find_and_run(window, "lesson aliasing");
    window.await("lesson.words", "Too few samples", false);
    quit_cleanly(window);
}

TEST_F(Desk, ThePaletteKeepsTheReaderThatWasPicked) {
    const std::string path = screen.scratch / "capture.bin";
    backporch({"render", "--from", "bars:standard=576i25,frames=3", "-f", "composite-encode",
               "--to", "cvbs", "-o", path});
    Window window(screen, short_bars);
    window.await("settled", "yes");
    find_and_run(window, "cvbs source");
    window.await("reader", "cvbs");
    window.keys({"ctrl+a"});
    window.type(path);
    window.await("arguments", "--from cvbs", false);
    quit_cleanly(window);
}

TEST_F(Desk, AScopeThatLacksAStepOffersToAddIt) {
    Window window(screen, {"--from", "bars:standard=576i25,frames=9", "--workspace", "sdi"});
    window.click("tile1.add-step");
    window.await("arguments", "-f sdi-encode", false);
    quit_cleanly(window);
}

TEST_F(Desk, AKeyIsChangedTakenFromAnotherCommandAndRemembered) {
    {
        Window window(screen, short_bars);
        window.keys({"F1"});
        window.click("binding:Go to the end");
        window.keys({"5"});
        window.await("keys.outcome", "5 starts a timecode; add Ctrl or Alt.");
        window.click("binding:Go to the end");
        window.keys({"Escape"});
        window.click("binding:Go to the end");
        window.keys({"shift+Right"});
        window.await("keys.outcome", "Shift+Right was taken from: On a second.");
        window.click("binding:Next frame");
        window.keys({"ctrl+alt+n"});
        window.await("key of Next frame", "Ctrl+Alt+N");
        window.click("button:Close");
        quit_cleanly(window);
    }
    Window window(screen, short_bars);
    window.await("settled", "yes");
    window.keys({"k", "Home"});
    window.await("frame", "0");
    window.keys({"End", "Right", "ctrl+alt+n"});
    window.await("frame", "1");
    window.keys({"shift+Right"});
    window.await("frame", "8");
    window.keys({"F1"});
    window.point("binding:Next frame");
    window.xdotool({"click", "3"});
    window.await("key of Next frame", "Right");
    window.click("button:Reset all");
    window.await("key of On a second", "Shift+Right");
    window.click("button:Close");
    quit_cleanly(window);
}

TEST_F(Desk, KnowsEveryCommandThatSettingsMayName) {
    const std::string stored = read_file(source_folder() / "tests/frozen/window-1.json");
    std::filesystem::create_directories(screen.scratch / "backporch");
    write_file(screen.scratch / "backporch/window.json",
               stored.substr(0, stored.rfind("\n  }")) + R"(, "Fly": "F"}})");
    Window window(screen, short_bars);
    window.keys({"F1"});
    window.await("key of Split", "Ctrl+K");
    window.click("button:Close");
    const std::string messages = window.quit().err;
    EXPECT_THAT(messages, HasSubstr("window.json: there is no command 'Fly'"));
    EXPECT_EQ(messages.find("there is no "), messages.rfind("there is no "));
}

} // namespace
} // namespace bp::test
