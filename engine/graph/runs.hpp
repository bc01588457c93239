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

struct Report {
    std::vector<host::Findings::Value> values;
    /// In order of time. Frames count from the start of the chain's output, whatever the range.
    std::vector<host::Event> events;
    std::vector<Message> messages;
    /// What the sink or the meter took, after any adapter.
    Stream consumed;

    [[nodiscard]] bool met_damage() const;
};

/// Throws a Failure if there is none.
host::PluginRef sink_for(Engine& engine, const NodeRef& input, const Destination& destination);

/// These block, and throw a Failure. No `frames` means all.
Report render(Engine& engine, const NodeRef& last, std::optional<Span> frames,
              const Destination& destination, const Watch& watch);
Report measure(Engine& engine, const NodeRef& last, std::optional<Span> frames, const Spec& meter,
               const Watch& watch);

/// Names the damaged ranges of a chain that starts at `source` and ends in `output`.
std::vector<Message> damage_messages(const Report& report, const Node& source,
                                     const Stream& output);

/// Every file that the chain reads.
std::vector<std::string> files_read_by(const NodeRef& last);

/// "frames 10-11 (10:00:00:10 to 10:00:00:11)"
std::string describe_frames(Span frames, const Stream& stream);

} // namespace bp::graph
