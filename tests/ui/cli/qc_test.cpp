// backporch qc: batches and reports.
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

namespace bp::test {
namespace {

using nlohmann::json;
using testing::StartsWith;

/// Ten frames, of which the last five are black unless it is to pass.
void make_clip(const std::string& path, bool passes) {
    ffmpeg({"-f", "lavfi", "-i",
            std::string("testsrc2=s=160x120:r=25:d=0.4,hue=s=0") +
                (passes ? "" : ",drawbox=c=black:t=fill:enable='gt(n,4)'"),
            "-c:v", "ffv1", "-timecode", "10:00:00:00", "file:" + path});
}

TEST(QcCommand, CarriesOnPastABadFileAndEndsWithASummary) {
    const Scratch scratch;
    std::filesystem::create_directories(scratch / "in/deeper");
    make_clip(scratch / "in/a.mov", false);
    write_file(scratch / "in/b.mov", "This is no movie.");
    make_clip(scratch / "in/deeper/c.mov", true);
    const Outcome outcome = backporch({"qc", scratch / "in", "--json", "-o", scratch / "all.csv"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("1 passed, 1 failed, 1 could not be checked"));
    std::istringstream lines(outcome.out);
    std::array<json, 3> reports;
    lines >> reports[0] >> reports[1] >> reports[2];
    EXPECT_EQ(reports[0]["input"], scratch / "in/a.mov");
    EXPECT_EQ(reports[0]["events"][0]["timecode"], "10:00:00:05");
    EXPECT_THAT(reports[1]["error"].get<std::string>(), HasSubstr("b.mov"));
    EXPECT_EQ(reports[2]["values"]["verdict"], "pass");
    EXPECT_THAT(read_file(scratch / "all.csv"),
                HasSubstr(",event,\"black\",failed,5,9,\"10:00:00:05\",\"10:00:00:09\""));
    EXPECT_EQ(backporch({"qc", scratch / "in/a.mov", scratch / "in/deeper"}).status, 1);
    EXPECT_EQ(backporch({"qc", scratch / "in/deeper"}).status, 0);
    const Outcome mistyped = backporch({"qc", scratch / "in", "--profile", "ebuu"});
    EXPECT_THAT(mistyped.err, HasSubstr("did you mean 'ebu'"));
    EXPECT_THAT(mistyped.out, IsEmpty());
}

TEST(QcCommand, SaysWhatWasCheckedAndTakesImagesAsOneProgramme) {
    const Scratch scratch;
    ffmpeg({"-f", "lavfi", "-i", "color=black:s=64x64:d=0.4", scratch / "shot.%02d.png"});
    EXPECT_THAT(Findings({"qc", scratch.path()}).events(), ElementsAre("black 0-9"));
    const Findings part({"qc", scratch.path(), "--frames", "0:4", "-f", "legalise"});
    EXPECT_EQ(part.text("verdict"), "pass");
    EXPECT_EQ(part.json["checked"], "only frames 0-3 of 10, after legalise");
}

TEST(QcCommand, KeepsNamesAndNotesAsText) {
    const Scratch scratch;
    const std::string name = "=1+2 \"<script>'&.mov";
    make_clip(scratch / name, false);
    backporch({"render", scratch / name, "-o", scratch / "cut.bproj"});
    json saved = json::parse(read_file(scratch / "cut.bproj"));
    saved["accepted"] = {
        {{"type", "black"}, {"first", 5}, {"end", 10}, {"note", "=cmd|\"<script>alert(1)"}}};
    write_file(scratch / "cut.bproj", saved.dump());
    for (const char* report : {"r.html", "r.csv"}) {
        EXPECT_EQ(run({"env", "-C", scratch.path(), program_path(), "qc", name, "cut.bproj", "-o",
                       report})
                      .status,
                  1);
    }
    const std::string html = read_file(scratch / "r.html");
    EXPECT_THAT(html, AllOf(Not(HasSubstr("<script")),
                            HasSubstr("=1+2 &quot;&lt;script&gt;&#39;&amp;.mov"),
                            HasSubstr("Accepted: =cmd|&quot;&lt;script&gt;"),
                            HasSubstr("data:image/png;base64,iVBOR"), HasSubstr("<svg"),
                            Not(HasSubstr("://"))));
    EXPECT_THAT(html.substr(html.find("<body>")),
                StartsWith("<body>\n<header class='fail'><h1>FAIL"));
    EXPECT_THAT(html, HasSubstr(run({"md5sum", scratch / name}).out.substr(0, 32)));
    EXPECT_THAT(read_file(scratch / "r.csv"),
                AllOf(HasSubstr("\n\"'=1+2 \"\"<script>'&.mov\",verdict,,fail"),
                      HasSubstr("\"cut.bproj\",verdict,,pass"),
                      HasSubstr(",\"'=cmd|\"\"<script>alert(1)\"\r\n")));
}

TEST(QcCommand, WritesMarkersAndReplacesNothingUnasked) {
    const Scratch scratch;
    make_clip(scratch / "a.mov", false);
    EXPECT_EQ(backporch({"qc", scratch / "a.mov", "-o", scratch / "a.edl"}).status, 1);
    EXPECT_THAT(read_file(scratch / "a.edl"),
                testing::ContainsRegex("LOC: 10:00:00:05 RED +QC black"));
    for (const char* output : {"a.edl", "a.mov", "a.pdf"}) {
        EXPECT_EQ(backporch({"qc", scratch / "a.mov", "-o", scratch / output}).status, 2) << output;
    }
    EXPECT_THAT(scratch.names(), ElementsAre("a.edl", "a.mov"));
}

} // namespace
} // namespace bp::test
