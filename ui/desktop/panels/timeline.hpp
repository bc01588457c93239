// The clip from end to end: ruler, thumbnails, sound, keyframes, marks and playhead.
#pragma once

#include "desktop/panels/panels.hpp"

namespace bp::desktop {

class Timeline {
public:
    static constexpr int height = 116;

    void draw(Workbench& bench, const Box& box);

private:
    void draw_clip(Workbench& bench, const Box& pictures, const Box& sound);
    void paint_outline(const std::vector<float>& peaks, const Box& box);

    /// The outline of the sound, and what it was painted from.
    std::vector<std::uint32_t> outline_;
    std::vector<float> painted_peaks_;
    Box painted_box_;
};

} // namespace bp::desktop
