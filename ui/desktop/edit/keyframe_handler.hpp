// Keyframes in their lanes: drawn, dragged in time, shaped and removed.
#pragma once

#include "desktop/edit/track_layout.hpp"

namespace bp::desktop {

class KeyframeHandler {
public:
    /// The last item must be the button over the clips' area. True while it has the pointer.
    bool handle(Workbench& bench, const TrackLayout& layout);
    static void draw(const TrackLayout& layout);

private:
    struct Held {
        session::KeyedCurve keyed;
        std::int64_t frame = 0;
    };

    static std::optional<Held> key_at(const TrackLayout& layout, ImVec2 place);
    void offer_menu(Workbench& bench);

    std::optional<Held> held_;
    std::optional<Held> in_menu_;
};

} // namespace bp::desktop
