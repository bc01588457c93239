// A tile's own controls. Those for which its header has no room go into a menu.
#pragma once

#include "desktop/panels/tile.hpp"

#include <functional>
#include <vector>

namespace bp::desktop {

struct HeaderControl {
    /// What its button shows.
    std::string label;
    std::function<void()> draw;
};

void draw_header_row(const TileSpace& space, const std::vector<HeaderControl>& controls);

} // namespace bp::desktop
