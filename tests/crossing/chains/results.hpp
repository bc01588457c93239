// All that a chain makes, on an engine of its own, in a form that can be compared.
#pragma once

#include "crossing/chains/course.hpp"

namespace bp::test {

struct Manner {
    int threads = 1;
    /// With one, all is asked for at once and in random order.
    std::optional<std::uint32_t> seed;
};

/// A hash or a failure for each frame, run of sound, picture of the scope, and for the meter.
using Results = std::map<std::string, Result<std::size_t>>;

Results results_of(const Course& course, const Manner& manner);

} // namespace bp::test
