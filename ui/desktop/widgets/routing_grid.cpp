#include "desktop/widgets/routing_grid.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

void draw_crossings(signal::Routing& routing, int inputs) {
    const float lead = px(46);
    const float cell = std::floor(std::clamp(
        (ImGui::GetContentRegionAvail().x - lead) / static_cast<float>(inputs), px(6), px(22)));
    const ImVec2 corner = ImGui::GetCursorScreenPos() + ImVec2(lead, px(18));
    const auto outputs = static_cast<int>(routing.outputs.size());
    draw_text(corner - ImVec2(lead, px(2)), {0, 1}, "In", colour::dim, Face::small);
    for (int input = 0; input < inputs; input += cell < px(16) ? 4 : 1) {
        draw_text(corner + ImVec2((static_cast<float>(input) + 0.5F) * cell, -px(2)), {0.5F, 1},
                  std::to_string(input + 1), colour::dim, Face::small);
    }
    const float row = std::max(cell, px(18));
    for (int output = 0; output < outputs; ++output) {
        const float y = corner.y + (static_cast<float>(output) * row);
        draw_text({corner.x - lead, y + (row / 2)}, {0, 0.5F}, fmt::format("Out {}", output + 1),
                  colour::dim, Face::small);
        for (int input = 0; input < inputs; ++input) {
            const std::string name = fmt::format("route:{}>{}", input + 1, output + 1);
            ImGui::SetCursorScreenPos({corner.x + (static_cast<float>(input) * cell), y});
            if (ImGui::InvisibleButton(name.c_str(), {cell, row})) {
                routing.toggle(input, output);
            }
            landmark(name);
            const std::uint32_t idle = ImGui::IsItemHovered() ? colour::line : colour::control;
            ImGui::GetWindowDrawList()->AddRectFilled(
                ImGui::GetItemRectMin() + ImVec2(1, 1), ImGui::GetItemRectMax() - ImVec2(1, 1),
                ink(routing.joins(input, output) ? colour::accent : idle), px(2));
        }
    }
}

} // namespace

bool routing_grid(signal::Routing& routing, int inputs) {
    const signal::Routing straight = signal::Routing{}.spelled_out(inputs);
    const signal::Routing before = routing.spelled_out(inputs);
    signal::Routing after = before;
    int columns = inputs;
    for (const std::vector<int>& sum : after.outputs) {
        columns = std::max(columns, sum.empty() ? 0 : sum.back() + 1);
    }
    draw_crossings(after, columns);
    if (tool_button("route-fewer", "Fewer", "Remove the last output") && after.outputs.size() > 1) {
        after.outputs.pop_back();
    }
    ImGui::SameLine(0, px(2));
    if (tool_button("route-more", "More", "Add an output") &&
        after.outputs.size() < signal::Routing::most_channels) {
        after.outputs.emplace_back();
    }
    ImGui::SameLine(0, px(2));
    if (tool_button("route-straight", "Straight", "Every channel to its own output",
                    after == straight)) {
        after = straight;
    }
    if (const std::vector<int> dropped = after.dropped(inputs); !dropped.empty()) {
        std::string words = signal::channel_list_is(dropped) + " dropped";
        words[0] = 'C';
        message({host::Notice::Level::warning, words});
        landmark("dropped", words);
    }
    if (after != before) {
        routing = after == straight ? signal::Routing{} : after;
    }
    return after != before;
}

} // namespace bp::desktop
