#include "desktop/panels/header_row.hpp"

#include <span>

namespace bp::desktop {
namespace {

/// How many of the first fit in that width.
std::size_t controls_within(const std::vector<HeaderControl>& controls, float width) {
    std::size_t count = 0;
    for (const HeaderControl& control : controls) {
        width -= tool_width(control.label);
        count += width >= 0 ? 1 : 0;
    }
    return count;
}

void draw_side_by_side(std::span<const HeaderControl> controls) {
    for (const HeaderControl& control : controls) {
        ImGui::SameLine(0, 0);
        control.draw();
    }
}

} // namespace

void draw_header_row(const TileSpace& space, const std::vector<HeaderControl>& controls) {
    const float room =
        rect_of(space.body).Max.x - tool_width(icon::maximise) - px(4) - ImGui::GetItemRectMax().x;
    if (controls_within(controls, room) == controls.size()) {
        draw_side_by_side(controls);
        return;
    }
    const std::size_t shown = controls_within(controls, room - tool_width(icon::more));
    draw_side_by_side(std::span(controls).first(shown));
    ImGui::SameLine(0, 0);
    if (begin_drop_down(space.name + ".more", icon::more, "The rest of this tile's controls")) {
        ImGui::Dummy({0, 0});
        draw_side_by_side(std::span(controls).subspan(shown));
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
