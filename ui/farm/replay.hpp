// The pieces of a render as one stream again.
#pragma once

#include "graph/builder.hpp"

#include <filesystem>

namespace bp::farm {

/// The file of each piece, by its first frame.
using PieceFiles = std::map<std::int64_t, std::filesystem::path>;

/// A piece that turns out to be damaged is removed, so that the next run makes it again.
graph::NodeRef replay(const graph::Builder& builder, const Stream& stream, PieceFiles files);

} // namespace bp::farm
