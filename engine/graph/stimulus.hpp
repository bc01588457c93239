// The steps of a chain, repeated on a test signal, for a scope or a meter flagged BP_OF_CHAIN.
#pragma once

#include "graph/builder.hpp"

namespace bp::graph {

/// What that plugin is to look at: the last of the probe points, or if it measures the chain, the
/// same steps after its stimulus. Throws a Failure.
NodeRef subject_for(const Builder& builder, const host::Plugin& plugin, const Spec& spec,
                    std::span<const NodeRef> points);

} // namespace bp::graph
