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

    /// That of the source monitor or the programme, whichever it shows.
    [[nodiscard]] playback::Transport& transport() const;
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
void loudness_header(const TileSpace& space);
void loudness_body(const TileSpace& space);
void qc_header(const TileSpace& space);
void qc_body(const TileSpace& space);
void inspector_body(const TileSpace& space);
void bin_header(const TileSpace& space);
void bin_body(const TileSpace& space);
void deliveries_header(const TileSpace& space);
void deliveries_body(const TileSpace& space);
void plugins_header(const TileSpace& space);
void plugins_body(const TileSpace& space);
void build_header(const TileSpace& space);
void build_body(const TileSpace& space);
void log_header(const TileSpace& space);
void log_body(const TileSpace& space);
void numbers_body(const TileSpace& space);

/// Under the source monitor's picture: its playhead, marks and timecode.
void monitor_bar(Workbench& bench, const std::string& name, const Box& box);

} // namespace bp::desktop
