// Drives a sink or a meter: every frame in order, with the next few already being made.
#pragma once

#include "graph/engine.hpp"
#include "graph/report.hpp"

namespace bp::graph {

/// How the caller follows and stops a long piece of work.
struct Watch {
    std::stop_token stop;
    Priority priority = Priority::viewer;
    /// Called with 0 once the consumer exists, and after each frame.
    std::function<void(const NodeRef& consumer, std::int64_t frames_done)> progress;
    /// Called after each frame with all that has been found so far.
    std::function<void(const NodeRef& consumer, const host::Findings&)> found;
};

/// Runs on the calling thread, and throws a Failure. Frames count from the consumer's first.
host::Findings feed(Engine& engine, const NodeRef& consumer, const Watch& watch);

} // namespace bp::graph
