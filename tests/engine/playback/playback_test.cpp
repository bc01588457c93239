// The clock here is the test's own, so nothing depends on how fast the machine is.
#include "playback/player.hpp"
#include "playback/timecode_entry.hpp"
#include "support/chain.hpp"
#include "support/matchers.hpp"
#include "support/trial.hpp"

namespace bp::test {
namespace {

using playback::Feed;
using playback::Transport;

Transport transport_of(std::int64_t frames, Rational rate = 25) {
    Stream stream;
    stream.frames = frames;
    stream.rate = rate;
    stream.set_format(PictureFormat{.width = 16, .height = 8, .scan = Scan::top_first});
    Transport transport;
    transport.set_stream(stream);
    return transport;
}

TEST(Transport, ShuttlesFasterWithEachPress) {
    Transport transport = transport_of(100);
    std::vector<int> speeds;
    for (const int direction : {1, 1, 1, -1, -1}) {
        transport.shuttle(direction);
        speeds.push_back(transport.speed());
    }
    EXPECT_THAT(speeds, ElementsAre(1, 2, 4, -1, -2));
    EXPECT_EQ(transport.after(1), 0);
    EXPECT_EQ(transport.after(0), std::nullopt);
}

TEST(Transport, LoopsBetweenMarksThatIncludeTheOutFrame) {
    Transport transport = transport_of(100);
    transport.seek(10);
    transport.mark_in();
    transport.seek(19);
    transport.mark_out();
    transport.set_looping(true);
    transport.play();
    EXPECT_EQ(transport.marked(), (Span{10, 20}));
    EXPECT_EQ(transport.after(18), 19);
    EXPECT_EQ(transport.after(19), 10);
    transport.seek(30);
    transport.mark_in();
    EXPECT_EQ(transport.marked(), (Span{30, 100}));
}

TEST(Transport, KeepsItsTimesWhenTheRateChanges) {
    Transport transport = transport_of(100, 50);
    transport.seek(20);
    transport.mark_in();
    transport.seek(39);
    transport.mark_out();
    transport.set_stream({});
    transport.set_stream(transport_of(50).stream());
    EXPECT_EQ(transport.frame(), 19);
    EXPECT_EQ(transport.marked(), (Span{10, 20}));
}

TEST(Transport, DoesNotCreepWhenTheRateChangesBackAndForth) {
    Transport transport = transport_of(100);
    transport.seek(25);
    transport.mark_in();
    transport.seek(61);
    transport.mark_out();
    for (int turn = 0; turn < 5; ++turn) {
        transport.set_stream({.frames = 120, .rate = {30'000, 1001}});
        EXPECT_EQ(transport.marked(), (Span{30, 74}));
        transport.set_stream(transport_of(100).stream());
        EXPECT_EQ(transport.marked(), (Span{25, 62}));
        EXPECT_EQ(transport.frame(), 61);
    }
}

TEST(Transport, StepsByFieldsAndFindsTheirSourceFrames) {
    Transport transport = transport_of(50);
    const Stream source = transport_of(100, 50).stream();
    std::vector<std::int64_t> frames;
    for (const int direction : {1, 1, 1, 1, -1, -1}) {
        transport.step_field(direction);
        frames.push_back(transport.frame_in(source, transport.frame()));
    }
    EXPECT_THAT(frames, ElementsAre(0, 1, 2, 3, 2, 1));
}

TEST(TypedTimecode, FillsFromTheRight) {
    Stream stream = transport_of(200'000).stream();
    stream.timecode = Timecode::parse("01:00:00:00", 25);
    const std::int64_t from = Timecode::parse("01:10:10:10", 25)->since(*stream.timecode);
    const auto result = [&](const char* typed) {
        const auto frame = playback::typed_frame(typed, stream, from);
        return frame ? stream.label_of(*frame).to_string() : frame.error().what();
    };
    EXPECT_EQ(result("15"), "01:10:10:15");
    EXPECT_EQ(result("2.."), "01:02:00:00");
    EXPECT_EQ(result("+20."), "01:10:30:10");
    EXPECT_EQ(result("-5"), "01:10:10:05");
    EXPECT_EQ(result(" 1:5:0:3 "), "01:05:00:03");
    EXPECT_EQ(result("25"), "there is no timecode 01:10:10:25");
    EXPECT_EQ(result("0..."), "00:00:00:00 is outside the clip");
    EXPECT_EQ(result("soon"), "'soon' is not a timecode");
}

/// Takes sound at its own pace, and remembers the left channel.
struct TestSpeaker : playback::Speaker {
    bool start(int /*rate*/) override {
        stop();
        return true;
    }
    void stop() override { waiting.clear(); }
    void queue(std::span<const float> samples) override {
        for (std::size_t i = 0; i < samples.size(); i += 2) {
            waiting.push_back(samples[i]);
        }
    }
    [[nodiscard]] std::int64_t backlog() const override { return std::ssize(waiting); }
    void play(std::int64_t samples) {
        waiting.erase(waiting.begin(), waiting.begin() + std::min(samples, backlog()));
    }
    /// The number that the `count` source gave to the sample now being heard.
    [[nodiscard]] double sample() const {
        return waiting.empty() ? -1e9 : waiting.front() * 0x1p20;
    }

    std::deque<float> waiting;
};

struct Playing : testing::Test {
    void load(const std::vector<std::string>& specs) {
        node = trial.chain(specs);
        const auto scope = graph::Builder(trial.engine).add(BP_KIND_SCOPE, {"waveform", {}}, node);
        player.set_feeds(node, {{"picture", node}, {"scope", scope, Feed::Role::scope}});
    }
    /// With one worker, the least urgent job ends after all others.
    void let_the_engine_finish() {
        const auto other = trial.chain({"count:frames=10000000"});
        EXPECT_TRUE(trial.engine.scheduler
                        .request(other, graph::Task::frame(++barriers), graph::Priority::background)
                        .wait());
    }
    void pass(double seconds) {
        now += seconds;
        player.update(now);
        let_the_engine_finish();
        player.update(now);
    }
    [[nodiscard]] int shown() const { return code_at(**player.shown("picture"), 0, 0, 0); }

    Trial trial{{.threads = 1}};
    TestSpeaker speaker;
    playback::Player player{trial.engine, speaker, [] {}};
    graph::NodeRef node;
    double now = 1000;
    int barriers = 0;
};

TEST_F(Playing, ShowsEveryFrameInItsTimeAndStopsAtTheEnd) {
    load({"count:frames=50"});
    player.transport.play();
    pass(0);
    pass(0.005);
    for (int tick = 0; tick < 200; ++tick) {
        ASSERT_EQ(shown(), tick / 4);
        ASSERT_TRUE(player.transport.is_playing());
        pass(0.01);
    }
    EXPECT_FALSE(player.transport.is_playing());
    EXPECT_EQ(player.statistics().frames_shown, 50);
    EXPECT_EQ(player.statistics().scope_updates, 50);
    EXPECT_EQ(player.statistics().frames_dropped, 0);
    EXPECT_NEAR(player.statistics().seconds, 2, 0.01);
}

TEST_F(Playing, CountsEachFrameThatItCannotShow) {
    load({"count"});
    player.transport.play();
    for (pass(0); player.transport.is_playing();) {
        pass(0.5);
    }
    EXPECT_EQ(shown(), 99);
    EXPECT_GT(player.statistics().frames_dropped, 60);
    EXPECT_EQ(player.statistics().frames_shown + player.statistics().frames_dropped, 100);
}

TEST_F(Playing, PlaysOnPastAFailure) {
    load({"count", "fail:at=2"});
    player.transport.play();
    pass(0);
    pass(0.041);
    pass(0.04);
    EXPECT_STREQ(player.shown("picture")->error().what(), "fail, frame 2: it tripped");
    pass(0.04);
    pass(0.04);
    EXPECT_EQ(shown(), 4);
}

TEST_F(Playing, WhenStoppedSettlesAndNeedsNoMoreUpdates) {
    load({"count"});
    player.transport.seek(33);
    EXPECT_FALSE(player.is_settled());
    pass(0);
    EXPECT_EQ(shown(), 33);
    EXPECT_TRUE(player.is_settled());
    EXPECT_EQ(player.next_update(), std::nullopt);
}

TEST_F(Playing, KeepsSoundInStepWithACardWhoseClockIsOff) {
    for (const int card_rate : {48'000, 48'015, 47'985, 47'000, 49'000}) {
        load({"count:frames=500"});
        player.transport.seek(25);
        player.transport.play();
        pass(0);
        const double limit = std::abs(card_rate - 48'000) < 100 ? 0.006 : 0.045;
        for (std::int64_t tick = 1; tick <= 750; ++tick) {
            speaker.play((tick * card_rate / 50) - ((tick - 1) * card_rate / 50));
            pass(0.02);
            const double expected = 1 + (0.02 * static_cast<double>(tick));
            // A jump leaves a short silence.
            if (speaker.sample() != 0 || limit < 0.01) {
                ASSERT_NEAR(speaker.sample() / 48'000, expected, limit) << card_rate;
            }
        }
    }
}

TEST_F(Playing, LoopsTheSoundWithThePictures) {
    load({"count"});
    player.transport.seek(9);
    player.transport.mark_out();
    player.transport.seek(5);
    player.transport.mark_in();
    player.transport.set_looping(true);
    player.transport.play();
    pass(0);
    speaker.play(480);
    pass(0.01);
    for (int frame = 0; frame < 30; ++frame) {
        ASSERT_EQ(shown(), 5 + (frame % 5));
        ASSERT_NEAR(speaker.sample(), (shown() * 1920) + 480, 1);
        speaker.play(1920);
        pass(0.04);
    }
}

} // namespace
} // namespace bp::test
