// What the host does with a plugin's answer before anybody else sees it.
#pragma once

#include "graph/node.hpp"

namespace bp::graph {

/// Checks what a finished call delivered against the node's stream, and passes side data on to it.
Result<Frame> publish(const Node& node, const host::Call& call);

/// The samples `wanted`: those of `sound`, which holds `held` and may be empty, amid silence.
Result<Frame> padded_sound(const Node& node, const Frame& sound, Span held, Span wanted);

} // namespace bp::graph
