// Drives a sink or a meter: every frame in order, with the next few already being made.
#pragma once

#include "graph/engine.hpp"

namespace bp::graph {

/// The types of the events that mark damaged frames and damaged sound.
inline constexpr const char* damage_event = "decode-error";
inline constexpr const char* sound_damage_event = "audio-error";

/// How the caller follows and stops a long piece of work.
struct Watch {
    std::stop_token stop;
    Priority priority = Priority::viewer;
    /// Called with 0 once the consumer exists, and after each frame.
    std::function<void(const NodeRef& consumer, std::int64_t frames_done)> progress;
};

/// Runs on the calling thread, and throws a Failure. Frames count from the consumer's first.
host::Findings feed(Engine& engine, const NodeRef& consumer, const Watch& watch);

} // namespace bp::graph
