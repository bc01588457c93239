#include "base/text.hpp"
#include "lists.hpp"
#include "project/pieces.hpp"

#include <rapidcheck/gtest.h>

#include <regex>

namespace bp::test {
namespace {

using namespace project;
using Edl = Lists;

constexpr const char* everything = R"(TITLE: Всё сразу
FCM: NON-DROP FRAME
001  a        AA/V  C        00:00:40:00 00:00:41:00 10:00:00:00 10:00:01:00
AUD  4
* LOC: 10:00:00:05 RED     too  dark
002  a        V     C        00:00:41:00 00:00:41:00 10:00:01:00 10:00:01:00
002  b        V     W002 010 00:01:20:00 00:01:21:00 10:00:01:00 10:00:02:00
003  b        V     C        00:01:21:00 00:01:21:00 10:00:02:00 10:00:02:00
003  BL       V     D    005 00:00:00:00 00:00:00:10 10:00:02:00 10:00:02:10
004  c        V     C        00:02:00:00 00:02:00:10 10:00:02:10 10:00:02:20
M2   c       -050.0                00:02:00:19
SPLIT:    AUDIO DELAY=  00:00:00:04
005  ёлка 2   B     C        00:00:00:00 00:00:00:10 10:00:03:00 10:00:03:10
)";

TEST_F(Edl, ReadsChannelsTransitionsMotionAndSplits) {
    const Project cut = read(everything);
    EXPECT_EQ(cut.name, "Всё сразу");
    EXPECT_EQ(told(cut, 0),
              "0-25 a1000, 25-50 b2000, 50-60 Black0, 60-70 c3020*-2/1, 75-85 ёлка 20");
    EXPECT_EQ(cut.tracks[0].clips[1].head, (Transition{Transition::Kind::wipe, 0, 10, 2}));
    EXPECT_EQ(told(cut, 1), "0-25 a1000, 79-85 ёлка 24");
    EXPECT_EQ(told(cut, 3), "");
    EXPECT_EQ(cut.tracks.at(4).clips.at(0).routing.to_string(), "-/-/-/4");
    EXPECT_EQ(cut.markers.at(0).frame, 5);
    EXPECT_EQ(cut.markers[0].note, "too  dark");
    EXPECT_EQ(said, "");
}

TEST_F(Edl, ReadsTheSameHoweverItWasSaved) {
    const std::string clean = std::regex_replace(everything, std::regex("too  dark"), "dark");
    const auto all_of = [](const Project& cut) {
        return base::lower_case(cut.name + told(cut, 0) + told(cut, 1) + told(cut, 4) +
                                cut.markers.at(0).note);
    };
    const auto with = [&](const char* from, const char* to) {
        return std::regex_replace(clean, std::regex(from), to);
    };
    write_file(scratch / "utf8", clean);
    for (const std::string& text :
         {with("\n", "\r\n"), with("\n", "\r"), "\xEF\xBB\xBF" + clean, base::lower_case(clean),
          with("  +", "\t"), with("\n", " \n\n\t\n "), clean + "\x1A",
          run({"iconv", "-f", "UTF-8", "-t", "UTF-16", scratch / "utf8"}).out}) {
        EXPECT_EQ(all_of(read(text)), all_of(read(clean))) << text;
    }
    EXPECT_EQ(read(with("ёлка", "caf\xE9").substr(clean.find("FCM"))).bin.back().name, "café 2");
}

TEST_F(Edl, DropFrameIsRightAcrossAMinuteAndTenMinutes) {
    const std::string list = "FCM: DROP FRAME\n"
                             "1 a V C 00:00:59:28 00:01:00:04 00:09:59:28 00:10:00:02\n"
                             "FCM: NON-DROP FRAME\n"
                             "2 b V C 00:00:59:28 00:01:00:02 00:10:59:28 00:11:00:04\n";
    const Project cut = read(list, "29.97");
    EXPECT_EQ(cut.start.to_string(), "00:09:59;28");
    // The tenth minute drops nothing, so the second event starts 2 + 1798 frames in.
    EXPECT_EQ(told(cut, 0), "0-4 a1798, 1800-1804 b1798");
    EXPECT_THAT(written(cut, ".edl"),
                AllOf(HasSubstr("00:00:59;28 00:01:00;04 00:09:59;28 00:10:00;02"),
                      HasSubstr("00:00:59:28 00:01:00:02 00:10:59;28 00:11:00;04")));
    EXPECT_EQ(told(read(written(cut, ".edl"), "29.97"), 0), told(cut, 0));
    EXPECT_THAT(failure_of([&] { read(list); }), HasSubstr("event 1 (line 2): it is drop-frame"));
    EXPECT_THAT(failure_of([&] {
                    read("1 a V C 00:01:00;00 00:01:00;04 00:00:00;00 00:00:00;04", "29.97");
                }),
                HasSubstr("no timecode 00:01:00;00"));
}

TEST_F(Edl, MayPassMidnight) {
    EXPECT_EQ(told(read("1 a V C 23:59:59:20 00:00:00:05 23:59:59:15 00:00:00:00\n"
                        "2 b V C 00:00:00:00 00:00:00:05 00:00:00:00 00:00:00:05\n"),
                   0),
              "0-10 a2159995, 10-15 b0");
}

TEST_F(Edl, FaultsNameTheirEventOrLine) {
    const auto failure = [&](const std::string& more) {
        return failure_of(
            [&] { read("001 a V C 00:00:00:00 00:00:01:00 00:00:00:00 00:00:01:00\n" + more); });
    };
    EXPECT_THAT(failure("002 b V C 00:00:00:00 00:00:01:00 00:00:00:20 00:00:01:20"),
                HasSubstr("event 002 (line 2): its record times overlap those of event 001"));
    EXPECT_THAT(failure("002 b V C 00:00:00:00 00:00:01:00 00:00:01:00"),
                HasSubstr("line 2: event 002 does not have"));
    EXPECT_THAT(failure("0O2 b V C 00:00:00:00 00:00:01:00 00:00:01:00 00:00:02:00"),
                HasSubstr("line 2"));
    EXPECT_THAT(failure("002 b V C 00:00:00:00 00:00:01:25 00:00:01:00 00:00:03:00"),
                HasSubstr("no timecode 00:00:01:25"));
    EXPECT_THAT(failure(std::string(1'000'001, '\n')), HasSubstr("limit of 1,000,000 lines"));
}

TEST_F(Edl, ListsWhatItCannotCarry) {
    read("1 a V KB 00:00:00:00 00:00:01:00 00:00:00:00 00:00:01:00\n"
         "1 b V K 010 00:00:00:00 00:00:01:00 00:00:00:00 00:00:01:00\n* ASC_SAT 0.9\n");
    EXPECT_THAT(said, AllOf(HasSubstr("keys are not made"), HasSubstr("not applied: event 1")));

    Project cut = empty_project();
    Clip& clip = *find_clip(cut, put_clip(cut, 1, {1000, 1050}, 0));
    clip.steps.push_back({.spec = {"format", {}}});
    clip.name = "x\n002  EVIL V C 00:00:00:00 00:00:01:00 10:00:05:00 10:00:06:00";
    cut.tracks[1].clips[0].gain_db = Curve(-6);
    put_clip(cut, 2, {2000, 2010}, 10, 1);
    const std::string text = written(cut, ".edl");
    EXPECT_THAT(said,
                AllOf(HasSubstr("steps, framing"), HasSubstr("gain is left out: a at 10:00:00:00"),
                      HasSubstr("flattened into one"), HasSubstr("cannot be mixed")));
    EXPECT_EQ(read(text).length(), 50);
}

/// What is seen at each frame: the media, their frames, and how far a transition has come.
std::vector<std::string> frames_of(const Project& cut) {
    std::vector<std::string> frames(cut.length());
    const Track& track = cut.tracks.at(0);
    for (const Piece& piece : track.is_video() ? pieces_of(track) : std::vector<Piece>()) {
        for (std::int64_t frame = piece.frames.first; frame < piece.frames.end; ++frame) {
            for (const int index : {piece.from, piece.to}) {
                const Medium* medium =
                    index < 0 ? nullptr : find(cut.bin, track.clips[index].medium);
                frames.at(frame) +=
                    medium == nullptr || medium->is_black
                        ? ""
                        : medium->path + std::to_string(track.clips[index].frame_at(frame));
            }
            frames[frame] +=
                piece.is_transition() ? std::to_string(piece.progress_at(double(frame))) : "";
        }
    }
    return frames;
}

RC_GTEST_FIXTURE_PROP(Edl, GivesBackEveryFrameUnlessItSaysOtherwise, (std::uint32_t seed)) {
    Project cut = random_project(seed, 25);
    cut.tracks.resize(1);
    RC_PRE(cut.length() > 0);
    const std::string text = written(cut, ".edl");
    RC_PRE(said.find("rounded") == std::string::npos &&
           said.find("shortened") == std::string::npos &&
           said.find("switched off") == std::string::npos);
    RC_LOG() << text;
    RC_ASSERT(frames_of(read(text)) == frames_of(cut));
}

} // namespace
} // namespace bp::test
