// The chain that a headless command works on.
#pragma once

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "graph/recipe.hpp"

namespace bp::cli {

graph::Recipe recipe_of(const ChainOptions& options);
/// A typing mistake should not have to wait for a long file to be indexed. Throws a Failure.
void check_spelling(const graph::Recipe& recipe, const host::Registry& registry);

/// Opens the input and builds the chain. Throws a Failure.
class Material {
public:
    Material(const ChainOptions& options, const std::stop_token& stop);

    graph::Engine engine;
    graph::Builder builder;
    Console console;
    graph::NodeRef source;
    graph::NodeRef last;
    /// As --frames gives them.
    std::optional<Span> frames;
};

} // namespace bp::cli
