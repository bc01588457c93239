// What a beam has drawn by some moment.
#pragma once

#include "scanning/beam.hpp"

#include <array>
#include <vector>

namespace bp::scanning {

inline constexpr std::array<std::uint32_t, 2> field_colours{0xFFB040, 0x48B8FF};

struct Screen {
    const lettering::Sheet& sheet;
    /// From the sheet's top left corner.
    int width = 0;
    int height = 0;
    Beam beam;
    double time = 0;

    /// `scenes` has a picture for each field: 8-bit R'G'B', as wide as the screen.
    void draw_lines(const Call& call, const std::vector<Frame>& scenes, bool has_tint) const;
    /// The screen's edge, the spot, and its ways back since the field began.
    void draw_beam() const;
};

} // namespace bp::scanning
