#include "session/preferences.hpp"
#include "session/session.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/trial.hpp"

#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using session::Document;
using session::Pane;

void edit_at_random(Document& document) {
    const auto link = [&] {
        return *rc::gen::resize(100, rc::gen::inRange(0, document.step_count() + 1));
    };
    const host::Spec spec =
        host::Spec::parse("add:amount=" + std::to_string(*rc::gen::inRange(0, 99)));
    switch (*rc::gen::element(0, 1, 2, 3, 4, 5)) {
    case 0:
        return document.add_step(link(), spec);
    case 1:
        return document.remove_step(link());
    case 2:
        return document.move_step(link(), link());
    case 3:
        return document.toggle_bypass(link());
    case 4:
        return document.tune(link(), spec);
    default:
        return document.end_gesture();
    }
}

RC_GTEST_PROP(Document, UndoesAndRedoesEverything, ()) {
    Document document;
    document.reset(recipe_of({"count", "tag"}));
    for (int edits = *rc::gen::inRange(1, 40); edits > 0; --edits) {
        edit_at_random(document);
        RC_ASSERT(document.selected() <= document.step_count());
    }
    const graph::Recipe edited = document.recipe();
    while (document.can_undo()) {
        document.undo();
    }
    RC_ASSERT(document.recipe() == recipe_of({"count", "tag"}));
    while (document.can_redo()) {
        document.redo();
    }
    RC_ASSERT(document.recipe() == edited);
}

TEST(Document, ADragIsOneStep) {
    Document document;
    document.reset(recipe_of({"count", "add"}));
    document.tune(1, host::Spec::parse("add:amount=1"));
    document.tune(1, host::Spec::parse("add:amount=2"));
    document.end_gesture();
    document.tune(1, host::Spec::parse("add:amount=3"));
    document.undo();
    EXPECT_EQ(document.recipe(), recipe_of({"count", "add:amount=2"}));
    document.undo();
    EXPECT_EQ(document.recipe(), recipe_of({"count", "add"}));
}

TEST(Document, ItsCommandLineKeepsNamesAsText) {
    const std::string name = "it's $(a) `b` \"c\"; ~ *.mov";
    graph::Recipe recipe = recipe_of({"count", "convert:x=-1@0~1@9", "tag"});
    recipe.input = {.path = name};
    recipe.steps[1].bypassed = true;
    EXPECT_EQ(run({"sh", "-c", "printf '%s\\n' " + session::arguments_of(recipe)}).out,
              name + "\n-f\nconvert:x=-1@0~1@9\n");
}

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
        "engineering", {{"review", session::standard_layout("engineering")}}, 1.5, {}};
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

TEST(Preferences, ThatAreBadNameTheFileAndTheCause) {
    const Scratch scratch;
    const auto failure = [&](const std::string& text) {
        write_file(scratch / "window.json", text);
        return failure_of([&] { session::load_preferences(scratch / "window.json"); });
    };
    EXPECT_THAT(failure(R"({"version": 2})"), HasSubstr("window.json: it is from a newer version"));
    EXPECT_THAT(failure(R"({"version": 1,)"), HasSubstr("window.json: parse error at line 1"));
    EXPECT_THAT(failure(R"({"version": 1, "workspace": " Reveiw"})"),
                HasSubstr("did you mean 'review'?"));
    EXPECT_THAT(failure(std::string(100'000, '[')), HasSubstr("nested too deeply"));
}

struct NoSpeaker : playback::Speaker {
    bool start(int /*rate*/) override { return false; }
    void stop() override {}
    void queue(std::span<const float> /*samples*/) override {}
    [[nodiscard]] std::int64_t backlog() const override { return 0; }
};

struct Session : testing::Test {
    /// Redraws, as a window would, until nothing more changes.
    session::Showing settled_at(int point) {
        for (double now = 0;; now += 1) {
            const bool was_settled = session.is_settled();
            session::Showing showing = session.look({"view", point, session::View::Raw::frames});
            session.order_views();
            if (was_settled && session.is_settled()) {
                return showing;
            }
            session.update(now);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

    Trial trial;
    NoSpeaker speaker;
    session::Session session{trial.engine, speaker, [] {}};
};

TEST_F(Session, FollowsEditsAndKeepsThePlayhead) {
    session.document.reset(recipe_of({"count", "add:amount=5"}));
    settled_at(1);
    session.player.transport.seek(40);
    EXPECT_EQ(settled_at(1).frame.plane<std::uint8_t>(0).at(0, 0), 45);
    session.document.add_step(0, {"halve", {}});
    EXPECT_EQ(settled_at(2).frame.plane<std::uint8_t>(0).at(0, 0), 40 + 41 + 5);
    session.document.toggle_bypass(2);
    EXPECT_EQ(settled_at(2).frame.plane<std::uint8_t>(0).at(0, 0), 40 + 41);
    EXPECT_EQ(session.frame_at(0), 40);
}

TEST_F(Session, KeepsAnOpenFileThatIsRenamed) {
    const Scratch scratch;
    render(trial.engine, trial.chain({"count"}), {}, {scratch / "a.y4m"}, {});
    session.open({.path = scratch / "a.y4m"}, false);
    settled_at(0);
    std::filesystem::rename(scratch / "a.y4m", scratch / "b.y4m");
    session.document.add_step(0, host::Spec::parse("add:amount=5"));
    EXPECT_EQ(settled_at(1).frame.plane<std::uint8_t>(0).at(0, 0), 5);
    session.open({.path = scratch / "a.y4m"}, false);
    EXPECT_THAT(settled_at(1).failure, HasSubstr("no such file"));
}

TEST_F(Session, ShowsWhatComesBeforeAStepThatFails) {
    session.document.reset(recipe_of({"count", "to-raster"}));
    EXPECT_THAT(settled_at(1).failure, HasSubstr("it needs composite"));
    EXPECT_TRUE(settled_at(0).frame);
    EXPECT_FALSE(session.can_export());
}

} // namespace
} // namespace bp::test
