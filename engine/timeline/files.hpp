// Projects and lists on disk. These functions throw a Failure that names the file.
#pragma once

#include "graph/recipe.hpp"
#include "graph/runs.hpp"
#include "timeline/shelf.hpp"

namespace bp::timeline {

/// A list that states no rate, and whose media do not settle it.
class RateWanted : public Failure {
public:
    explicit RateWanted(const std::string& message) : Failure(Cause::refused, message) {}
};

struct Opened {
    Project project;
    /// The source that read a project or a list. Null for media.
    host::PluginRef reader;
    std::vector<graph::Message> messages;
    /// It holds what had to be opened on the way.
    Shelf shelf;
};

/// A media file or a generator becomes the sole medium of a new project, and is not opened yet.
Opened open_project(const graph::Builder& builder, graph::Input input);
/// The recipe's steps follow those of the project's output.
Opened open_with_steps(const graph::Builder& builder, const graph::Recipe& recipe);
/// Quick: it looks only at the start of the file.
bool holds_a_project(const graph::Builder& builder, const graph::Input& input);

/// Through a sink of projects. Neither its media nor `source` are ever replaced.
graph::Report write_project(graph::Engine& engine, Project project,
                            const graph::Destination& destination, const std::string& source);
/// As a .bproj, whole or not at all.
void save_project(const host::Registry& registry, Project project, const std::string& path);

} // namespace bp::timeline
