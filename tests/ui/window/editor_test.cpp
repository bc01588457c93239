// The editor's work, with mouse and keyboard alone.
#include "desk.hpp"
#include "project/file_format.hpp"
#include "support/edits.hpp"

#include <cmath>
#include <thread>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

struct Editor : Desk {
    [[nodiscard]] project::Project saved(const Window& window) const {
        window.keys({"ctrl+s"});
        window.await("modified", "no");
        return project::project_from(read_file(screen.scratch / "cut.bproj"),
                                     screen.scratch.path());
    }
    void save_first(const Window& window) const {
        window.keys({"ctrl+s"});
        window.type(screen.scratch / "cut");
        window.await("modified", "no");
    }
    /// From the very edge of a clip, or from its middle.
    static void drag_by(const Window& window, const std::string& clip, double x, int frames) {
        const double pixels = std::stod(window.value("pixels-a-frame")) * frames;
        window.drag(clip, static_cast<int>(std::lround(pixels)), 0, x);
    }
};

TEST_F(Editor, InsertsAClipOfAnotherStandardWithADissolveAndAMarker) {
    const std::string second = screen.scratch / "second.mov";
    ffmpeg({"-f", "lavfi", "-i", "testsrc2=s=1280x720:r=50:d=2", "-f", "lavfi", "-i",
            "aevalsrc=0.1|0.2|0.3|0.4:s=48000:d=2", "-c:v", "libx264", "-preset", "ultrafast",
            "-c:a", "pcm_s24le", second});
    Window window(screen, {bars(), "--workspace", "edit"});
    window.keys({"k", "ctrl+i"});
    window.type(second);
    window.await("origin:Matrix", "assumed");
    window.click("parameter:matrix");
    window.click("choice:bt709");
    window.await("origin:Matrix", "overridden");

    window.keys({"q"});
    window.await("monitored", "second.mov");
    window.type("20");
    window.keys({"i"});
    window.type("+29");
    window.keys({"o", "q", "Home"});
    window.type("100");
    window.await("timecode", "10:00:01:00");
    window.keys({"F9"});
    window.await("length", "65");
    window.await("settled", "yes");
    window.keys({"Up", "ctrl+d", "m", "m"});
    window.await("markers", "1");
    window.type("check the dissolve");
    save_first(window);

    const project::Project cut = saved(window);
    EXPECT_EQ(told(cut, 0), "0-25 bars.mov900000, 25-40 second.mov10, 40-65 bars.mov900025");
    EXPECT_TRUE(cut.tracks[0].clips[1].head && cut.tracks[1].clips[1].head);
    EXPECT_EQ(cut.markers.at(0).note, "check the dissolve");

    // The bars stand still, which is a freeze.
    window.click("add-delivery");
    window.click("choice:625 letterbox");
    window.keys({"ctrl+r"});
    window.await("state:625 letterbox", "fails QC");
    quit_cleanly(window);
    EXPECT_THAT(ffprobe({"-show_streams", screen.scratch / "cut-625-letterbox.mov"}),
                AllOf(HasSubstr("nb_frames=65"), HasSubstr("channels=4"), HasSubstr("height=576")));
}

TEST_F(Editor, DragsWithEachToolAndUndoesEachDragWhole) {
    Window window(screen, {"--from", "bars:standard=576i25,frames=60", "--workspace", "edit"});
    window.keys({"k", "Home", "n"});
    for (int cut = 0; cut < 2; ++cut) {
        window.type("+20");
        window.keys({"ctrl+k"});
    }
    save_first(window);
    const auto after = [&](const char* tool, const std::string& clip, double x, int frames) {
        window.keys({tool});
        drag_by(window, clip, x, frames);
        window.await("modified", "yes");
        return told(saved(window), 0);
    };
    EXPECT_EQ(after("r", "clip:V1:1", 0.01, 5),
              "0-20 bars900000, 20-35 bars900025, 35-55 bars900040");
    EXPECT_EQ(after("t", "clip:V1:0", 0.99, -4),
              "0-16 bars900000, 16-35 bars900021, 35-55 bars900040");
    EXPECT_EQ(after("y", "clip:V1:1", 0.5, 3),
              "0-16 bars900000, 16-35 bars900018, 35-55 bars900040");
    EXPECT_EQ(after("a", "clip:V1:2", 0.99, -10),
              "0-16 bars900000, 16-35 bars900018, 35-45 bars900040");
    EXPECT_EQ(after("a", "clip:V1:2", 0.5, 6),
              "0-16 bars900000, 16-35 bars900018, 41-51 bars900040");
    window.keys({"ctrl+c", "Home", "ctrl+shift+v"});
    window.await("length", "61");
    window.click("clip:A1:1");
    window.keys({"shift+Delete"});
    window.await("length", "45");
    window.keys({"ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z", "ctrl+z"});
    window.await("undo", "Split");
    EXPECT_EQ(told(saved(window), 1), "0-20 bars900000, 20-40 bars900020, 40-60 bars900040");
    quit_cleanly(window);
}

TEST_F(Editor, AsksBeforeClosingAndRecoversAfterACrash) {
    const Arguments arguments{"--from", "bars:standard=576i25,frames=60", "--workspace", "edit"};
    {
        Window window(screen, arguments);
        window.keys({"k", "m", "ctrl+q"});
        window.await("dialog", "Save your work?");
        window.click("button:Cancel");
        const fs::path folder = screen.scratch / "backporch/recovery";
        while (!fs::exists(folder) ||
               std::ranges::none_of(fs::directory_iterator(folder), [](const auto& each) {
                   return each.path().extension() == ".bproj";
               })) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        window.kill();
    }
    Window window(screen, arguments);
    window.click("button:Recover");
    window.await("markers", "1");
    window.await("modified", "yes");
    quit_cleanly(window);
    EXPECT_TRUE(fs::is_empty(screen.scratch / "backporch/recovery"));
}

TEST_F(Editor, AsksAnEdlsRateAndRelinksItsMedia) {
    const Scratch elsewhere;
    write_file(
        elsewhere / "cut.edl",
        "1 bars V C 10:00:00:05 10:00:00:15 01:00:00:00 01:00:00:10\n* FROM CLIP NAME: bars.mov\n");
    bars();
    Window window(screen, {"--from", "bars:frames=1"});
    window.keys({"ctrl+o"});
    window.type(elsewhere / "cut.edl");
    window.click("button:25");
    window.await("tile3.slate", "bars.mov is offline", false);
    window.click("tool:Relink from a folder…");
    window.type(screen.scratch / "");
    EXPECT_THAT(window.colour_at("tile3.body", 7 / 16.0, 0.5), is_near(0, 191, 0));
    window.click("menu:File");
    window.click("command:Export OpenTimelineIO…");
    window.type(elsewhere / "cut.otio");
    window.await("export", "done");
    window.click("button:Close");
    quit_cleanly(window);
    EXPECT_THAT(backporch({"info", elsewhere / "cut.otio"}).out, HasSubstr("Offline        none"));
}

} // namespace
} // namespace bp::test
