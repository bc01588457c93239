#include "desktop/widgets/picker.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include <imgui_stdlib.h>

#include <algorithm>

namespace bp::desktop {
namespace {

/// One picker is open at a time.
struct Picking {
    std::string typed;
    /// Among those found.
    int highlighted = 0;
    /// The keys have moved it, so the list follows.
    bool must_show = false;
};

int rows_for(std::size_t count, int columns) {
    return (static_cast<int>(count) + columns - 1) / columns;
}

/// True on Enter.
bool take_typing(Picking& picking, const char* hint, float width) {
    if (ImGui::IsWindowAppearing()) {
        picking = {.must_show = true};
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(width);
    const std::string before = picking.typed;
    const bool is_entered = ImGui::InputTextWithHint("##search", hint, &picking.typed,
                                                     ImGuiInputTextFlags_EnterReturnsTrue);
    if (is_entered) {
        // It stays open if nothing can be picked.
        ImGui::SetKeyboardFocusHere(-1);
    }
    landmark("field:Search");
    const auto is_pressed = [](ImGuiKey key) {
        return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key));
    };
    const int move =
        (is_pressed(ImGuiKey_DownArrow) ? 1 : 0) - (is_pressed(ImGuiKey_UpArrow) ? 1 : 0);
    picking.highlighted = picking.typed == before ? picking.highlighted + move : 0;
    picking.must_show = picking.must_show || move != 0 || picking.typed != before;
    if (is_pressed(ImGuiKey_Escape)) {
        ImGui::CloseCurrentPopup();
    }
    return is_entered;
}

/// True if it is clicked.
bool draw_offer(const Offer& offer, ImVec2 size, bool is_highlighted) {
    const bool is_clicked = ImGui::InvisibleButton("offer", size);
    const ImRect area(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    if (ImGui::IsItemVisible()) {
        landmark("choice:" + offer.about.title);
    }
    if (is_highlighted) {
        ImGui::GetWindowDrawList()->AddRectFilled(area.Min, area.Max, ink(colour::selected), px(3));
    }
    const float margin = px(8);
    const float room = size.x - (2 * margin) - size_of(offer.aside, Face::small).x;
    const std::uint32_t usual = offer.is_chosen ? colour::accent : colour::text;
    draw_text({area.Min.x + margin, area.GetCenter().y}, {0, 0.5F},
              shortened(offer.about.title, room), offer.is_enabled ? usual : colour::faint);
    draw_text({area.Max.x - margin, area.GetCenter().y}, {1, 0.5F}, offer.aside, colour::dim,
              Face::small);
    return is_clicked;
}

/// Its room is fixed, so that the popup keeps its size.
void draw_summary(const std::string& words, float width) {
    ImGui::Separator();
    const ImVec2 corner = ImGui::GetCursorScreenPos() + ImVec2(px(8), 0);
    ImGui::Dummy({width, 2 * size_of("X", Face::small).y});
    ImGui::PushClipRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), true);
    draw_text(corner, {0, 0}, in_lines(words, Face::small, width - px(16)), colour::dim,
              Face::small);
    ImGui::PopClipRect();
}

} // namespace

Offer offer_of(const host::Plugin& plugin) {
    std::string labels;
    for (const host::ParameterInfo& parameter : plugin.parameters) {
        labels += parameter.label + ' ';
    }
    return {{plugin.title, plugin.id + ' ' + plugin.kind, plugin.summary, labels}};
}

std::vector<host::PluginRef> listed_plugins(const host::Registry& registry, std::string_view kind) {
    std::vector<host::PluginRef> plugins = registry.of_kind(kind);
    std::erase_if(plugins, [](const host::PluginRef& each) { return each->is_auxiliary(); });
    std::ranges::sort(plugins, {},
                      [](const host::PluginRef& each) { return base::lower_case(each->title); });
    return plugins;
}

std::optional<std::size_t> pick_from(const std::vector<Offer>& offers, const PickerShape& shape) {
    static Picking picking;
    const auto fitting =
        static_cast<int>((ImGui::GetIO().DisplaySize.x - px(40)) / shape.column_width);
    const int columns = std::clamp(fitting, 1, shape.columns);
    const float width = shape.column_width * static_cast<float>(columns);
    bool is_picked = take_typing(picking, shape.hint, width);

    std::vector<session::Findable> all;
    std::ranges::transform(offers, std::back_inserter(all), &Offer::about);
    const std::vector<std::size_t> found = session::search(all, picking.typed);
    const auto count = static_cast<int>(found.size());
    picking.highlighted = std::clamp(picking.highlighted, 0, std::max(count - 1, 0));

    const int in_sight = shape.rows.value_or(rows_for(offers.size(), columns));
    const int rows = std::max(in_sight, rows_for(found.size(), columns));
    const float height = ImGui::GetFrameHeight();
    ImGui::BeginChild("offers", {width, height * static_cast<float>(in_sight)}, false,
                      ImGuiWindowFlags_NoBackground);
    const ImVec2 size(ImGui::GetContentRegionAvail().x / static_cast<float>(columns), height);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    for (int place = 0; place < count; ++place) {
        const std::div_t cell = std::div(place, rows);
        ImGui::SetCursorPos(
            ImFloor(size * ImVec2(static_cast<float>(cell.quot), static_cast<float>(cell.rem))));
        ImGui::PushID(place);
        const bool is_clicked =
            draw_offer(offers[found[place]], size, place == picking.highlighted);
        ImGui::PopID();
        if (place == picking.highlighted && std::exchange(picking.must_show, false)) {
            ImGui::SetScrollHereY();
        }
        if (is_clicked || (ImGui::IsItemHovered() && ImLengthSqr(ImGui::GetIO().MouseDelta) > 0)) {
            picking.highlighted = place;
        }
        is_picked = is_picked || is_clicked;
    }
    ImGui::PopStyleVar();
    ImGui::EndChild();

    if (found.empty()) {
        draw_summary("Nothing has all of those words.", width);
        return std::nullopt;
    }
    const std::size_t chosen = found[picking.highlighted];
    draw_summary(offers[chosen].about.summary, width);
    landmark("highlighted", offers[chosen].about.title);
    if (!is_picked || !offers[chosen].is_enabled) {
        return std::nullopt;
    }
    ImGui::CloseCurrentPopup();
    return chosen;
}

} // namespace bp::desktop
