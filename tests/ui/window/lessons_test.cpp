// The Lessons workspace in the real window.
#include "desk.hpp"
#include "lessons/example.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>

namespace bp::test {
namespace {

std::string users_lesson(const Screen& screen, const std::string& id) {
    std::filesystem::create_directories(screen.scratch / "backporch/lessons");
    return screen.scratch / ("backporch/lessons/" + id + ".lesson");
}

TEST_F(Desk, PresentsALessonFromTheGalleryBesideABrokenOne) {
    const std::string mine = users_lesson(screen, "mine");
    const std::string first = with_replaced(example_lesson, "source = ", "order = 0\nsource = ");
    write_file(mine, first);
    write_file(users_lesson(screen, "broken"), with_replaced(example_lesson, "at = ", "at "));
    Window window(screen, {"--workspace", "lessons", "--language", "en"});
    window.await("gallery.footing", "broken.lesson: line 19: ", false);
    window.click("lesson:mine");
    window.await("reading:gain", "100.0%");
    EXPECT_NEAR(window.colour_at("tile:pal", 0.69, 0.5)[0], 191, 12);
    window.click("control:gain", 0);
    window.await("reading:gain", "0.0%");
    for (const char* tile : {"tile:pal", "tile:ntsc"}) {
        const std::array<int, 3> grey = window.colour_at(tile, 0.69, 0.5);
        EXPECT_NEAR(grey[0], grey[1], 20) << tile;
    }
    window.keys({"r", "Up", "Tab", "Up", "l"});
    window.await("reading:signal", "SMPTE");
    window.await("reading:gain", "105,0%");
    window.await("lesson.title", "Две системы");
    window.click("tile:ntsc", 0.5, 0.5);
    window.await("caption:wave", "NTSC · line ", false);
    window.await("title:wave", "One line · NTSC");

    // A slider holds the playing page only until its change is seen.
    window.keys({"Next"});
    window.await("lesson.playing", "yes");
    const int answers = std::stoi(window.value("lesson.answers"));
    window.keys({"Up"});
    window.await("lesson.answers", std::to_string(answers + 1) + ' ', false);
    window.await("lesson.playing", "yes");

    write_file(mine, with_replaced(first, "play = on", "play = yes please"));
    window.await("lesson.words", "mine.lesson: line 48: ", false);
    write_file(mine, with_replaced(first, "play = on", "text.ru = Новый текст"));
    window.await("lesson.words", "Second Новый текст ");
    window.keys({"ctrl+e"});
    window.type(screen.scratch / "page.png");
    window.await("export", "done");
    EXPECT_EQ(
        ffprobe({"-show_entries", "stream=width", "-of", "csv=p=0", screen.scratch / "page.png"}),
        "1920\n");
    window.keys({"Escape"});

    window.click("tool:Open in Engineering");
    window.await("arguments", "-f channel:chroma-gain=50 -f composite-decode:method=notch", false);
    window.await("frame", "2");
    quit_cleanly(window);
}

TEST_F(Desk, SavesTheWorkspaceAsALessonAndEditsItsText) {
    Window window(screen,
                  {"--from", "bars:standard=576i25,frames=3", "-f", "composite-encode", "-f",
                   "channel:snr-db=50", "--workspace", "composite", "--language", "en"});
    window.click("menu:File");
    window.click("command:Save as a lesson…");
    window.type("My Noise");
    window.await("dialog", "Edit the lesson");
    window.click("field:Lesson");
    window.keys({"ctrl+End"});
    window.type("tex = Hiss");
    window.click("button:Save");
    window.await("fault", "a page has no setting 'tex'", false);
    window.click("field:Lesson");
    window.keys({"ctrl+End", "Up", "shift+End", "BackSpace", "Up", "End"});
    window.type("Hiss");
    window.click("button:Later");

    window.keys({"ctrl+q"});
    window.await("fault", "This text is not saved", false);
    write_file(users_lesson(screen, "my-noise"),
               "# Written in another editor\n" + read_file(users_lesson(screen, "my-noise")));
    window.click("button:Save");
    window.await("fault", "made elsewhere", false);
    window.click("field:Lesson");
    window.keys({"ctrl+Return"});
    window.await("lesson.words", "My Noise Notice Hiss ");
    window.await("reading:channel-snr-db", "50.0 dB");
    window.await("caption:line", "PAL · line", false);
    EXPECT_THAT(read_file(users_lesson(screen, "my-noise")), HasSubstr("notice.ru = Hiss"));

    // The project has been left as it was.
    window.click("review");
    window.await("arguments", "channel:snr-db=50", false);
    window.await("modified", "no");
    quit_cleanly(window);
}

/// The window says so itself if it has had to shorten a label or to scroll a text.
TEST_F(Desk, ShowsEveryPageOfEveryLessonWholeInBothLanguages) {
    const Screen small("1280x720");
    const nlohmann::json all =
        nlohmann::json::parse(run(small.command({program_path()}, {"lessons", "--json"})).out);
    ASSERT_GE(all.size(), 20U);
    Window window(small, {"--workspace", "lessons", "--language", "en"}, Window::Checks::none);
    for (const nlohmann::json& lesson : all) {
        const std::string id = lesson["id"];
        window.click("lesson:" + id);
        window.await("lesson", id);
        for (int page = 1; page <= lesson["pages"]; ++page) {
            window.await("lesson.page", std::to_string(page));
            for (const char* language : {"en", "ru"}) {
                window.await("lesson.language", language);
                EXPECT_EQ(window.find("lesson.clipped"), std::nullopt) << id << ' ' << page;
                window.keys({"l"});
            }
            window.keys({"Next"});
        }
        window.keys({"Home"});
    }
    EXPECT_EQ(window.quit().status, 0);
}

TEST_F(Desk, SavesAScreenshotOfALessonAndRefusesAWrongOne) {
    const std::string path = screen.scratch / "lesson.png";
    const auto shoot = [&](const std::string& lesson) {
        return run(screen.command({program_path()}, {"--lesson", lesson, "--screenshot", path}));
    };
    write_file(users_lesson(screen, "mine"), with_replaced(example_lesson, "line=100", "line=900"));
    EXPECT_THAT(shoot("mine").err, HasSubstr("the tile wave: "));
    EXPECT_THAT(shoot("samplng").err, HasSubstr("did you mean 'sampling'"));
    EXPECT_FALSE(std::filesystem::exists(path));
    EXPECT_EQ(shoot("sampling").status, 0);
    EXPECT_TRUE(std::filesystem::exists(path));
}

} // namespace
} // namespace bp::test
