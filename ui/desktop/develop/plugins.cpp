// The plugin manager: what was found, where, and why anything was refused.
#include "base/text.hpp"
#include "desktop/commands.hpp"
#include "desktop/panels/tile.hpp"
#include "project/finder.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

struct Standing {
    std::string words;
    std::uint32_t rgb = colour::dim;
    const char* help = "";
};

Standing standing_of(const host::PluginFile& file) {
    const std::vector<host::PluginRef>& plugins = file.contents.plugins;
    if (plugins.empty()) {
        return {"refused", colour::fault};
    }
    if (file.is_superseded) {
        return {"last good build", colour::caution,
                "The newer file was refused, so the one before it runs on"};
    }
    if (file.is_own) {
        return {fmt::format("{} plugin{}", plugins.size(), plugins.size() == 1 ? "" : "s")};
    }
    const bool is_contained = plugins.front()->home.trust == host::Plugin::Trust::contained;
    return {is_contained ? "contained" : "in process",
            is_contained ? colour::good : colour::caution,
            is_contained ? "It runs in a process of its own, so its crash loses no work"
                         : "It runs inside Backporch, so its crash ends the program"};
}

void draw_file(const host::PluginFile& file) {
    const std::string name = project::file_name_of(file.path);
    const Standing standing = standing_of(file);
    const float width = ImGui::GetContentRegionAvail().x;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const bool is_open = ImGui::TreeNodeEx(
        file.path.c_str(),
        ImGuiTreeNodeFlags_SpanAvailWidth | ImGuiTreeNodeFlags_NoTreePushOnOpen |
            (file.is_own && file.contents.refusals.empty() ? 0 : ImGuiTreeNodeFlags_DefaultOpen),
        "%s", shortened(name, width - size_of(standing.words, Face::small).x - px(36)).c_str());
    draw_text({corner.x + width, ImGui::GetItemRectMin().y + (ImGui::GetItemRectSize().y / 2)},
              {1, 0.5F}, standing.words, standing.rgb, Face::small);
    tip(standing.help);
    landmark("plugin:" + name, standing.words);
    landmark("plugin:" + name + ".reloads", std::to_string(file.reloads));
    landmark("plugin:" + name + ".refusals", base::join(file.contents.refusals, "; "));
    if (!is_open) {
        return;
    }
    ImGui::Indent(px(12));
    text(shortened(std::filesystem::path(file.path).parent_path().string(),
                   ImGui::GetContentRegionAvail().x, Face::small),
         colour::faint, Face::small);
    tip(file.path);
    for (const host::PluginRef& plugin : file.contents.plugins) {
        wrapped_text(fmt::format("{} ({})", plugin->id, plugin->kind), colour::dim, Face::small);
        tip(plugin->summary.empty() ? plugin->title : plugin->summary);
    }
    for (const std::string& refusal : file.contents.refusals) {
        message({host::Notice::Level::damage, refusal});
    }
    ImGui::Unindent(px(12));
}

} // namespace

void plugins_header(const TileSpace& space) {
    ImGui::SameLine(0, 0);
    if (begin_drop_down(space.name + ".actions", icon::more, "Make, watch or look for plugins")) {
        offer_commands(space.bench, "Plugins");
        ImGui::EndPopup();
    }
}

void plugins_body(const TileSpace& space) {
    const host::Registry& registry = space.bench.session.engine.registry;
    const std::vector<host::PluginFile> files = registry.files();
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(3)});
    for (const bool is_own : {false, true}) {
        heading(is_own ? "Backporch's own" : "Yours");
        if (std::ranges::count(files, is_own, &host::PluginFile::is_own) == 0) {
            wrapped_text(is_own ? "None was found. Install Backporch again."
                                : "None yet. Plugins > New plugin makes one.",
                         colour::dim, Face::small);
        }
        for (const host::PluginFile& file : files) {
            if (file.is_own == is_own) {
                draw_file(file);
            }
        }
    }
    heading("Looked for in");
    std::vector<std::filesystem::path> places = registry.places();
    places.insert(places.begin(), registry.loading().own_folder);
    for (const std::filesystem::path& place : places) {
        wrapped_text(place.string(), colour::dim, Face::small);
    }
    ImGui::PopStyleVar();
}

} // namespace bp::desktop
