// The kinds of tile. Each fills its header from the left, and then its body.
#pragma once

#include "desktop/panels/panels.hpp"

namespace bp::desktop {

struct TileSpace {
    Workbench& bench;
    session::Tile& tile;
    /// Unique among the tiles.
    std::string name;
    Box body;

    /// Places a painted frame in the scene, with its top left corner at that of `place`.
    void put(const Frame& image, const Box& place, const Box& clip) const;
    /// A drop-down list of probe points. True if one was chosen.
    bool choose_point(const std::string& button, std::string_view label, int& point) const;
};

void viewer_header(const TileSpace& space);
void viewer_body(const TileSpace& space);
void scope_header(const TileSpace& space);
void scope_body(const TileSpace& space);
void meters_body(const TileSpace& space);
void inspector_body(const TileSpace& space);

} // namespace bp::desktop
