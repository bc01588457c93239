// What plugins are tried on: frames that are all different, with every code from least to most.
#pragma once

#include "graph/builder.hpp"

namespace bp::conformance {

graph::NodeRef specimen(const graph::Builder& builder, const Stream& stream);

} // namespace bp::conformance
