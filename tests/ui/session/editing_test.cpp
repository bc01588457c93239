#include "fixture.hpp"
#include "session/autosave.hpp"
#include "session/drag.hpp"
#include "session/keyframe_lanes.hpp"
#include "session/time_view.hpp"
#include "support/edits.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <csignal>
#include <sys/resource.h>

namespace bp::test {
namespace {

namespace fs = std::filesystem;
using session::Placing;

struct Editing : Session {
    /// Frame n of it has the luma n.
    void SetUp() override {
        fs::create_directory(scratch / "card");
        render(trial.engine, trial.chain({"count"}), {}, {scratch / "card/a.y4m"}, {});
        start_with(session, {}, "", false);
        import_media(session, {{.path = scratch / "card/a.y4m"}});
        session.monitor(session.selection.item);
        settled_at(0);
    }
    void place(Span source, Placing how) {
        session.monitor_player.transport.set_marks({source.first, source.end});
        editor.place(how);
        settled_at(0);
    }
    int luma_at(std::int64_t frame) {
        session.seek(frame);
        return settled_at(0).frame.plane<std::uint8_t>(0).at(0, 0);
    }
    [[nodiscard]] std::string track() const { return told(*session.cut(), 0); }
};

TEST_F(Editing, SaysHowToDecodeASignalInsteadOfPlacingIt) {
    const std::string path = scratch / "a.cvbs";
    render(trial.engine, trial.chain({"bars:standard=576i25,frames=2", "composite-encode"}), {},
           {path}, {});
    import_media(session, {{.path = path}});
    session.monitor(session.selection.item);
    settled_at(0);
    editor.place(Placing::overwrite);
    EXPECT_EQ(session.cut()->length(), 0);
    EXPECT_THAT(session.remark, HasSubstr("render " + path + " -f composite-decode -o "));
}

TEST_F(Editing, ThreePointEditsFollowOneAnother) {
    place({10, 20}, Placing::overwrite);
    place({50, 55}, Placing::overwrite);
    EXPECT_EQ(session.playhead(), 15);
    editor.go_to_edit(-1);
    place({70, 72}, Placing::insert);
    EXPECT_EQ(track(), "0-10 a.y4m10, 10-12 a.y4m70, 12-17 a.y4m50");
    EXPECT_EQ(luma_at(11), 71);
    session.player.transport.set_marks({5, 13});
    editor.remove(true);
    EXPECT_EQ(luma_at(5), 51);
    session.document.undo();
    EXPECT_EQ(luma_at(5), 15);
}

TEST_F(Editing, ADragSnapsIsOneStepAndCanBeGivenUp) {
    place({10, 20}, Placing::overwrite);
    session.seek(30);
    place({50, 55}, Placing::overwrite);
    const project::Id second = session.cut()->tracks[0].clips[1].id;
    session::Drag drag(session, session::Drag::Kind::move, second, {second}, {});
    drag.update(-28, 0, 0);
    drag.update(-18, 0, 3);
    EXPECT_EQ(track(), "0-10 a.y4m10, 10-15 a.y4m50");
    EXPECT_EQ(drag.snap(), 10);
    session.document.undo();
    EXPECT_EQ(track(), "0-10 a.y4m10, 30-35 a.y4m50");
    session::Drag(session, session::Drag::Kind::slip, second, {second}, {}).update(4, 0, 0);
    EXPECT_TRUE(session.document.cancel_gesture());
    EXPECT_EQ(session.document.redo_name(), "Move");
    EXPECT_EQ(track(), "0-10 a.y4m10, 30-35 a.y4m50");
}

TEST_F(Editing, MissingMediaAreOfflineUntilRelinked) {
    place({10, 20}, Placing::overwrite);
    ASSERT_TRUE(save(session, scratch / "cut.bproj"));
    fs::rename(scratch / "card", scratch / "moved");
    start_with(session,
               timeline::open_project(graph::Builder(trial.engine), {scratch / "cut.bproj"}),
               scratch / "cut.bproj", false);
    EXPECT_THAT(settled_at(0).failure, HasSubstr("a.y4m is offline"));
    relink_from(session, scratch.path());
    EXPECT_EQ(session.remark, "Relinked 1; 0 still offline");
    EXPECT_EQ(luma_at(3), 13);
}

TEST_F(Editing, AFullDiskLeavesTheLastGoodFile) {
    place({10, 20}, Placing::overwrite);
    ASSERT_TRUE(save(session, scratch / "cut.bproj"));
    const std::string good = read_file(scratch / "cut.bproj");
    place({50, 55}, Placing::overwrite);
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small{100, limit.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const bool is_saved = save(session, scratch / "cut.bproj");
    setrlimit(RLIMIT_FSIZE, &limit);
    EXPECT_FALSE(is_saved);
    EXPECT_THAT(session.remark, HasSubstr("cut.bproj: File too large"));
    EXPECT_TRUE(session.document.is_modified());
    EXPECT_EQ(read_file(scratch / "cut.bproj"), good);
    EXPECT_THAT(scratch.names(), ElementsAre("card", "cut.bproj"));
}

TEST_F(Editing, UnsavedWorkIsOfferedOnlyOnceItsWindowHasGone) {
    place({10, 20}, Placing::overwrite);
    const fs::path folder = scratch / "recovery";
    {
        session::Autosave autosave(trial.engine.registry, folder, [] {});
        autosave.keep(session.document.project(), "/jobs/cut.bproj");
        while (!fs::exists(folder) ||
               std::ranges::none_of(fs::directory_iterator(folder), [](const auto& each) {
                   return each.path().extension() == ".bproj";
               })) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        EXPECT_THAT(session::find_recoveries(folder), IsEmpty());
        place({50, 55}, Placing::overwrite);
        autosave.keep(session.document.project(), "/jobs/cut.bproj");
    }
    const std::vector<session::Recovery> found = session::find_recoveries(folder);
    ASSERT_EQ(found.size(), 1);
    EXPECT_EQ(found[0].origin, "/jobs/cut.bproj");
    EXPECT_EQ(timeline::open_project(graph::Builder(trial.engine), {found[0].file}).project,
              session.project());
    session::Autosave(trial.engine.registry, folder, [] {}).supersede(found[0]);
    EXPECT_TRUE(fs::is_empty(folder));
}

TEST_F(Session, QueuedDeliveriesAreOfTheProjectAsItWasAndCanBeStopped) {
    start({"bars:frames=6"});
    ASSERT_TRUE(save(session, scratch / "cut.bproj"));
    for (const int preset : {0, 1, 2}) {
        add_delivery(session, timeline::presets()[preset]);
        queue_delivery(session, session.selection.item, false);
    }
    session.renders.find(session.project().deliveries[1].id)->cancel();
    settled_at(0);
    queue_delivery(session, session.project().deliveries[2].id, true);
    session.seek(2);
    editor.trim_to_playhead(project::Edge::tail, false);
    settled_at(0);
    EXPECT_EQ(session.cut()->length(), 3);
    EXPECT_THAT(scratch.names(),
                ElementsAre("cut-625-anamorphic.mov", "cut-625-letterbox.mov", "cut.bproj"));
    EXPECT_THAT(ffprobe({"-show_streams", scratch / "cut-625-anamorphic.mov"}),
                AllOf(HasSubstr("nb_frames=6"), HasSubstr("display_aspect_ratio=16:9")));
}

TEST_F(Session, MarksAreOfRecordFramesWhateverTheOutputsRate) {
    for (const auto& [from, to] : {std::pair("576i25", "486i29.97"), {"486i29.97", "576i25"}}) {
        start({std::string("bars:frames=60,standard=") + from, std::string("convert:to=") + to});
        settled_at(0);
        for (std::int64_t in = 20; in < 27; ++in) {
            session.seek(in);
            session.mark(project::Edge::head);
            session.seek(in + 9);
            session.mark(project::Edge::tail);
            for (int turn = 0; turn < 4; ++turn) {
                EXPECT_EQ(session.marks().in, in) << from << turn;
                EXPECT_EQ(session.marks().end, in + 10) << from << turn;
                EXPECT_EQ(session.playhead(), in + 9) << from << turn;
                toggle_bypass(session, 1);
                settled_at(0);
            }
        }
    }
}

TEST_F(Session, ARenderIsStaleAfterAnEditButNotAfterAMarker) {
    start({"bars:frames=6,standard=625"});
    ASSERT_TRUE(save(session, scratch / "cut.bproj"));
    session.seek(4);
    settled_at(0);
    editor.split();
    add_delivery(session, timeline::presets().back());
    const project::Id delivery = session.selection.item;
    queue_delivery(session, delivery, false);
    settled_at(0);
    const auto is_stale = [&] {
        return session.renders.find(delivery)->is_stale(session.document.project());
    };
    editor.add_marker();
    add_delivery(session, timeline::presets()[0]);
    EXPECT_FALSE(is_stale());
    editor.trim_to_playhead(project::Edge::tail, false);
    EXPECT_TRUE(is_stale());
    session.document.undo();
    EXPECT_FALSE(is_stale());
}

TEST_F(Session, APanScanKeyBelongsToTheClipUnderThePlayhead) {
    start({"bars:frames=20"});
    add_delivery(session, timeline::presets()[1]);
    settled_at(1);
    session.seek(10);
    editor.split();
    session.seek(14);
    session::Tuning tuning = tuning_at(session, 1);
    EXPECT_EQ(tuning.frame, 4);
    tuning.spec.set("x", "1@4");
    tune(session, 1, tuning.spec);
    EXPECT_NEAR(settled_at(1).frame.side<Framing>()->left, 0.25, 1e-9);
    ASSERT_EQ(keyframe_lanes(session).size(), 1);
    EXPECT_EQ(keyframe_lanes(session)[0].curves.at(0).record_of(4), 14);
    session.seek(9);
    EXPECT_NEAR(settled_at(1).frame.side<Framing>()->left, 0.125, 1e-9);
}

TEST(TimeView, ZoomsAboutThePointer) {
    session::TimeView view;
    view.update(1000, 90'000, true);
    const double held = view.time_at(640);
    view.zoom(7, 640);
    EXPECT_NEAR(view.x_of(held), 640, 1e-6);
    view.reveal(89'000);
    EXPECT_TRUE(view.frames().contains(89'000));
}

} // namespace
} // namespace bp::test
