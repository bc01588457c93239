// backporch plugins new, and backporch plugins check
#include "base/text.hpp"
#include "cli/json.hpp"
#include "cli/material.hpp"
#include "conformance/check.hpp"
#include "workshop/scaffold.hpp"
#include "workshop/sources.hpp"

#include <fmt/core.h>

namespace bp::cli {
namespace {

namespace fs = std::filesystem;

/// A folder stands for the one shared object that it holds, or has built.
fs::path file_to_check(const std::string& path) {
    std::error_code unknown;
    if (!fs::is_directory(path, unknown)) {
        graph::check_readable(path);
        return path;
    }
    std::vector<fs::path> files;
    for (const auto& entry : fs::directory_iterator(workshop::built_place(path), unknown)) {
        if (entry.path().extension() == ".so") {
            files.push_back(entry.path());
        }
    }
    if (files.size() != 1) {
        throw Failure::refused(files.empty() ? "it holds no shared object; build it first"
                                             : "it holds several shared objects; name one")
            .in(path);
    }
    if (const std::string why =
            workshop::holds_sources(path) ? workshop::why_out_of_date(path) : "";
        !why.empty()) {
        print_message({graph::Message::Level::warning, path + ": " + why});
    }
    return files.front();
}

std::string summary_of(const conformance::Tally& tally) {
    std::vector<std::string> parts;
    const auto add = [&parts](std::size_t count, const char* words) {
        if (count > 0) {
            parts.push_back(fmt::format("{} {}", count, words));
        }
    };
    add(tally.faults.size(), "failed");
    add(tally.passed, "passed");
    add(tally.adapted, "of them after a conversion that it asked for");
    add(tally.refused, "refused");
    return base::join(parts, ", ");
}

void print_verdict(const conformance::Verdict& verdict) {
    fmt::print("{} ({})\n", verdict.id, verdict.kind);
    for (const auto& [topic, tally] : verdict.topics) {
        fmt::print("  {:<11} {:<7} {}\n", name_of(topic), tally.faults.empty() ? "ok" : "FAILED",
                   summary_of(tally));
        if (!tally.faults.empty()) {
            fmt::print("      {}\n", printable(tally.faults.front()));
        }
    }
    for (const std::string& fault : verdict.faults) {
        fmt::print("  FAILED: {}\n", printable(fault));
    }
    std::fflush(stdout);
}

Json json_of(const conformance::Verdict& verdict) {
    Json json{{"id", verdict.id},
              {"kind", verdict.kind},
              {"verdict", verdict.has_passed() ? "pass" : "fail"},
              {"topics", Json::object()},
              {"faults", verdict.faults}};
    for (const auto& [topic, tally] : verdict.topics) {
        json["topics"][name_of(topic)] = {{"passed", tally.passed},
                                          {"adapted", tally.adapted},
                                          {"refused", tally.refused},
                                          {"faults", tally.faults}};
    }
    return json;
}

} // namespace

Exit new_plugin(const NewPluginOptions& options) {
    const host::Registry registry({.places = {}});
    const std::string kind = base::lower_case(base::trimmed(options.kind));
    const std::string id = workshop::make_plugin_project(registry, options.folder, kind);
    const fs::path folder = options.folder;
    const std::string build = base::shell_word(folder / "build");
    fmt::print("Made the {0} '{1}'. Its code is {2}.\n\n"
               "To see it in the window, which builds it whenever you save:\n"
               "  {3} --watch {4}\n\n"
               "To build and check it by hand:\n"
               "  cmake -S {4} -B {5}\n"
               "  cmake --build {5}\n"
               "  {3} plugins check {6}\n",
               kind, id, printable(folder / (id + ".cpp")), workshop::program_word(),
               base::shell_word(folder), build, base::shell_word(folder / "build" / (id + ".so")));
    return Exit::done;
}

Exit check_plugin(const CheckOptions& options, const std::stop_token& stop) {
    Json verdicts = Json::array();
    bool has_passed = true;
    conformance::Request request{.file = file_to_check(options.path),
                                 .inputs = options.inputs,
                                 .loading = loading_of(options.plugins),
                                 .stop = stop};
    std::ranges::transform(options.specs, std::back_inserter(request.specs), Spec::parse);
    std::ranges::for_each(options.inputs, graph::check_readable);
    if (options.plugins.in_process) {
        print_message(
            {graph::Message::Level::warning,
             "in this process, writes outside a frame, unwritten samples and hangs go unnoticed"});
    }
    request.tell = [&](const conformance::Verdict& verdict) {
        has_passed = has_passed && verdict.has_passed();
        verdicts.push_back(json_of(verdict));
        if (!options.json) {
            print_verdict(verdict);
        }
    };
    const std::vector<std::string> refusals = conformance::check(request);
    has_passed = has_passed && refusals.empty();
    if (options.json) {
        print_json({{"path", request.file},
                    {"verdict", has_passed ? "pass" : "fail"},
                    {"refusals", refusals},
                    {"plugins", verdicts}});
    } else {
        for (const std::string& refusal : refusals) {
            fmt::print("{}\n", printable(request.file.string() + " is refused: " + refusal));
        }
        fmt::print("{}: {}\n", printable(request.file), has_passed ? "passed" : "FAILED");
    }
    return has_passed ? Exit::done : Exit::faults_found;
}

} // namespace bp::cli
