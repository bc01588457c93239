// Whole runs over a chain, the same for the window and the command line.
#pragma once

#include "graph/feed.hpp"

namespace bp::graph {

struct Destination {
    /// May be empty for a sink that writes nothing.
    std::string path;
    /// Left out, the writer follows the path's extension.
    std::optional<Spec> sink;
    bool may_replace = false;
    /// Files that are never replaced, besides those that the chain reads.
    std::vector<std::string> also_read;
};

/// Throws a Failure if there is none.
host::PluginRef sink_for(Engine& engine, const NodeRef& input, const Destination& destination);

/// Only before it is fed.
[[nodiscard]] bool takes_only_sound(const Node& writer);
/// What it takes, with the pictures as an encoder before it or an adapter within it has them.
Stream written_by(const NodeRef& writer);

/// These block, and throw a Failure. No `frames` means all.
Report render(Engine& engine, const NodeRef& last, std::optional<Span> frames,
              const Destination& destination, const Watch& watch);
/// `against`, if given, stands in for the meter's second clip.
Report measure(Engine& engine, const NodeRef& last, std::optional<Span> frames, const Spec& meter,
               const Watch& watch, const NodeRef& against = nullptr);

/// Every file that the chain reads.
std::vector<std::string> files_read_by(const NodeRef& last);

} // namespace bp::graph
