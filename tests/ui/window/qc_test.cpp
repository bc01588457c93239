// QC, the meters and the scopes' tools in the real window.
#include "desk.hpp"
#include "support/findings.hpp"

namespace bp::test {
namespace {

TEST_F(Desk, StepsThroughEventsAcceptsLegalisesAndReports) {
    BP_NEED_SHARED();
    const std::string path = clip("qc-faults.mov");
    Window window(screen, {path, "--workspace", "qc"});
    window.await("verdict", "fail");
    window.await("events", "8");
    window.keys({"k", "Home", "F8"});
    window.await("selected-event", "black");
    window.await("frame", "5");
    window.keys({"F6"});
    window.await("undo", "Accept an event");
    window.type("=meant <b>");
    window.click("event:gamut");
    window.await("frame", "40");
    window.await("tile0.marking", "gamut-marks");
    window.click("tool:Legalise its frames");
    window.await("undo", "Legalise");
    window.await("events", "7");
    window.await("verdict", "fail");
    window.click("menu:QC");
    window.click("command:Add markers for the events");
    window.await("markers", "7");
    window.await("settled", "yes");
    window.click("tool:Save a report…");
    window.type(screen.scratch / "report.csv");
    window.await("report", "saved");
    EXPECT_THAT(read_file(screen.scratch / "report.csv"),
                AllOf(HasSubstr("\"black\",accepted,5,9"), HasSubstr("\"'=meant <b>\""),
                      HasSubstr("\"gamut\",passed")));
    window.keys({"ctrl+s"});
    window.type(screen.scratch / "checked.bproj");
    window.await("modified", "no");
    // The correction stays with its pictures.
    window.click("edit");
    window.keys({"Escape", "Home", "i", "Right", "o", "shift+Delete"});
    window.await("length", "48");
    window.click("qc");
    window.await("settled", "yes");
    window.click("event:audio-phase");
    window.await("frame", "38");
    window.await("verdict", "fail");
    window.await("events", "7");
    quit_cleanly(window);
    const Findings again({"qc", screen.scratch / "checked.bproj"});
    EXPECT_EQ(again.events().size(), 7);
    EXPECT_EQ(again.outcome_of("black"), "passed");
}

TEST_F(Desk, MetersLoudnessAndMeasuresOnAScope) {
    Window window(screen, {bars(), "--workspace", "qc"});
    window.await("frame", "49");
    // Tone at -18 dBFS in both channels.
    window.await("tile1.I", "−18.0");
    window.await("tile1.TP", "−18.0");
    window.click("tile3.store");
    window.await("tile3.caption", "stored", false);
    // Across half of the histogram's 122%, to within a pixel.
    window.click("tile5.plot", 0.25, 0.5);
    window.point("tile5.plot", 0.75, 0.5);
    window.await("tile5.cursor", "Δ 6", false);
    EXPECT_NEAR(std::stod(window.value("tile5.cursor").substr(std::string("Δ ").size())), 61, 0.4);
    window.click("tile0.overlay");
    window.click("choice:False colour");
    EXPECT_THAT(window.colour_at("tile0.body", 1 / 16.0, 0.5), is_near(0xF5, 0x9A, 0x23));
    window.click("tile4.kind");
    window.click("choice:Goniometer");
    window.await("tile4.caption", "Channels 1 and 2", false);
    quit_cleanly(window);
}

} // namespace
} // namespace bp::test
