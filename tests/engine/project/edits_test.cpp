#include "project/edits.hpp"
#include "project/history.hpp"
#include "project/pieces.hpp"
#include "support/edits.hpp"
#include "support/matchers.hpp"

#include <rapidcheck/gtest.h>

namespace bp::test {
namespace {

using namespace project;

struct Edits : testing::Test {
    Project cut = empty_project();
    Id a = put_clip(cut, 1, {1010, 1030}, 0);
    Id b = put_clip(cut, 2, {2010, 2030}, 20);
    Id c = put_clip(cut, 3, {3010, 3030}, 40);

    [[nodiscard]] Ids both(Id clip) const { return with_linked(cut, {clip}); }
    /// Picture and sound must be alike.
    [[nodiscard]] std::string tracks() const {
        return told(cut, 0) == told(cut, 1) ? told(cut, 0) : told(cut, 0) + " over " + told(cut, 1);
    }
};

TEST_F(Edits, OverwriteReplacesAndInsertPushes) {
    put_marker(cut, {IdSource(cut)(), 45});
    overwrite(cut, cutting_of(cut, Id{3}, {3000, 3004}, {}), 5);
    insert(cut, cutting_of(cut, Id{1}, {1050, 1053}, {}), 30);
    EXPECT_EQ(
        tracks(),
        "0-5 a1010, 5-9 c3000, 9-20 a1019, 20-30 b2010, 30-33 a1050, 33-43 b2020, 43-63 c3010");
    EXPECT_EQ(cut.markers[0].frame, 48);
    EXPECT_EQ(both(b).size(), 2);
}

TEST_F(Edits, LiftLeavesAGapThatRippleDeleteCloses) {
    lift(cut, Span{15, 25});
    EXPECT_EQ(tracks(), "0-15 a1010, 25-40 b2015, 40-60 c3010");
    ripple_delete(cut, both(a));
    extract(cut, {0, 12});
    EXPECT_EQ(tracks(), "0-13 b2017, 13-33 c3010");
}

TEST_F(Edits, ARippleNeverSlidesOneTrackAgainstAnother) {
    EXPECT_THAT(failure_of([&] { ripple_delete(cut, {b}); }), HasSubstr("A1 is in the way"));
    EXPECT_EQ(ripple(cut, {a}, Edge::tail, -5), 0);
}

TEST_F(Edits, TrimsStopAtNeighboursAndAtTheEndsOfTheMedia) {
    EXPECT_EQ(trim(cut, both(b), Edge::tail, 5), 0);
    EXPECT_EQ(trim(cut, both(b), Edge::head, 4), 4);
    EXPECT_EQ(trim(cut, both(c), Edge::tail, 500), 70);
    EXPECT_EQ(tracks(), "0-20 a1010, 24-40 b2014, 40-130 c3010");
}

TEST_F(Edits, RippleRollAndSlip) {
    EXPECT_EQ(ripple(cut, both(b), Edge::head, 5), 5);
    EXPECT_EQ(tracks(), "0-20 a1010, 20-35 b2015, 35-55 c3010");
    EXPECT_EQ(roll(cut, both(b), Edge::tail, -99), -10);
    EXPECT_EQ(tracks(), "0-20 a1010, 20-25 b2015, 25-55 c3000");
    EXPECT_EQ(slip(cut, both(a), 99), 10);
    EXPECT_EQ(tracks(), "0-20 a1000, 20-25 b2015, 25-55 c3000");
}

TEST_F(Edits, AMoveOverwritesAndMayChangeTrack) {
    move(cut, both(a), 25);
    EXPECT_EQ(tracks(), "20-25 b2010, 25-45 a1010, 45-60 c3015");
    add_track(cut, Track::Kind::video);
    EXPECT_EQ(move(cut, {a}, -99, Track::Kind::video, 5), -25);
    EXPECT_EQ(told(cut, 1), "0-20 a1010");
}

TEST_F(Edits, SpeedKeepsTheContents) {
    set_speed(cut, both(a), 2);
    set_speed(cut, both(b), {-1, 2});
    EXPECT_EQ(tracks(), "0-10 a1010*2/1, 10-50 b2030*-1/2, 50-70 c3010");
    EXPECT_EQ(find_clip(cut, b)->frames_for({10, 50}), (Span{2010, 2030}));
    freeze(cut, c, 55);
    EXPECT_THAT(told(cut, 0), testing::EndsWith("50-55 c3010, 55-70 c3015*0/1"));
}

TEST_F(Edits, ATransitionUsesOnlyFramesThatExist) {
    slip(cut, both(b), 7);
    set_transition(cut, b, Edge::head, Transition::Kind::dissolve, 12);
    EXPECT_EQ(transition_at(cut, a, Edge::tail), (Transition{.before = 3, .after = 9}));
    slip(cut, both(b), -99);
    slip(cut, both(c), 99);
    EXPECT_THAT(failure_of([&] { set_transition(cut, c, Edge::head, {}, 4); }), HasSubstr("spare"));
}

TEST_F(Edits, KeysStayWithTheirPictures) {
    find_clip(cut, b)->tunings[Id{99}]["x"] = Curve::parse("0@0~1@10");
    split(cut, 24, {});
    EXPECT_DOUBLE_EQ(cut.tracks[0].clip_at(24)->tunings.at(Id{99}).at("x").at(1), 0.5);
}

TEST(ThreePoints, GiveTheFourth) {
    const auto result = [](Marks source, Marks record) {
        const auto [frames, at] = three_points(source, {100, 200}, record, 7);
        return std::array{frames.first, frames.end, at};
    };
    EXPECT_THAT(result({110, 120}, {}), ElementsAre(110, 120, 7));
    EXPECT_THAT(result({110, 120}, {.end = 50}), ElementsAre(110, 120, 40));
    EXPECT_THAT(result({.in = 110}, {20, 25}), ElementsAre(110, 115, 20));
    EXPECT_THAT(result({.end = 120}, {20, 25}), ElementsAre(115, 120, 20));
    EXPECT_THAT(failure_of([&] { result({.in = 190}, {0, 13}); }), HasSubstr("3 frame(s) short"));
}

RC_GTEST_PROP(RandomEdits, KeepTheRulesAndCanAllBeUndone, (std::uint32_t seed)) {
    std::mt19937 random(seed);
    std::vector<Project> states{empty_project()};
    History history;
    for (int turn = 0; turn < 60; ++turn) {
        Project next = states.back();
        if (failure_of([&] { edit_at_random(next, random); }) != "nothing was thrown") {
            continue;
        }
        check(next);
        for (Track track : next.tracks) {
            RC_ASSERT(fit_transitions(track) == 0);
            const std::vector<Piece> pieces = pieces_of(track);
            const auto overlap = [](const Piece& one, const Piece& other) {
                return one.frames.end > other.frames.first;
            };
            RC_ASSERT(std::ranges::adjacent_find(pieces, overlap) == pieces.end());
            for (const Clip& clip : track.clips) {
                const Span frames = clip.frames_for(clip.span());
                const Span extent = *find(next.bin, clip.medium)->extent;
                RC_ASSERT(frames.first >= extent.first && frames.end <= extent.end);
            }
        }
        history.record(states.back(), next, "edit");
        states.push_back(next);
    }
    Project now = states.back();
    for (std::size_t index = states.size() - 1; index > 0; --index) {
        now = history.undo(now);
        RC_ASSERT(now == states[index - 1]);
    }
    for (const Project& later : std::span(states).subspan(1)) {
        now = history.redo(now);
        RC_ASSERT(now == later);
    }
}

RC_GTEST_PROP(RandomEdits, ASplitChangesNoFrame, (std::uint32_t seed)) {
    const Project whole = random_project(seed, 30);
    Project parted = whole;
    split(parted, seed % whole.length(), {});
    for (std::int64_t frame = 0; frame < whole.length(); ++frame) {
        const Clip* before = clip_on_show(whole, frame);
        const Clip* after = clip_on_show(parted, frame);
        RC_ASSERT((before != nullptr ? before->frame_at(frame) : 0) ==
                  (after != nullptr ? after->frame_at(frame) : 0));
    }
}

} // namespace
} // namespace bp::test
