// A part of a stream, with its timecode and sound following.
#pragma once

#include "graph/builder.hpp"

namespace bp::graph {

/// Throws a Failure unless the frames all exist.
NodeRef trim(const Builder& builder, const NodeRef& node, Span frames);

/// Reads "A:B", where each is a frame number or a timecode and may be left out. Throws a Failure.
Span parse_frames(std::string_view text, const Stream& stream);
/// One frame number or timecode. It may lie outside the stream.
std::int64_t parse_frame(std::string_view text, const Stream& stream);

} // namespace bp::graph
