// Where the tracks, their key lanes and their clips lie on the screen.
#pragma once

#include "desktop/panels/panels.hpp"

#include "session/keyframe_lanes.hpp"

namespace bp::desktop {

/// A track, or a lane of keys.
struct Row {
    int track = -1;
    /// Null for the track itself.
    const session::KeyframeLane* lane = nullptr;
    /// Across the clips' area. It may reach above or below that.
    Box box;
};

struct TrackLayout {
    /// The highest video track comes first. `scroll` is kept within what there is.
    TrackLayout(project::ProjectRef of, const std::vector<session::KeyframeLane>& lanes,
                const session::TimeView& seen, const Box& within, int& scroll);

    project::ProjectRef cut;
    session::TimeView view;
    Box area;
    std::vector<Row> rows;
    int whole_height = 0;

    /// Far out of sight, it is brought to just outside the area.
    [[nodiscard]] int x_of(double frame) const;
    [[nodiscard]] int x_of(std::int64_t frame) const { return x_of(static_cast<double>(frame)); }
    [[nodiscard]] double time_at(float x) const {
        return view.time_at(x - static_cast<float>(area.left));
    }
    [[nodiscard]] Box box_of(const Row& row, Span frames) const;
    /// Null if there is none.
    [[nodiscard]] const Row* row_at(float y) const;
    /// The track whose row or lanes are nearest; -1 if there are none.
    [[nodiscard]] int track_near(float y) const;
    [[nodiscard]] std::span<const project::Clip> clips_in_sight(const Row& row) const;
};

[[nodiscard]] std::uint32_t marker_colour(const std::string& name);

} // namespace bp::desktop
