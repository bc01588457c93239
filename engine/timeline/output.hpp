// The chain after the timeline: the output's steps, and those of a delivery.
#pragma once

#include "graph/recipe.hpp"
#include "graph/runs.hpp"
#include "timeline/programme.hpp"

namespace bp::timeline {

/// `delivery` may be null. Its routing is part of the chain's last point.
graph::Chain build_output(const graph::Builder& builder, const Programme& programme,
                          const project::Delivery* delivery);

/// A parameter of a step that clips set for themselves, over the whole timeline. It jumps at a cut
/// and glides through a transition. `usual` holds where no clip sets it.
std::vector<Curve::Shot> shots_of(const Project& project, Id step, const std::string& parameter,
                                  const Curve& usual);

/// Throws a Failure if a clip in those frames of `last` cannot be played.
void require_playable(const Programme& programme, const graph::Node& last,
                      std::optional<Span> frames);

/// As graph::render, but a sink of projects gets the project.
graph::Report render(graph::Engine& engine, const Programme& programme, const NodeRef& last,
                     std::optional<Span> frames, const graph::Destination& destination,
                     const graph::Watch& watch);

} // namespace bp::timeline
