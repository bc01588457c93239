// The timeline of the Edit workspace: tools, ruler, track headers and clips.
#pragma once

#include "desktop/edit/clip_handler.hpp"
#include "desktop/edit/clip_painter.hpp"
#include "desktop/edit/keyframe_handler.hpp"

namespace bp::desktop {

class Tracks {
public:
    /// The track headers, and the gap after them.
    static constexpr int left_margin = 152;

    void draw(Workbench& bench, Box box);
    void repaint() { painter_ = {}; }

private:
    [[nodiscard]] TrackLayout layout_for(Workbench& bench, const Box& area);
    void navigate(Workbench& bench, const Box& area);
    void follow_playhead(Workbench& bench);

    ClipPainter painter_;
    ClipHandler clips_;
    KeyframeHandler keys_;
    int scroll_ = 0;
    std::int64_t followed_ = 0;
    std::vector<session::KeyframeLane> lanes_;
    /// What the lanes were gathered from.
    std::tuple<project::ProjectRef, Id, graph::NodeKey> gathered_;
};

void draw_edit_tools(Workbench& bench, const Box& box);
void draw_track_headers(Workbench& bench, const TrackLayout& layout, const Box& corner,
                        const Box& box);
/// With the markers and the marks. It takes the pointer for the playhead.
void draw_track_ruler(Workbench& bench, const TrackLayout& layout, const Box& box);

} // namespace bp::desktop
