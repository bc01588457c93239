// Reads and writes lists through the plugins, as the program does.
#pragma once

#include "support/edits.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"
#include "support/trial.hpp"
#include "timeline/files.hpp"

namespace bp::test {

struct Lists : testing::Test {
    project::Project open(const std::string& path, const char* rate) {
        const auto given = rate != nullptr ? std::optional<std::string>(rate) : std::nullopt;
        const timeline::Opened opened =
            timeline::open_project(graph::Builder(trial.engine), {.path = path, .rate = given});
        keep(opened.messages);
        return opened.project;
    }
    /// From a file whose name says nothing of its kind.
    project::Project read(const std::string& text, const char* rate = "25") {
        const std::string path = scratch / std::to_string(++files);
        write_file(path, text);
        return open(path, rate);
    }
    std::string written(const project::Project& project, const std::string& extension) {
        const std::string path = scratch / (std::to_string(++files) + extension);
        keep(timeline::write_project(trial.engine, project, {path}, "").messages);
        return read_file(path);
    }
    void keep(const std::vector<graph::Message>& messages) {
        said.clear();
        for (const graph::Message& message : messages) {
            said += message.text + '\n';
        }
    }

    Scratch scratch;
    Trial trial;
    int files = 0;
    /// The messages of the last reading or writing.
    std::string said;
};

} // namespace bp::test
