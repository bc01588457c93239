// QC behind the window, and the live sound meters.
#include "fixture.hpp"
#include "report/formats.hpp"
#include "signal/decibels.hpp"
#include "support/matchers.hpp"
#include <fmt/core.h>

namespace bp::test {
namespace {

struct Review : Session {
    Review() { setenv("XDG_CACHE_HOME", scratch.path().c_str(), 1); }

    std::string checked() {
        session.review.is_on = true;
        session.update(now);
        settled_at(0);
        return report::json_line(*session.review.dossier(), false);
    }
};

TEST_F(Review, RecallsARunUntilTheProfileChanges) {
    write_file(scratch / "own.ini", "freeze = 5");
    start({"bars:standard=576i25,frames=8"});
    session.document.edit("", [&](project::Project& project) {
        project.quality.meter.set("profile", scratch / "own.ini");
    });
    const auto again = [&] {
        session.review.is_on = false;
        session.update(now);
        return checked();
    };
    const std::string first = checked();
    const auto traces = session.review.dossier()->report.traces;
    EXPECT_THAT(first, HasSubstr("the picture stands still"));
    const std::filesystem::path kept =
        *std::filesystem::directory_iterator(scratch / "backporch/qc");
    const std::string bytes = read_file(kept);
    std::string altered = bytes;
    write_file(kept, altered.replace(altered.find("stands"), 6, "STANDS"));
    EXPECT_EQ(again(), first) << "a damaged file is not believed";
    altered.erase(0, altered.find('\n') + 1);
    write_file(kept, fmt::format("{:x}\n", std::hash<std::string>()(altered)) + altered);
    EXPECT_THAT(again(), HasSubstr("STANDS"));
    write_file(kept, bytes);
    EXPECT_EQ(again(), first);
    EXPECT_EQ(session.review.dossier()->report.traces, traces);
    write_file(kept, bytes.substr(0, bytes.size() / 2));
    EXPECT_EQ(again(), first);
    write_file(scratch / "own.ini", "freeze = off");
    EXPECT_THAT(checked(), Not(HasSubstr("stands still")));
}

TEST_F(Review, AnAcceptanceHoldsOnlyForThoseFrames) {
    start({"bars:standard=576i25,frames=8"});
    checked();
    session.review.go_to_next(1);
    session.review.accept("bars");
    EXPECT_THAT(checked(), HasSubstr(R"("accepted":"bars")"));
    tune(session, 0, Spec::parse("bars:standard=576i25,frames=9"));
    EXPECT_THAT(checked(), AllOf(HasSubstr(R"("last":8)"), Not(HasSubstr("accepted"))));
}

TEST(Acceptance, OfThePlainOutputHoldsInADeliveryButNotTheOtherWayRound) {
    const Event event{.type = "black", .frames = {0, 9}};
    const auto holds = [&](project::Id made_in, project::Id shown) {
        project::Quality quality;
        quality.accepted = {{made_in, event.type, event.frames, report::finding_of(event), ""}};
        report::Dossier dossier;
        dossier.accept(quality, shown);
        return dossier.acceptance_of(event) != nullptr;
    };
    EXPECT_TRUE(holds(project::Id::none, project::Id{1}));
    EXPECT_FALSE(holds(project::Id{1}, project::Id::none));
    EXPECT_FALSE(holds(project::Id{1}, project::Id{2}));
}

TEST(Acceptance, LapsesWhenTheFaultChanges) {
    Event event{.type = "gamut", .frames = {0, 9}, .worst = 106, .unit = "%"};
    const report::Dossier dossier{
        .accepted = {{{}, event.type, event.frames, report::finding_of(event), "mild"}}};
    EXPECT_NE(dossier.acceptance_of(event), nullptr);
    event.worst = 140;
    EXPECT_EQ(dossier.acceptance_of(event), nullptr);
}

TEST(SoundMeter, TakesInTheSoundOfDroppedFrames) {
    Trial trial;
    const graph::NodeRef node = trial.chain({"bars:standard=576i25,frames=200"});
    playback::Transport transport;
    transport.set_stream(node->stream());
    transport.play();
    playback::SoundMeter meter(node, "");
    meter.follow(trial.engine.scheduler, node, transport);
    for (const int frame : {1, 2, 30, 99}) {
        transport.arrive(frame);
        meter.follow(trial.engine.scheduler, node, transport);
    }
    transport.stop();
    for (int turn = 0; turn < 30'000 && meter.loudness()->meter.seconds() < 4; ++turn) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        meter.follow(trial.engine.scheduler, node, transport);
    }
    EXPECT_EQ(meter.loudness()->meter.seconds(), 4);
    EXPECT_NEAR(*meter.loudness()->meter.short_term(), -18, 0.05);
    EXPECT_NEAR(signal::decibels_of(meter.channels()[0].held), -18, 0.1);
    EXPECT_NEAR(*meter.channels()[1].correlation, 1, 1e-3);
}

} // namespace
} // namespace bp::test
