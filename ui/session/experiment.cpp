#include "session/experiment.hpp"

#include "session/links.hpp"

#include "base/text.hpp"
#include "base/text_file.hpp"
#include "graph/staging.hpp"
#include "host/child_process.hpp"
#include "workshop/sources.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::session {
namespace {

/// Its place in the queue of renders, which no delivery has.
constexpr Id test_job{-3};

bool is_built_from(const std::filesystem::path& folder, const std::string& file) {
    std::error_code unknown;
    return std::filesystem::equivalent(std::filesystem::path(file).parent_path(),
                                       workshop::built_place(folder), unknown);
}

std::string cmake_word(const std::string& word) {
    if (!word.empty() && word.find_first_of(" \t\n\"\\$#;()[]") == std::string::npos) {
        return word;
    }
    std::string quoted = "\"";
    for (const char letter : word) {
        quoted += std::string_view("\n\"\\$").find(letter) != std::string::npos ? "\\" : "";
        quoted += letter == '\n' ? 'n' : letter;
    }
    return quoted + '"';
}

/// A regular expression for the lines of the response meter that tell most about a filter.
std::string pattern_of_response(const std::string& printed) {
    constexpr std::array keys{"spot_gain_db", "overshoot_pct"};
    std::vector<std::string> patterns;
    for (const std::string_view line : base::lines_of(printed)) {
        if (std::ranges::count(keys, line.substr(0, line.find(' '))) == 0) {
            continue;
        }
        std::string& pattern = patterns.emplace_back();
        for (const char letter : line) {
            if (letter != ' ') {
                pattern += letter == '.' ? "[.]" : std::string(1, letter);
            } else if (!pattern.ends_with(" +")) {
                pattern += " +";
            }
        }
        pattern += '\n';
    }
    if (patterns.size() != keys.size()) {
        throw Failure::failed("the response meter gave no figures to test");
    }
    return base::join(patterns, ".*");
}

/// Returns its name.
std::string append_test(const std::string& path, std::vector<std::string> words,
                        const std::string& pattern) {
    const std::string earlier = base::read_text_file(path, 1).text;
    int number = 1;
    while (earlier.find(fmt::format("experiment-{}", number)) != std::string::npos) {
        ++number;
    }
    std::string name = fmt::format("experiment-{}", number);
    std::ranges::transform(words, words.begin(), cmake_word);
    const graph::Staging staging(path, true, {});
    staging.write(fmt::format("{0}\nbackporch_add_test({1}\n{2:19}RUN {3}\n{2:19}EXPECT {4})\n",
                              earlier, name, "", base::join(words, " "), cmake_word(pattern)));
    staging.commit();
    return name;
}

} // namespace

bool can_save_as_test(const Session& session, const std::filesystem::path& folder) {
    return session.project().sole != Id::none && session.previewed() == nullptr &&
           std::ranges::any_of(outside_files_of(session), [&](const std::string& file) {
               return is_built_from(folder, file);
           });
}

void save_as_test(Session& session, const std::filesystem::path& folder) {
    std::vector<std::string> words = chain_words_of(session);
    words.insert(words.begin(), "measure");
    words.insert(words.end(), {"-m", "response"});
    // A test is given its own folder's plugins, wherever that folder goes.
    for (const std::string& file : outside_files_of(session)) {
        if (!is_built_from(folder, file)) {
            words.insert(words.end(), {"--plugins", file});
        }
    }
    std::vector<std::string> command = words;
    command.insert(command.begin(), std::filesystem::read_symlink("/proc/self/exe"));
    command.insert(command.end(), {"--plugins", workshop::built_place(folder)});
    const std::string path = folder / "tests.cmake";
    session.renders.add(test_job, path, [words, command, path](const graph::Watch& watch) {
        const host::Transcript measured =
            host::run_program(command, [&] { return watch.stop.stop_requested(); });
        if (!measured.has_succeeded) {
            throw Failure::failed("no test was saved: " +
                                  std::string(base::trimmed(measured.text)));
        }
        const std::string name = append_test(path, words, pattern_of_response(measured.text));
        return timeline::Outcome{
            .messages = {{graph::Message::Level::note, "Added " + name + " to tests.cmake"}}};
    });
}

const Render* last_saved_test(Session& session) {
    return session.renders.find(test_job);
}

} // namespace bp::session
