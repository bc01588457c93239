// Finds the frame rate that a run of timestamps keeps. Headers are often wrong about it.
#pragma once

#include <backporch/rational.hpp>

#include <optional>
#include <span>
#include <vector>

namespace bp::reading {

struct Pace {
    /// Only nominal if there are no places.
    Rational rate;
    /// The frame number of each stamp; empty if no fixed rate fits them.
    std::vector<std::int64_t> places;
};

/// The stamps rise from 0. With `allow_gaps`, some frames may have none.
Pace pace_of(std::span<const std::int64_t> stamps, Rational tick, std::span<const Rational> claims,
             bool allow_gaps);

/// The standard rate that a header means by a figure such as 2997/100; else the figure itself.
Rational snapped_rate(Rational claim);

} // namespace bp::reading
