// Checks on what a plugin declares, and words for what the host changes or a reader assumes.
#pragma once

#include "graph/node.hpp"

namespace bp::graph {

/// Throws a Failure if the node's stream is impossible, past a limit, or at odds with its flags.
void check_stream(const Node& node);

/// "10-bit 4:2:2 to 8-bit 4:2:0, tff to bff"
std::string describe_change(const Stream& from, const Stream& to);

/// "matrix bt709, range limited": what bears on the picture and the file did not say. May be empty.
std::string describe_assumptions(const Stream& stream);

/// The steps that make pictures of a signal, as the command line takes them; empty if it is none.
std::string decoding_steps(const Stream& stream);

} // namespace bp::graph
