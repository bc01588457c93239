// The chain that a headless command works on.
#pragma once

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "timeline/files.hpp"
#include "timeline/output.hpp"

namespace bp::cli {

graph::Recipe recipe_of(const ChainOptions& options);
/// The recipe's steps follow those of a project's output. Throws a Failure.
timeline::Opened open_recipe(const graph::Builder& builder, const graph::Recipe& recipe);

/// Opens the input and builds the chain. Throws a Failure.
class Material {
public:
    Material(const ChainOptions& options, const std::stop_token& stop);

    graph::Engine engine;
    graph::Builder builder;
    Console console;
    /// The ID of the source that read the input.
    std::string reader;
    timeline::Programme programme;
    graph::NodeRef source;
    graph::NodeRef last;
    /// As --frames gives them.
    std::optional<Span> frames;

    /// That probe point, or null if there is no number.
    [[nodiscard]] graph::NodeRef point(std::optional<int> number) const;

private:
    graph::Chain chain_;
};

} // namespace bp::cli
