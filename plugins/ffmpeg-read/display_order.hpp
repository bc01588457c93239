// Puts a track's pictures in the order in which they are shown, on one steady clock.
#pragma once

#include "ffmpeg-read/survey.hpp"

namespace bp::reading {

struct ShownPicture {
    int packet = 0;
    /// In ticks of the track; AV_NOPTS_VALUE where the file gives none.
    std::int64_t stamp = AV_NOPTS_VALUE;
};

struct DisplayOrder {
    std::vector<ShownPicture> pictures;
    /// What was added to the stamps after each jump of the file's clock.
    std::vector<std::int64_t> splices;
};

/// A longer silence in a transport stream is taken for a jump of its clock.
constexpr int longest_dropout_seconds = 10;

DisplayOrder display_order_of(const Container& container, const Survey& survey);

} // namespace bp::reading
