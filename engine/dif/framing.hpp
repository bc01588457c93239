// Finds the pictures of a raw DIF stream, also where bytes were lost, added or overwritten.
#pragma once

#include "dif/system.hpp"

#include <backporch/stream.hpp>

#include <functional>

namespace bp::dif {

/// Gives fewer bytes than asked for only at the end.
using ByteSource = std::function<std::vector<std::uint8_t>(Span)>;

struct Framing {
    const System* system = nullptr;
    /// The bytes of each picture. One that is known to be missing has none.
    std::vector<Span> pictures;
    /// Bytes at the two ends that are no whole picture.
    std::int64_t skipped = 0;
    std::int64_t left_over = 0;
};

/// Throws a Refusal if no picture can be found.
Framing find_pictures(const ByteSource& read, std::int64_t size);

} // namespace bp::dif
