// The real window under Xvfb, with the Vulkan validation layer on.
#include "desk.hpp"
#include "drop.hpp"

#include <backporch/stream.hpp>
#include <nlohmann/json.hpp>

namespace bp::test {
namespace {

TEST_F(Desk, OpensPlaysStepsTunesAndExports) {
    const std::string path = bars();
    Window window(screen, {"--from", "bars:standard=720p50,frames=1", "-f", "convert:to=576i25"});
    window.keys({"ctrl+o"});
    window.type(path);
    window.await("marked", "0:50");
    window.keys({"space"});
    window.await("frame", "49");
    window.await("speed", "0");
    window.keys({"Home", "Right", "Right", "Right", "Left", "i"});
    window.type("+9");
    window.await("frame", "11");
    window.keys({"o"});
    window.await("marked", "2:12");

    EXPECT_THAT(window.colour_at("tile0.body", 7 / 16.0, 0.5), is_near(0, 191, 0));
    EXPECT_THAT(window.colour_at("tile0.body", 7 / 16.0, 0.1), is_near(0, 0, 0));
    window.click("parameter:fit");
    window.click("choice:anamorphic");
    window.click("parameter:aspect");
    window.click("choice:4:3");
    const std::string step = "convert:to=576i25,fit=anamorphic,aspect=4:3";
    window.await("arguments", path + " -f " + step);
    EXPECT_THAT(window.colour_at("tile0.body", 7 / 16.0, 0.1), is_near(0, 191, 0));

    window.keys({"ctrl+e"});
    window.type(screen.scratch / "window.mov");
    window.await("export", "done");
    window.click("button:Close");
    quit_cleanly(window);
    backporch(
        {"render", path, "-f", step, "--frames", "2:12", "-o", screen.scratch / "command.mov"});
    EXPECT_TRUE(read_file(screen.scratch / "window.mov") ==
                read_file(screen.scratch / "command.mov"));
    EXPECT_NEAR(std::ranges::max(array_from<float>(read_file(window.sound_file()))), 0.126, 0.002);
}

TEST_F(Desk, EditsTheChainAndUndoesIt) {
    const std::string source = "--from bars:frames=1";
    Window window(screen, {"--from", "bars:frames=1"});
    window.click("add-step");
    window.click("choice:Convert");
    window.await("arguments", source + " -f convert");
    window.click("add-step");
    window.click("choice:Format");
    window.await("arguments", source + " -f convert -f format");
    window.drag("link2",
                window.place_of("link1", 0.5, 0.5)[0] - window.place_of("link2", 0.5, 0.5)[0]);
    window.await("arguments", source + " -f format -f convert");
    window.click("link2.bypass");
    window.await("arguments", source + " -f format");
    window.await("tile2.caption", "BT.709", false);
    window.keys({"ctrl+z", "ctrl+z"});
    window.await("arguments", source + " -f convert -f format");
    window.await("tile2.caption", "BT.601", false);
    quit_cleanly(window);
}

TEST_F(Desk, DragsThePanScanFrameWipesAndPinsALine) {
    Window window(screen, {"--from", "bars:frames=1", "-f", "convert:fit=pan-scan"});
    window.click("point0");
    EXPECT_THAT(window.colour_at("tile0.body", 0.05, 0.5), is_near(115, 115, 115));
    window.drag("tile0.body", -300);
    window.await("arguments", "--from bars:frames=1 -f convert:fit=pan-scan,x=-1@0");
    EXPECT_THAT(window.colour_at("tile0.body", 0.05, 0.5), is_near(255, 255, 255));
    window.click("tile0.body");
    const std::string probe = window.value("tile0.probe");
    window.await("tile1.caption", "line " + probe.substr(5, probe.find("  ") - 5), false);

    window.keys({"Escape"});
    window.click("point1");
    window.click("tile0.wipe");
    EXPECT_THAT(window.colour_at("tile0.body", 0.25, 0.1), is_near(191, 191, 0));
    window.keys({"s", "grave"});
    window.xdotool({"search", "--name", "Backporch", "windowsize", "%1", "801", "533"});
    window.await("timeline", " 801 ", false);
    quit_cleanly(window);
}

TEST_F(Desk, ShuttlesAndScrubs) {
    Window window(screen, {"--from", "bars:standard=576i25,frames=90000"});
    window.await("speed", "1");
    window.keys({"l", "l"});
    window.await("speed", "4");
    window.click("timeline", 0.5, 0.5);
    window.await("speed", "0");
    window.await("frame", "45000");
    window.xdotool({"keydown", "k", "key", "l", "key", "l", "key", "j", "keyup", "k"});
    window.await("frame", "45001");
    window.keys({"j"});
    window.await("speed", "-1");
    window.keys({"k"});
    window.type("99");
    window.await("remark", "There is no timecode", false);
    quit_cleanly(window);
}

TEST_F(Desk, ShowsWhyAFileIsBadAndCarriesOn) {
    write_file(screen.scratch / "notes.mov", "Dear all,\nthis is no film.\n");
    Window window(screen, {"--from", "bars:frames=1"});
    window.keys({"ctrl+o"});
    window.type(screen.scratch / "notes.mov");
    window.await("tile0.slate", "notes.mov: it is text", false);
    window.keys({"space", "Right", "ctrl+e", "ctrl+z"});
    EXPECT_THAT(window.colour_at("tile0.body", 7 / 16.0, 0.5), is_near(0, 191, 0));
    quit_cleanly(window);
}

TEST_F(Desk, OpensAFileThatIsDroppedOnIt) {
    std::filesystem::rename(bars(), screen.scratch / "two words.mov");
    Window window(screen, {"--from", "bars:frames=1"});
    const std::string id = run(screen.command({"xdotool"}, {"search", "--name", "Backporch"})).out;
    drop_on(screen.display, std::stoul(id), "file://" + screen.scratch / "two%20words.mov");
    window.await("marked", "0:50");
    quit_cleanly(window);
}

TEST_F(Desk, StopsAnExportAndLeavesNothing) {
    const Scratch folder;
    Window window(screen, {"--from", "bars:frames=90000"});
    window.keys({"k", "ctrl+e"});
    window.type(folder / "long.mov");
    window.await("export", "running");
    window.keys({"ctrl+q"});
    window.await("remark", "A render is running", false);
    window.click("button:Stop");
    window.await("export", "the work was stopped");
    EXPECT_THAT(folder.names(), IsEmpty());
    quit_cleanly(window);
}

TEST_F(Desk, RemembersItsLayout) {
    Window first(screen, {"--from", "bars:frames=1"});
    first.click("tile1.kind");
    first.click("choice:Vectorscope");
    first.await("tile1.caption", "BT.709", false);
    quit_cleanly(first);
    Window second(screen, {"--from", "bars:frames=1"});
    second.await("tile1.caption", "BT.709", false);
    quit_cleanly(second);
}

TEST_F(Desk, TheDemoHasScopesOnBothSidesAndCanBePhotographed) {
    const std::string landmarks = screen.scratch / "landmarks";
    const std::string picture = screen.scratch / "demo.png";
    ASSERT_EQ(run(screen.command({"BACKPORCH_LANDMARKS=" + landmarks, program_path()},
                                 {"--screenshot", picture}))
                  .status,
              0);
    EXPECT_THAT(read_file(landmarks),
                AllOf(HasSubstr("tile2.caption\tBT.709"), HasSubstr("tile5.caption\tBT.601")));
    EXPECT_EQ(ffprobe({"-show_entries", "stream=width,height", "-of", "csv=p=0", picture}),
              "1600,900\n");
}

TEST_F(Desk, PlaysToTheEndAndAccountsForEveryFrame) {
    const std::string file = screen.scratch / "stats.json";
    ASSERT_EQ(
        run(screen.command({program_path()}, {bars(), "--play", "--exit-at-end", "--stats", file}))
            .status,
        0);
    const auto stats = nlohmann::json::parse(read_file(file));
    EXPECT_EQ(stats["frames_shown"].get<int>() + stats["frames_dropped"].get<int>(), 50);
    EXPECT_EQ(stats["scope_updates"], stats["frames_shown"]);
    EXPECT_GE(stats["seconds"], 2);
}

TEST_F(Desk, SaysThatItNeedsAVulkanDevice) {
    const Outcome outcome =
        run(screen.command({"VK_ICD_FILENAMES=/nowhere.json", program_path()}, {}));
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.err,
                AllOf(HasSubstr("needs a Vulkan device"), HasSubstr("mesa-vulkan-drivers")));
}

} // namespace
} // namespace bp::test
