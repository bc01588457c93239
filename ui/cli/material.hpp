// The chain that a headless command works on.
#pragma once

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "draw/nodes.hpp"
#include "timeline/files.hpp"
#include "timeline/output.hpp"

namespace bp::cli {

// These throw a Failure.
host::Loading loading_of(const PluginOptions& options);
/// "1280x720"
draw::Size parse_size(const std::string& text);
/// The presets' steps come first.
graph::Recipe recipe_of(const host::Registry& registry, const ChainOptions& options);
void check_steps(const host::Registry& registry, const graph::Recipe& recipe);
/// The recipe's steps follow those of a project's output.
timeline::Opened open_recipe(const graph::Builder& builder, const graph::Recipe& recipe);

/// Opens the input and builds the chain. Throws a Failure.
class Material {
public:
    /// `looker` is the ID of the scope or meter that it is for, which may choose the reader.
    Material(const ChainOptions& options, const std::stop_token& stop,
             std::string_view looker = {});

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

    /// What a scope or a meter is to look at, which is `last` unless it measures the chain.
    [[nodiscard]] graph::NodeRef subject_for(std::string_view kind, const Spec& spec) const;

private:
    graph::Chain chain_;
};

} // namespace bp::cli
