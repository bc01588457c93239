// A stream in words, for `info` and the window alike.
#pragma once

#include <backporch/stream.hpp>

namespace bp::graph {

struct Fact {
    std::string name;
    std::string value;
    std::optional<Origin> origin;
};

std::vector<Fact> facts_of(const Stream& stream);

/// In seconds: that of the frames, or of the sound if there is only sound.
Rational duration_of(const Stream& stream);

} // namespace bp::graph
