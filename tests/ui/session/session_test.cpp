#include "base/text.hpp"
#include "fixture.hpp"
#include "session/preferences.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using session::Pane;

TEST(Layout, ClosingUndoesSplitting) {
    for (std::size_t index = 0; index < 5; ++index) {
        Pane layout = session::standard_layout("review");
        layout.split(layout.tiles()[index], Pane::Direction::column);
        ASSERT_EQ(layout.tiles().size(), 6);
        layout.close(layout.tiles()[index]);
        EXPECT_EQ(layout, session::standard_layout("review"));
    }
}

TEST(Preferences, ReadBackAsSaved) {
    const Scratch scratch;
    session::Preferences saved{
        "engineering", {{"review", session::standard_layout("engineering")}}, 1.5, 0.5};
    saved.layouts["review"].tiles()[0]->safe_areas = true;
    saved.note_file("/съёмка/\"one\".mov");
    save_preferences(saved, scratch / "new/window.json");
    EXPECT_EQ(session::load_preferences(scratch / "new/window.json"), saved);
}

TEST(Preferences, OfVersionOneStillOpen) {
    const Scratch scratch;
    write_file(scratch / "window.json",
               "\xEF\xBB\xBF{\"version\": 1, \"workspace\": \"engineering\", \"ui_scale\": 2,\r\n"
               R"("recent_files": ["/a.mov"], "layouts": {"review": {"share": 1, "column": [
                   {"share": 3, "tile": "viewer", "point": 0, "safe_areas": true},
                   {"share": 1, "tile": "scope", "point": -1, "scope": "waveform:mode=rgb"}]}}})");
    session::Preferences read = session::load_preferences(scratch / "window.json");
    EXPECT_EQ(read.ui_scale, 2);
    EXPECT_THAT(read.recent_files, ElementsAre("/a.mov"));
    EXPECT_EQ(read.layouts["review"].direction, Pane::Direction::column);
    EXPECT_TRUE(read.layouts["review"].tiles().at(0)->safe_areas);
    EXPECT_EQ(read.layouts["review"].tiles().at(1)->scope.get("mode"), "rgb");
}

TEST(Preferences, HoldAHugeProbePointAtTheEndOfTheChain) {
    const Scratch scratch;
    write_file(scratch / "window.json", R"({"version": 1, "layouts": {"review":
        {"tile": "viewer", "point": 1e30, "against": 4294967296}}})");
    session::Preferences read = session::load_preferences(scratch / "window.json");
    EXPECT_EQ(read.layouts["review"].tile.point, std::numeric_limits<int>::max());
    EXPECT_EQ(read.layouts["review"].tile.against, std::numeric_limits<int>::max());
}

TEST(Preferences, AsFrozenKeepEveryTileAndProbePoint) {
    using session::Tile;
    session::Preferences read =
        session::load_preferences(source_folder() / "tests/frozen/window-1.json");
    EXPECT_EQ(read.layouts.size(), 13);
    EXPECT_EQ(read.tracks_share, 0.5);
    EXPECT_EQ(read.language, "ru");
    std::vector<Tile::Kind> kinds;
    const std::vector<Tile*> tiles = read.layouts["develop"].tiles();
    std::ranges::transform(tiles, std::back_inserter(kinds), &Tile::kind);
    using enum Tile::Kind;
    ASSERT_THAT(kinds, ElementsAre(viewer, scope, meters, inspector, bin, deliveries, loudness, qc,
                                   plugins, build, log, numbers));
    EXPECT_EQ(tiles[0]->point, Tile::monitor);
    EXPECT_EQ(tiles[1]->point, Tile::signal);
    EXPECT_EQ(tiles[2]->point, Tile::raster);
    EXPECT_EQ(tiles[3]->point, Tile::output);
    EXPECT_EQ(tiles[1]->against, Tile::monitor);
    EXPECT_EQ(tiles[0]->overlay, "zebra");
    EXPECT_FALSE(tiles[0]->deinterlaces);
}

TEST(Preferences, OfTwoWindowsAreBothKept) {
    const session::Preferences before{.keys = {{"split", "F3"}, {"loop", "F4"}},
                                      .recent_files = {"/old"}};
    session::Preferences first = before;
    first.keys["mute"] = "F2";
    first.ui_scale = 2;
    first.note_file("/first");
    session::Preferences second = before;
    second.keys.erase("loop");
    second.language = "ru";
    second.note_file("/second");
    const session::Preferences both{.ui_scale = 2,
                                    .language = "ru",
                                    .keys = {{"split", "F3"}, {"mute", "F2"}},
                                    .recent_files = {"/second", "/first", "/old"}};
    EXPECT_EQ(with_changes(first, before, second), both);
}

TEST(Preferences, ThatAreBadNameTheFileAndTheCause) {
    const Scratch scratch;
    const auto failure = [&](const std::string& text) {
        write_file(scratch / "window.json", text);
        return failure_of([&] { session::load_preferences(scratch / "window.json"); });
    };
    EXPECT_THAT(failure(R"({"version": 2})"), HasSubstr("window.json: it is from a newer version"));
    EXPECT_THAT(failure(R"({"version": 18888888888888888888888})"), HasSubstr("newer version"));
    EXPECT_THAT(failure(R"({"version": 4294967297})"), HasSubstr("newer version"));
    EXPECT_THAT(failure(R"({"version": 1,)"), HasSubstr("window.json: parse error at line 1"));
    EXPECT_THAT(failure(R"({"version": 1, "workspace": " Reveiw"})"),
                HasSubstr("did you mean 'review'?"));
    EXPECT_THAT(failure(std::string(100'000, '[')), HasSubstr("nested too deeply"));
}

void edit_at_random(session::Session& session) {
    const auto link = [&] {
        return *rc::gen::resize(100, rc::gen::inRange(0, session.step_count() + 1));
    };
    const Spec spec = Spec::parse("add:amount=" + std::to_string(*rc::gen::inRange(0, 99)));
    switch (*rc::gen::element(0, 1, 2, 3, 4, 5, 6)) {
    case 0:
        return add_step(session, link(), spec);
    case 1:
        return remove_step(session, link());
    case 2:
        return move_step(session, link(), link());
    case 3:
        return toggle_bypass(session, link());
    case 4:
        return tune(session, link(), spec);
    case 5:
        return add_delivery(session, timeline::presets()[0]);
    default:
        return session.document.end_gesture();
    }
}

RC_GTEST_FIXTURE_PROP(Session, UndoesAndRedoesEveryChangeToTheChain, ()) {
    start({"count", "tag"});
    const project::Project first = session.project();
    for (int edits = *rc::gen::inRange(1, 40); edits > 0; --edits) {
        edit_at_random(session);
        RC_ASSERT(selected_link(session) <= session.step_count());
    }
    const project::Project edited = session.project();
    while (!session.document.undo_name().empty()) {
        session.document.undo();
    }
    RC_ASSERT(session.project() == first);
    RC_ASSERT(!session.document.is_modified());
    while (!session.document.redo_name().empty()) {
        session.document.redo();
    }
    RC_ASSERT(session.project() == edited);
}

TEST_F(Session, ADragIsOneStep) {
    start({"count", "add"});
    tune(session, 1, Spec::parse("add:amount=1"));
    tune(session, 1, Spec::parse("add:amount=2"));
    session.document.end_gesture();
    tune(session, 1, Spec::parse("add:amount=3"));
    session.document.undo();
    const std::string plugins =
        " --plugins " + base::shell_word(build_folder() / "tests/plugins/trial.so");
    EXPECT_EQ(arguments_of(session), "--from count -f add:amount=2" + plugins);
    session.document.undo();
    EXPECT_EQ(arguments_of(session), "--from count -f add" + plugins);
}

TEST_F(Session, ItsCommandLineKeepsNamesAsText) {
    const std::string name = "/it's $(a) `b` \"c\"; ~ *.mov";
    start({"count", "convert:x=-1@0~1@9", "tag"});
    open_medium(session, {.path = name});
    toggle_bypass(session, 2);
    EXPECT_EQ(run({"sh", "-c", "printf '%s\\n' " + arguments_of(session)}).out,
              name + "\n-f\nconvert:x=-1@0~1@9\n");
}

TEST_F(Session, FollowsEditsAndKeepsThePlayhead) {
    start({"count", "add:amount=5"});
    settled_at(1);
    session.player.transport.seek(40);
    EXPECT_EQ(settled_at(1).frame.plane<std::uint8_t>(0).at(0, 0), 45);
    add_step(session, 0, {"halve", {}});
    EXPECT_EQ(settled_at(2).frame.plane<std::uint8_t>(0).at(0, 0), 40 + 41 + 5);
    toggle_bypass(session, 2);
    EXPECT_EQ(settled_at(2).frame.plane<std::uint8_t>(0).at(0, 0), 40 + 41);
    EXPECT_EQ(session.frame_at(0), 40);
}

TEST_F(Session, KeepsAnOpenFileThatIsRenamed) {
    render(trial.engine, trial.chain({"count"}), {}, {scratch / "a.y4m"}, {});
    open_medium(session, {.path = scratch / "a.y4m"});
    settled_at(0);
    std::filesystem::rename(scratch / "a.y4m", scratch / "b.y4m");
    add_step(session, 0, Spec::parse("add:amount=5"));
    EXPECT_EQ(settled_at(1).frame.plane<std::uint8_t>(0).at(0, 0), 5);
    open_medium(session, {.path = scratch / "a.y4m"});
    EXPECT_THAT(settled_at(1).failure, HasSubstr("no such file"));
}

TEST_F(Session, ShowsWhatComesBeforeAStepThatFails) {
    start({"count", "to-raster"});
    EXPECT_THAT(settled_at(1).failure, HasSubstr("it needs composite"));
    EXPECT_TRUE(settled_at(0).frame);
    EXPECT_FALSE(can_export(session));
}

} // namespace
} // namespace bp::test
