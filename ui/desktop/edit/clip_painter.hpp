// The clips as they look on their tracks.
#pragma once

#include "desktop/edit/track_layout.hpp"
#include "desktop/widgets/sheet.hpp"

namespace bp::desktop {

class ClipPainter {
public:
    void draw(Workbench& bench, const TrackLayout& layout);

private:
    struct Label {
        Box box;
        std::string words;
        std::string badges;
        std::uint32_t rgb;
    };
    class Pass;

    Sheet sheet_;
    std::vector<Label> labels_;
    /// What those were made from.
    std::tuple<project::ProjectRef, session::TimeView, std::vector<Box>, project::Ids,
               std::uint64_t, std::uint64_t>
        painted_;
};

} // namespace bp::desktop
