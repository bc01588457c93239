// A timeline takes no signals, and tells how to make pictures of them.
#include "base/text.hpp"
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

#include <fmt/core.h>

namespace bp::test {
namespace {

Outcome render_timeline_of(const Scratch& folder, const std::string& name) {
    write_file(folder / "cut.bproj",
               fmt::format(R"({{"format": "backporch-project", "version": 1, "rate": "25/1",
                 "picture": {{"width": 720, "height": 576, "scan": "tff", "aspect": "4:3", 
                             "matrix": "bt601", "range": "limited", "primaries": 5, "transfer": 1}},
                 "bin": [{{"id": 1, "name": "{0}", "path": "{0}", "extent": {{"first": 0, "end": 2}}}}],
                 "tracks": [{{"kind": "video", "clips": [
                   {{"id": 2, "medium": 1, "start": 0, "length": 2, "in": 0}}]}}]}})",
                           name));
    return backporch({"render", folder / "cut.bproj", "--to", "null"});
}

void expect_advice_to_work(const std::string& name, const Arguments& steps) {
    SCOPED_TRACE(name);
    const Scratch folder;
    Arguments making{"render", "--from", "bars:standard=576i25,frames=2", "-o", folder / name};
    making.insert(making.end(), steps.begin(), steps.end());
    ASSERT_EQ(backporch(making).status, 0);

    const Outcome refused = render_timeline_of(folder, name);
    EXPECT_NE(refused.status, 0);
    const std::string lead = "decode it first, and use the result: backporch ";
    ASSERT_THAT(refused.err, HasSubstr(lead));
    const std::string rest = refused.err.substr(refused.err.find(lead) + lead.size());
    const Outcome decoded = backporch(base::split(rest.substr(0, rest.find('\n')), ' '));
    ASSERT_EQ(decoded.status, 0) << decoded.err;

    const Outcome edited = render_timeline_of(folder, "signal.mov");
    EXPECT_EQ(edited.status, 0) << edited.err;
}

TEST(SignalOnATimeline, IsRefusedWithTheCommandThatDecodesIt) {
    expect_advice_to_work("signal.cvbs", {"-f", "composite-encode"});
    expect_advice_to_work("signal.tbc", {"-f", "composite-encode"});
    expect_advice_to_work("signal.sdi", {"-f", "sdi-encode"});
    expect_advice_to_work("signal.sdi", {"-f", "composite-encode", "-f", "sdi-encode"});
}

} // namespace
} // namespace bp::test
