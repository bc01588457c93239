// The DIF inspector and the DV100 writer in the real window.
#include "desk.hpp"

namespace bp::test {
namespace {

TEST_F(Desk, InspectsATapeAndExportsItMended) {
    const std::string path = screen.scratch / "tape.dv";
    ASSERT_EQ(backporch({"render", "--from", "pattern:type=black,frames=3", "-o", path}).status, 0);
    // The top left macroblock is video block 0 of sequence 11.
    std::string bytes = read_file(path);
    bytes[(11 * 12000) + (7 * 80) + 3] |= '\xF0';
    write_file(path, bytes);

    Window window(screen, {path, "--workspace", "tape"});
    window.keys({"k", "Home"});
    window.await("tile0.damage", "1 macroblock lost and concealed");
    window.await("tile4.title", "Video block 0");
    window.click("tile4.map", 6.5 / 150, 0.5 / 48);
    window.await("tile4.title", "Audio block 0");
    // A macroblock's cell pins it in the viewer, and a click on the picture chooses its block.
    window.click("tile4.map", 8.5 / 150, 11.5 / 48);
    window.await("tile4.title", "Video block 1");
    window.await("tile0.probe", "sample 440", false);
    const auto map_colour = window.colour_at("tile4.map", 7.4 / 150, 11.4 / 48);
    EXPECT_GT(map_colour[0], 200);
    window.click("tile0.body", 0.5 + (1.0 / 180), 0.5);
    window.await("tile0.probe", "sample 72", false);
    EXPECT_THAT(window.value("tile4.title"), HasSubstr("Video block"));

    window.keys({"ctrl+e"});
    window.click("field:Writer");
    window.click("choice:DVCPRO HD writer");
    window.click("button:Export");
    window.await("export", "done");
    window.click("button:Close");
    quit_cleanly(window);
    const std::vector<std::string> names = screen.scratch.names();
    const auto movie =
        std::ranges::find_if(names, [](const std::string& name) { return name.ends_with(".mov"); });
    ASSERT_NE(movie, names.end());
    EXPECT_THAT(backporch({"measure", screen.scratch / *movie, "-m", "dif"}).out,
                HasSubstr("concealed_macroblocks   1"));
}

} // namespace
} // namespace bp::test
