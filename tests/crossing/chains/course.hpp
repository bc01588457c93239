// A source, the steps after it, and a scope or a meter at the end.
#pragma once

#include "graph/builder.hpp"

namespace bp::test {

struct Course {
    graph::Input input;
    std::vector<Spec> steps;
    std::optional<Spec> scope;
    std::optional<Spec> meter;

    /// As the command line takes it.
    [[nodiscard]] std::string to_string() const;
    /// This one and then that step, scope or meter.
    [[nodiscard]] Course with(std::string_view kind, const Spec& spec) const;
};

struct Nodes {
    /// The source and each step.
    std::vector<graph::NodeRef> points;
    graph::NodeRef scope;
    graph::NodeRef meter;
};

/// For an engine with the built plugins and no others.
graph::Engine::Options own_plugins_only(int threads);

/// As the commands make them. Throws a Failure.
Nodes nodes_of(graph::Engine& engine, const Course& course);

} // namespace bp::test
