#include "base/assets.hpp"
#include "desktop/commands.hpp"
#include "desktop/panels/panels.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

void offer_material(Workbench& bench) {
    if (ImGui::BeginMenu("Open recent", !bench.preferences.recent_files.empty())) {
        for (const std::string& path : std::vector(bench.preferences.recent_files)) {
            if (choice(shortened(path, px(520)))) {
                bench.open_file({path});
            }
        }
        ImGui::EndMenu();
    }
    if (ImGui::BeginMenu("Generate")) {
        for (const host::PluginRef& source :
             bench.session.engine.registry.of_kind(BP_KIND_SOURCE)) {
            if (!source->uses_path() && choice(source->title)) {
                bench.open_generator(source->id);
            }
        }
        ImGui::EndMenu();
    }
    ImGui::Separator();
}

void offer_scales(Workbench& bench) {
    if (ImGui::BeginMenu("Size of text")) {
        for (const double scale : {1.0, 1.25, 1.5, 2.0, 3.0}) {
            if (choice(fmt::format("{:.0f}%", 100 * scale), scale == bench.preferences.ui_scale)) {
                bench.preferences.ui_scale = scale;
            }
        }
        ImGui::EndMenu();
    }
}

void offer_presets(session::Session& session) {
    if (ImGui::BeginMenu("Add a preset")) {
        for (const std::string& name : base::chain_presets.names()) {
            if (choice(shortened(name, px(520)))) {
                add_preset(session, name);
            }
        }
        ImGui::EndMenu();
    } else {
        landmark("menu:Add a preset");
    }
}

void draw_menu(Workbench& bench, std::string_view menu) {
    if (menu == "Chain" && ImGui::BeginMenu("Add a step")) {
        if (const auto spec = choose_a_step(bench.session.engine.registry)) {
            add_step(bench.session, selected_link(bench.session), *spec);
        }
        ImGui::EndMenu();
    }
    if (menu == "Chain") {
        offer_presets(bench.session);
    }
    for (const Command& command : commands_of(bench)) {
        if (command.menu == menu) {
            offer_command(bench, command);
            if (command.id == "open" && !bench.is_teaching()) {
                offer_material(bench);
            }
        }
    }
    if (menu == "View") {
        offer_scales(bench);
    }
}

using Names = std::span<const char* const>;

/// What the list of those workspaces goes by.
std::string label_of_list(const Workbench& bench, Names listed) {
    const bool is_among = std::ranges::count(listed, bench.workspace) > 0;
    return (is_among ? session::workspace_title(bench.workspace) : "More") + " " + icon::down;
}

float width_of(const Workbench& bench, Names buttons, Names listed) {
    float width = px(4) + (listed.empty() ? 0 : tool_width(label_of_list(bench, listed)) + px(2));
    for (const char* name : buttons) {
        width += tool_width(session::workspace_title(name)) + px(2);
    }
    return width;
}

/// A button for each, but those for which the menus leave no room are in a list. Returns the width
/// taken.
int draw_workspaces(Workbench& bench, const Box& box) {
    constexpr int menus_width = 545;
    const Names all(session::workspace_names);
    std::size_t count = 0;
    for (const std::size_t more : {std::size_t{session::everyday_workspaces}, all.size()}) {
        const float width = width_of(bench, all.first(more), all.subspan(more));
        count = width + px(menus_width) <= static_cast<float>(box.width) ? more : count;
    }
    const Names listed = all.subspan(count);
    Box right = box;
    right.cut_left(box.width - static_cast<int>(width_of(bench, all.first(count), listed)));
    const Panel panel("workspaces", right, bar_padding(right, 0));
    for (const char* name : all.first(count)) {
        if (tool_button(name, session::workspace_title(name), {}, bench.workspace == name)) {
            bench.visit_workspace(name);
        }
        ImGui::SameLine(0, px(2));
    }
    if (!listed.empty() &&
        begin_drop_down("workspaces", label_of_list(bench, listed), "Workspace")) {
        for (const char* name : listed) {
            if (choice(session::workspace_title(name), bench.workspace == name)) {
                bench.visit_workspace(name);
            }
        }
        ImGui::EndPopup();
    }
    return right.width;
}

} // namespace

void draw_menu_bar(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const int taken = draw_workspaces(bench, box);
    const ImVec2 padding = ImGui::GetStyle().FramePadding;
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {padding.x, bar_padding(box).y + padding.y});
    {
        const Panel panel("menus", {box.left, box.top, box.width - taken, box.height}, {px(6), 0},
                          Panel::fixed | ImGuiWindowFlags_MenuBar);
        ImGui::BeginMenuBar();
        ImGui::PopStyleVar();
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(10), px(7)});
        for (const char* menu : {"File", "Lesson", "Edit", "Clip", "Timeline", "View", "Playback",
                                 "Chain", "Plugins", "QC", "Help"}) {
            if (std::ranges::count(commands_of(bench), menu, &Command::menu) == 0) {
                continue;
            }
            if (ImGui::BeginMenu(menu)) {
                draw_menu(bench, menu);
                ImGui::EndMenu();
            }
            landmark(std::string("menu:") + menu);
        }
        ImGui::EndMenuBar();
        ImGui::PopStyleVar();
    }
}

} // namespace bp::desktop
