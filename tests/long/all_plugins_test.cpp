// Every plugin of ours, alone under `plugins check` and together in random chains.
#include "crossing/chains/random_chains.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <set>

namespace bp::test {
namespace {

namespace fs = std::filesystem;

TEST(RandomChains, RunTheSameInAnyOrderOrSayWhatIsMissing) {
    const char* first_seed = std::getenv("BACKPORCH_SEED");
    const auto seed =
        static_cast<std::uint32_t>(first_seed != nullptr ? std::stoul(first_seed) : 0);
    const Coverage coverage = try_random_chains(seed, 2000);
    EXPECT_THAT(coverage.unused, IsEmpty());
}

/// A file for each reader, and signals with words in them for the writers of subtitles.
Arguments made_inputs(const Scratch& folder) {
    Arguments options;
    const auto add = [&](const std::string& name, Arguments call) {
        call.insert(call.begin(), "render");
        call.insert(call.end(), {"-o", folder / name});
        const Outcome outcome = backporch(call);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        options.insert(options.end(), {"--input", folder / name});
    };
    const std::string bars = "bars:standard=576i25,frames=";
    const std::string words = ":file=" + (folder / "words.srt");
    add("words.cvbs", {"--from", bars + "25", "-f", "captions" + words, "-f", "teletext" + words,
                       "-f", "composite-encode"});
    add("a.tbc", {"--from", bars + "4", "-f", "composite-encode"});
    add("a.dv", {"--from", "bars:standard=720p50,frames=4"});
    for (const char* name : {"a.sdi", "a.sdis"}) {
        add(name, {"--from", bars + "4", "-f", "sdi-encode"});
    }
    for (const char* name : {"a.ts", "a.y4m"}) {
        add(name, {"--from", bars + "4"});
    }
    add("a.yuv", {"--from", bars + "1"});
    for (const char* name : {"a.bproj", "a.edl", "a.otio"}) {
        add(name, {folder / "a.y4m"});
    }
    for (const char* name :
         {"2038-vpid-afd-cdp.ts", "2110-40-op47-atc-25.pcap", "vanc-1080i-shared-line.raw"}) {
        options.insert(options.end(), {"--input", shared_folder() / "samples/sdi" / name});
    }
    return options;
}

/// For those plugins of the file that require a value.
Arguments required_values(const fs::path& file, const Scratch& folder) {
    const std::string words = "file=" + (folder / "words.srt");
    const std::map<std::string, std::string> values{
        {"anc", "did=50"}, {"captions", words}, {"teletext", words}};
    Arguments options;
    const Findings listed({"plugins", "list"});
    for (const auto& plugin : listed.json) {
        const auto found = values.find(plugin["id"]);
        if (found != values.end() && plugin["kind"] == "step" &&
            fs::equivalent(plugin["path"].get<std::string>(), file)) {
            options.insert(options.end(), {"--with", found->first + ':' + found->second});
        }
    }
    return options;
}

std::set<std::string> own_plugin_files() {
    std::set<std::string> names;
    for (const auto& entry : fs::directory_iterator(build_folder() / "bin/plugins")) {
        names.insert(entry.path().stem());
    }
    return names;
}

class OwnPlugins : public testing::TestWithParam<std::string> {};

TEST_P(OwnPlugins, PassTheCheck) {
    BP_NEED_SHARED();
    const Scratch folder;
    write_file(folder / "words.srt", "1\n00:00:00,600 --> 00:00:00,900\nHi\n");
    const fs::path file = build_folder() / "bin/plugins" / (GetParam() + ".so");
    Arguments call{"plugins", "check", file, "--plugin-timeout", "120"};
    std::ranges::copy(made_inputs(folder), std::back_inserter(call));
    std::ranges::copy(required_values(file, folder), std::back_inserter(call));
    const Outcome outcome = backporch(call);
    EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

INSTANTIATE_TEST_SUITE_P(Each, OwnPlugins, testing::ValuesIn(own_plugin_files()),
                         [](const auto& each) {
                             std::string name = each.param;
                             std::ranges::replace(name, '-', '_');
                             return name;
                         });

} // namespace
} // namespace bp::test
