// The programme from end to end in one strip: ruler, thumbnails, sound, keys, marks and playhead.
#pragma once

#include "desktop/panels/panels.hpp"
#include "desktop/widgets/sheet.hpp"

namespace bp::desktop {

class Strip {
public:
    static constexpr int height = 116;
    static constexpr int margin = 10;

    void draw(Workbench& bench, const Box& box, int left_margin);

private:
    void paint(session::Overview& overview, const graph::NodeRef& node, Box box);

    Sheet sheet_;
    /// What the sheet was painted from.
    std::tuple<graph::NodeKey, Box, std::uint64_t> painted_;
};

} // namespace bp::desktop
