// Describes a decoded picture in our terms, and says how its samples get there.
#pragma once

#include "ffmpeg-read/container.hpp"

namespace bp::reading {

/// Place (x, y) of the upright picture is (y, x) of the stored one if transposed; then mirrored.
struct Orientation {
    bool transposed = false;
    bool mirror_x = false;
    bool mirror_y = false;

    friend bool operator==(Orientation, Orientation) = default;
};

struct Layout {
    /// Upright, and without the rows that are no picture.
    PictureFormat format;
    Orientation orientation;
    int top_rows_skipped = 0;
};

/// Takes a file's tag if it has one, and notes which it was.
template <typename Value>
void settle(Value& value, Origin& origin, std::optional<Value> tagged, Value usual) {
    value = tagged.value_or(usual);
    origin = tagged ? Origin::from_file : Origin::assumed;
}

Layout layout_of(const AVFrame& picture, const Track& track);

/// Warns of what the picture has and our frames cannot keep.
void warn_of_losses(const AVFrame& picture, const Track& track, const Context& context);

} // namespace bp::reading
