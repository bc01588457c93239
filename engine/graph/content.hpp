// Checks on the samples and side data that a plugin from outside the installation delivers.
#pragma once

#include "host/call.hpp"

namespace bp::graph {

/// What later nodes could not take. The frame has the shape that the stream declares.
std::optional<std::string> content_fault(const Stream& stream, const host::Task& task,
                                         const Frame& frame);

} // namespace bp::graph
