// The wipes of SMPTE ST 258 in which the incoming picture is a growing rectangle.
#pragma once

#include <algorithm>
#include <array>

namespace bp::project {

struct Wipe {
    int number;
    const char* name;
    /// The rectangle at the start, in fractions of the picture. It ends as the whole.
    double left;
    double top;
    double right;
    double bottom;
};

inline constexpr std::array wipes{
    Wipe{1, "From the left", 0, 0, 0, 1},       Wipe{2, "From the top", 0, 0, 1, 0},
    Wipe{3, "From top left", 0, 0, 0, 0},       Wipe{4, "From top right", 1, 0, 1, 0},
    Wipe{5, "From bottom right", 1, 1, 1, 1},   Wipe{6, "From bottom left", 0, 1, 0, 1},
    Wipe{21, "Doors, upright", 0.5, 0, 0.5, 1}, Wipe{22, "Doors, level", 0, 0.5, 1, 0.5},
    Wipe{101, "Box", 0.5, 0.5, 0.5, 0.5}};

/// The first stands in for a number that is not among them.
inline const Wipe& wipe_numbered(int number) {
    const auto* found = std::ranges::find(wipes, number, &Wipe::number);
    return found == wipes.end() ? wipes.front() : *found;
}

} // namespace bp::project
