// What the pointer does among the clips.
#pragma once

#include "desktop/edit/track_layout.hpp"

#include "session/drag.hpp"

namespace bp::desktop {

/// The payload of a medium dragged from the bin is its Id.
inline constexpr const char* dragged_medium = "medium";

class ClipHandler {
public:
    /// The last item must be the button over the clips' area.
    void handle(Workbench& bench, const TrackLayout& layout);
    /// What a drag shows of itself, over the clips.
    void draw(const TrackLayout& layout) const;

private:
    struct Hit {
        Id clip{};
        int track = 0;
        std::optional<project::Edge> edge;
    };

    static std::optional<Hit> hit_at(const TrackLayout& layout, ImVec2 place);
    void press(Workbench& bench, const TrackLayout& layout);
    void drag(Workbench& bench, const TrackLayout& layout);
    void select_in_band(Workbench& bench, const TrackLayout& layout) const;
    void take_drop(Workbench& bench, const TrackLayout& layout);

    std::optional<Hit> held_;
    double pressed_time_ = 0;
    float pressed_y_ = 0;
    std::optional<session::Drag> drag_;
    bool draws_band_ = false;
    std::optional<Box> landing_;
};

} // namespace bp::desktop
