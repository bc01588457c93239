// Where the macroblock of each video block lies in the picture.
#pragma once

#include "dif/system.hpp"

#include <array>
#include <vector>

namespace bp::dif {

/// In luma samples.
struct Place {
    std::int16_t x = 0;
    std::int16_t y = 0;
    std::int16_t width = 0;
    std::int16_t height = 0;

    [[nodiscard]] constexpr bool contains(int column, int row) const {
        return column >= x && column < x + width && row >= y && row < y + height;
    }

    friend bool operator==(Place, Place) = default;
};

/// Five macroblocks that share their bits. Their video blocks follow one another.
struct Segment {
    /// The first, counted in its picture.
    int block = 0;
    std::array<Place, segment_macroblocks> places;
};

/// Row by row, by the place of their first macroblock, so that neighbours follow one another. The
/// two halves of a 720p frame have the same segments in other blocks.
const std::vector<Segment>& segments_of(const System& system, int half);

} // namespace bp::dif
