// What a release promised to scripts, plugins and stored files, against its copy in tests/frozen.
#include "base/text.hpp"
#include "host/registry.hpp"
#include "support/files.hpp"
#include "support/findings.hpp"
#include "support/matchers.hpp"

#include <map>
#include <regex>
#include <set>

namespace bp::test {
namespace {

const std::filesystem::path frozen = source_folder() / "tests/frozen";

/// The words that a script may use about each subject.
using Names = std::map<std::string, std::set<std::string>>;

void add_plugin_names(Names& names) {
    const host::Registry registry({.own_folder = build_folder() / "bin/plugins", .places = {}});
    for (const host::PluginRef& plugin : registry.plugins()) {
        if (plugin->is_auxiliary()) {
            continue;
        }
        const std::string subject = plugin->kind + ' ' + plugin->id;
        names[subject].insert(plugin->extensions.begin(), plugin->extensions.end());
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            std::set<std::string>& words = names[subject + ':' + parameter.id];
            words.insert(parameter.choices.begin(), parameter.choices.end());
            words.insert({"default=" + parameter.fallback, "unit=" + parameter.unit});
        }
    }
}

/// With those of the commands below it.
void add_option_names(Names& names, const Arguments& command) {
    Arguments call = command;
    call.emplace_back("--help");
    const std::regex entry("  ([a-z]+|-[-a-z,]+)( .*)?");
    std::string heading;
    for (const std::string& line : base::split(backporch(call).out, '\n')) {
        heading = line.ends_with(':') && !line.starts_with(' ') ? line : heading;
        std::smatch found;
        if (!std::regex_match(line, found, entry)) {
            continue;
        }
        if (heading == "Commands:") {
            Arguments lower = command;
            lower.push_back(found[1]);
            add_option_names(names, lower);
        } else if (line.starts_with("  -")) {
            const std::vector<std::string> spellings = base::split(found.str(1), ',');
            names["backporch " + base::join(command, " ")].insert(spellings.begin(),
                                                                  spellings.end());
        }
    }
}

void add_keys(std::set<std::string>& keys, const nlohmann::json& json, const std::string& path) {
    if (!json.is_structured()) {
        keys.insert(path);
        return;
    }
    for (const auto& [key, value] : json.items()) {
        add_keys(keys, value, json.is_array() ? path + "[]" : base::join({path, key}, "."));
    }
}

void add_json_names(Names& names) {
    const Scratch scratch;
    const auto words_of = [&](const std::string& line) {
        const std::string whole =
            base::replaced(line, "BARS", "--from bars:standard=625,frames=12");
        Arguments words = base::split(whole, ' ');
        for (std::string& word : words) {
            word = word.starts_with("a.") ? scratch / word : word;
        }
        return words;
    };
    for (const char* line : {"render BARS -o a.ts", "render a.ts -o a.bproj",
                             "render --from bars:standard=720p50,frames=2 -o a.dv"}) {
        EXPECT_EQ(backporch(words_of(line)).status, 0) << line;
    }
    for (const std::string line :
         {"info a.ts", "info a.bproj", "qc BARS", "plugins list", "lessons", "measure a.ts -m ts",
          "measure a.ts -m mpeg2", "measure a.dv -m dif", "measure BARS -m cadence",
          "measure BARS -m levels", "measure BARS -m loudness",
          "measure BARS -f quantise -m psnr --against 0",
          "measure BARS -f quantise -m ssim --against 0", "measure BARS -f filter -m response",
          "measure BARS -f dvb -m dvb", "measure BARS -f sdi-encode -m sdi",
          "measure BARS -f composite-encode -m composite",
          "measure BARS -f its -f composite-encode -m its",
          "measure BARS -f vitc -f wss -f vps -m vbi"}) {
        add_keys(names[line + " --json"], Findings(words_of(line)).json, "");
    }
}

TEST(Promises, ToScriptsHoldForEveryName) {
    Names names;
    add_plugin_names(names);
    add_option_names(names, {});
    add_json_names(names);
    std::string listing;
    for (const auto& [subject, words] : names) {
        listing += subject + (words.empty() ? "" : "\t") +
                   base::join({words.begin(), words.end()}, "\t") + '\n';
    }
    write_file(build_folder() / "tests/names.tsv", listing);

    const auto promised = base::split(base::trimmed(read_file(frozen / "names-1.tsv")), '\n');
    EXPECT_GT(promised.size(), 500);
    for (const std::string& line : promised) {
        const std::vector<std::string> words = base::split(line, '\t');
        ASSERT_TRUE(names.contains(words[0])) << words[0] << " is gone";
        for (const std::string& word : std::span(words).subspan(1)) {
            EXPECT_TRUE(names[words[0]].contains(word)) << words[0] << " has lost " << word;
        }
    }
}

/// Of a C header: each macro, and each struct or enum up to its closing brace.
std::vector<std::string> declarations_in(const std::filesystem::path& header) {
    std::string text = read_file(header);
    for (auto at = text.find("/*"); at != std::string::npos; at = text.find("/*", at)) {
        text.erase(at, text.find("*/", at) + 2 - at);
    }
    std::vector<std::string> declarations;
    bool is_open = false;
    for (std::string line : base::split(text, '\n')) {
        std::erase(line, ' ');
        const bool opens =
            !is_open && line.find('{') != std::string::npos && !line.starts_with("extern");
        if (opens || line.starts_with("#define")) {
            declarations.emplace_back();
            is_open = opens;
        } else if (!is_open) {
            continue;
        }
        declarations.back() += line.substr(0, line.find('}'));
        is_open = is_open && line.find('}') == std::string::npos;
    }
    return declarations;
}

TEST(Promises, ToPluginsLetTheCHeadersGrowOnlyAtTheEnds) {
    int compared = 0;
    for (const auto& entry : std::filesystem::directory_iterator(frozen / "abi-1/backporch")) {
        if (entry.path().extension() != ".h") {
            continue;
        }
        const std::vector<std::string> today =
            declarations_in(source_folder() / "engine/sdk/backporch" / entry.path().filename());
        for (const std::string& promised : declarations_in(entry)) {
            EXPECT_THAT(today, testing::Contains(testing::StartsWith(promised))) << entry;
            ++compared;
        }
    }
    EXPECT_GT(compared, 80);
}

TEST(Promises, ToStoredFilesHoldForOneOfEachKind) {
    const auto stored = [](const char* name) { return (frozen / "files-1" / name).string(); };
    const std::string bars = "bars:standard=625,frames=2";
    EXPECT_EQ(backporch({"lessons", "check", stored("sampling.lesson")}).status, 0);
    EXPECT_THAT(
        Findings({"qc", "--from", bars, "--profile", stored("profile.ini")}).json["checks"].dump(),
        HasSubstr("23.0"));
    const Findings lines({"measure", "--from", bars, "-f", "its", "-f", "composite-encode", "-f",
                          "channel:gain-db=-2", "-m", "its:limits=" + stored("limits.ini")});
    EXPECT_THAT(lines.events("out-of-limits"), Not(IsEmpty()));
    const Findings signalling(
        {"measure", "--from", "demo:frames=2", "--preset", stored("preset.chain"), "-m", "vbi"});
    EXPECT_THAT(signalling.outcome.out, HasSubstr("wss"));
}

TEST(Promises, LeaveRoomForNewerProfiles) {
    const Scratch scratch;
    write_file(scratch / "new.ini", "Format = 2\nglare = 3\n");
    EXPECT_THAT(backporch({"qc", "--from", "bars:frames=1", "--profile", scratch / "new.ini"}).err,
                HasSubstr("new.ini: line 1: it is from a newer version"));
}

} // namespace
} // namespace bp::test
