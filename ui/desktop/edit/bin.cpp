// The media bin.
#include "desktop/commands.hpp"
#include "desktop/edit/clip_handler.hpp"
#include "desktop/panels/tile.hpp"

#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Medium;

constexpr int row_height = 46;

/// The least certain of the origins that the user can override.
Origin origin_of(const PictureFormat& picture) {
    const std::array all{picture.origins.scan, picture.origins.matrix, picture.origins.range,
                         picture.origins.aspect};
    for (const Origin origin : {Origin::overridden, Origin::assumed}) {
        if (std::ranges::count(all, origin) > 0) {
            return origin;
        }
    }
    return Origin::from_file;
}

std::string format_of(const Stream& stream) {
    const std::string sound = stream.sound ? fmt::format("{} ch", stream.sound->channels) : "";
    const std::string raster = stream.has_frames() ? signal::raster_name(stream) : "";
    return raster + (raster.empty() || sound.empty() ? "" : " · ") + sound;
}

void draw_words(const Medium& medium, const Result<graph::NodeRef>* node, const ImRect& area) {
    std::string detail = medium.is_black ? "" : "opening…";
    std::string remark;
    if (node != nullptr && *node) {
        const auto picture = (**node)->stream().format<PictureFormat>();
        detail = format_of((**node)->stream());
        remark = picture && origin_of(*picture) != Origin::from_file
                     ? signal::name_of(origin_of(*picture))
                     : "";
    } else if (node != nullptr) {
        detail = std::string(icon::warning) + "  offline";
    }
    const bool is_offline = node != nullptr && !*node;
    const float remark_width = remark.empty() ? 0 : size_of(remark, Face::small).x + px(6);
    draw_text(area.Min + ImVec2(0, px(4)), {0, 0}, shortened(medium.name, area.GetWidth()),
              colour::text);
    draw_text(area.Min + ImVec2(0, px(24)), {0, 0},
              shortened(detail, area.GetWidth() - remark_width, Face::small),
              is_offline ? colour::fault : colour::dim, Face::small);
    draw_text({area.Max.x, area.Min.y + px(24)}, {1, 0}, remark, colour::caution, Face::small);
}

void take_pointer_on_medium(Workbench& bench, const Medium& medium) {
    session::Session& session = bench.session;
    if (ImGui::IsItemActivated() ||
        (ImGui::IsItemHovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Right))) {
        session.selection = {Selection::Kind::medium, 0, medium.id};
    }
    if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
        session.monitor(medium.id);
    }
    if (ImGui::BeginDragDropSource()) {
        ImGui::SetDragDropPayload(dragged_medium, &medium.id, sizeof medium.id);
        text(medium.name);
        ImGui::EndDragDropSource();
    }
    if (ImGui::BeginPopupContextItem("actions")) {
        if (choice("Show in the source monitor")) {
            session.monitor(medium.id);
        }
        if (!medium.is_black && choice("Choose its file…")) {
            bench.dialog = Dialog::locate;
        }
        if (choice("Remove it, with its clips")) {
            bench.editor.edit("Remove a medium",
                              [&](Project& project) { remove_medium(project, medium.id); });
        }
        ImGui::EndPopup();
    }
}

void draw_medium(const TileSpace& space, const Medium& medium, session::Overview::Wishes& wishes) {
    session::Session& session = space.bench.session;
    ImGui::InvisibleButton("medium",
                           {std::max(ImGui::GetContentRegionAvail().x, 1.0F), px(row_height)});
    landmark("medium:" + medium.name);
    tip("Double-click to see it in the source monitor, or drag it onto a track");
    const Box row = box_of({ImGui::GetItemRectMin(), ImGui::GetItemRectMax()});
    const bool is_selected = session.selection.of(Selection::Kind::medium) == medium.id;
    if (is_selected || ImGui::IsItemHovered()) {
        space.bench.scene.fills.push_back(
            {row.within(space.body), is_selected ? colour::selected : colour::control});
    }
    take_pointer_on_medium(space.bench, medium);

    Box rest = row.inset(pixels(5));
    const Box frame = rest.cut_left(row.width > pixels(200) ? pixels(64) : 0);
    rest.cut_left(pixels(8));
    space.bench.scene.fills.push_back({frame.within(space.body), colour::gap});
    const graph::NodeRef node = session.shelf().node_of(medium);
    if (const auto picture =
            node && frame.width > 0 ? node->stream().format<PictureFormat>() : std::nullopt) {
        const int width = std::clamp(static_cast<int>(frame.height * picture->aspect.to_double()),
                                     1, frame.width);
        if (const Frame image =
                session.overview.thumbnail(node, 0, {width, frame.height}, wishes)) {
            space.put(image,
                      {frame.left + ((frame.width - width) / 2), frame.top, width, frame.height},
                      space.body);
        }
    } else if (node && frame.width > 0) {
        draw_text(rect_of(frame).GetCenter(), {0.5F, 0.5F},
                  node->stream().has_frames() ? icon::film : icon::sound, colour::faint);
    }
    draw_words(medium, session.shelf().find(medium),
               rect_of({rest.left, row.top, rest.width, row.height}));
}

} // namespace

void bin_header(const TileSpace& space) {
    ImGui::SameLine(0, 0);
    command_button(space.bench, "Import", "import");
    const session::Session& session = space.bench.session;
    const auto is_offline = [&](const Medium& medium) {
        const auto* node = session.shelf().find(medium);
        return node != nullptr && !*node;
    };
    if (std::ranges::any_of(session.project().bin, is_offline)) {
        ImGui::SameLine(0, 0);
        command_button(space.bench, "Relink", "relink");
    }
}

void bin_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const project::ProjectRef project = session.document.project();
    if (project->bin.empty()) {
        draw_slate(space.body, "No clips yet. Click Import, or drop files on the window.", false);
    }
    session::Overview::Wishes wishes;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(project->bin.size()), px(row_height));
    ImGui::PopStyleVar();
    while (clipper.Step()) {
        for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
            ImGui::PushID(index);
            ImGui::SetCursorPosY(static_cast<float>(index) * px(row_height));
            draw_medium(space, project->bin[index], wishes);
            ImGui::PopID();
        }
    }
    session.overview.order(space.name, std::move(wishes));
}

} // namespace bp::desktop
