// The two ends of deliver(), for those who make the file in another way.
#pragma once

#include "timeline/delivery.hpp"

namespace bp::timeline {

/// What is rendered, and where it goes.
struct Target {
    NodeRef last;
    std::optional<Span> frames;
    graph::Destination destination;
    /// The QC events that may pass, with frames counted from the file's first.
    std::vector<project::Acceptance> accepted;
};

// These throw a Failure.

Target target_of(const graph::Builder& builder, const Programme& programme,
                 const project::Delivery& delivery, bool may_replace);

/// Reads back the file of which `report` tells.
Outcome review(graph::Engine& engine, const Programme& programme, const Target& target,
               const graph::Report& report, const graph::Watch& watch);

} // namespace bp::timeline
