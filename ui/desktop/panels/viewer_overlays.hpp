// What a viewer draws over its picture.
#pragma once

#include "desktop/panels/tile.hpp"

namespace bp::desktop {

/// Where a picture lies on the screen. Zoomed in, it reaches beyond its tile.
struct PictureOnScreen {
    PictureFormat format;
    Box whole;

    /// From fractions of the picture.
    [[nodiscard]] ImVec2 place(double x, double y) const {
        return {static_cast<float>(whole.left + (x * whole.width)),
                static_cast<float>(whole.top + (y * whole.height))};
    }
};

void draw_safe_areas(const PictureOnScreen& picture);

/// Shows what the next step keeps of this picture, and lets it be dragged. True while it has the
/// pointer.
bool drag_framing(const TileSpace& space, const PictureOnScreen& picture);

/// Lets the picture of a selected clip that is converted be dragged within its frame.
bool drag_clip(const TileSpace& space, const PictureOnScreen& picture, const Frame& frame);

/// Reads out the sample under the pointer, or else the pinned one. A click pins it.
void probe_pixels(const TileSpace& space, const PictureOnScreen& picture, const Frame& frame,
                  bool has_pointer);

} // namespace bp::desktop
