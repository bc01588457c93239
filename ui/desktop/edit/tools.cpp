// The row of tools over the tracks. Each button is a command of the menus.
#include "desktop/commands.hpp"
#include "desktop/edit/tracks.hpp"

#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using Buttons = std::initializer_list<std::pair<const char*, const char*>>;

void draw_group(Workbench& bench, Buttons buttons) {
    for (const auto& [label, id] : buttons) {
        command_button(bench, label, id);
        ImGui::SameLine(0, px(2));
    }
    const ImVec2 at = ImGui::GetCursorScreenPos() + ImVec2(px(5), px(3));
    ImGui::GetWindowDrawList()->AddRectFilled(at, at + ImVec2(1, ImGui::GetFrameHeight() - px(6)),
                                              ink(colour::hovered));
    ImGui::SameLine(0, px(15));
}

} // namespace

void draw_edit_tools(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("edit-tools", box, bar_padding(box));
    draw_group(bench, {{"Select", "select-tool"},
                       {"Ripple", "ripple-tool"},
                       {"Roll", "roll-tool"},
                       {"Slip", "slip-tool"}});
    draw_group(bench, {{"Insert", "insert"}, {"Overwrite", "overwrite"}});
    draw_group(bench, {{"Split", "split"}, {"Dissolve", "add-dissolve"}, {"Marker", "add-marker"}});
    command_button(bench, "Snap", "snapping");
    const float zooms =
        tool_width(icon::zoom_out) + tool_width(icon::zoom_in) + tool_width("Fit") + px(4);
    if (ImGui::GetItemRectMax().x + zooms + px(20) > rect_of(box).Max.x) {
        return;
    }
    align_right(zooms);
    for (const auto& [label, id] : Buttons{
             {icon::zoom_out, "zoom-out"}, {icon::zoom_in, "zoom-in"}, {"Fit", "fit-timeline"}}) {
        command_button(bench, label, id);
        ImGui::SameLine(0, px(2));
    }
}

} // namespace bp::desktop
