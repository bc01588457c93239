#include "desktop/edit/tracks.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Track;

void draw_switch(Workbench& bench, int index, const std::string& name, const char* label,
                 const char* help, bool Track::* flag) {
    ImGui::SameLine(0, px(2));
    const bool is_on = bench.session.cut()->tracks[index].*flag;
    if (tool_button(name, label, help, is_on)) {
        bench.editor.edit(help, [&](Project& project) { project.tracks[index].*flag = !is_on; });
    }
}

void draw_header(Workbench& bench, const Project& cut, int index, const Box& box) {
    const Track& track = cut.tracks[index];
    const std::string label = cut.track_label(index);
    const int place = index - (track.is_video() ? 0 : cut.count_of(Track::Kind::video));
    std::optional<int>& target =
        track.is_video() ? bench.editor.targets.video : bench.editor.targets.sound;
    ImGui::SetCursorScreenPos(rect_of(box).Min + ImVec2(px(6), px(5)));
    if (tool_button("target:" + label, label, "Edits from the source monitor go to this track",
                    target == place)) {
        target = target == place ? std::nullopt : std::optional(place);
    }
    ImGui::SameLine(0, 0);
    ImGui::SetCursorScreenPos({rect_of(box).Max.x - px(88), ImGui::GetCursorScreenPos().y});
    ImGui::Dummy({0, 0});
    draw_switch(bench, index, "mute:" + label, "M", "Mute a track", &Track::muted);
    draw_switch(bench, index, "solo:" + label, "S", "Solo a track", &Track::solo);
    if (box.height > pixels(50) && track.name != label) {
        draw_text(rect_of(box).Min + ImVec2(px(12), px(32)), {0, 0},
                  shortened(track.name, rect_of(box).GetWidth() - px(20), Face::small), colour::dim,
                  Face::small);
    }
    ImGui::SameLine(0, px(2));
    if (begin_drop_down("more:" + label, icon::more, "Remove the track")) {
        if (choice(track.clips.empty() ? "Remove the track" : "Remove the track with its clips")) {
            bench.editor.edit("Remove a track",
                              [index](Project& project) { remove_track(project, index); });
        }
        ImGui::EndPopup();
    }
}

} // namespace

void draw_track_headers(Workbench& bench, const TrackLayout& layout, const Box& corner,
                        const Box& box) {
    {
        const Panel panel("track-corner", corner, bar_padding(corner));
        if (begin_drop_down("add-track", std::string(icon::add) + "  Track",
                            "Add a video or a sound track")) {
            for (const auto& [label, kind] : {std::pair("Video track", Track::Kind::video),
                                              {"Sound track", Track::Kind::sound}}) {
                if (choice(label)) {
                    bench.editor.edit("Add a track", [kind = kind](Project& project) {
                        add_track(project, kind);
                    });
                    ImGui::EndPopup();
                    return;
                }
            }
            ImGui::EndPopup();
        }
    }
    const Box column{box.left, layout.area.top, box.width, layout.area.height};
    const Panel panel("track-headers", column, {0, 0});
    for (const Row& row : layout.rows) {
        const Box header{box.left, row.box.top, box.width, row.box.height};
        if (header.within(column).is_empty() || bench.session.cut() != layout.cut) {
            continue;
        }
        bench.scene.fills.push_back({header.within(column), colour::panel});
        if (row.lane != nullptr) {
            const std::string words =
                row.track < 0 ? "Output: " + row.lane->label : row.lane->label;
            draw_text({rect_of(header).Max.x - px(10), rect_of(header).GetCenter().y}, {1, 0.5F},
                      words, colour::dim, Face::small);
        } else {
            draw_header(bench, *layout.cut, row.track, header);
        }
    }
}

} // namespace bp::desktop
