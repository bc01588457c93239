#include "desktop/edit/clip_handler.hpp"

#include "desktop/commands.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Clip;
using project::Edge;
using Kind = session::Drag::Kind;

constexpr int grip_width = 7;
constexpr int snap_distance = 8;

std::int64_t snap_reach(const Workbench& bench, const TrackLayout& layout) {
    return bench.snaps
               ? static_cast<std::int64_t>(layout.view.frames_a_pixel() * pixels(snap_distance))
               : 0;
}

Kind kind_of(Tool tool, bool is_at_edge) {
    if (tool == Tool::slip) {
        return Kind::slip;
    }
    constexpr std::array at_edge{Kind::trim, Kind::ripple, Kind::roll};
    return is_at_edge ? at_edge.at(static_cast<int>(tool)) : Kind::move;
}

} // namespace

std::optional<ClipHandler::Hit> ClipHandler::hit_at(const TrackLayout& layout, ImVec2 place) {
    const Row* row = layout.row_at(place.y);
    if (row == nullptr || row->lane != nullptr) {
        return std::nullopt;
    }
    const Clip* clip = layout.cut->tracks[row->track].clip_at(
        std::llround(std::floor(layout.time_at(place.x + 0.5F))));
    if (clip == nullptr) {
        return std::nullopt;
    }
    const ImRect box = rect_of(layout.box_of(*row, clip->span()));
    const float grip = std::min(px(grip_width), box.GetWidth() / 3);
    Hit hit{clip->id, row->track};
    if (place.x < box.Min.x + grip) {
        hit.edge = Edge::head;
    } else if (place.x >= box.Max.x - grip) {
        hit.edge = Edge::tail;
    }
    return hit;
}

void ClipHandler::press(Workbench& bench, const TrackLayout& layout) {
    const ImGuiIO& io = ImGui::GetIO();
    const bool adds = io.KeyCtrl || io.KeyShift;
    const Row* row = layout.row_at(io.MousePos.y);
    held_ = hit_at(layout, io.MousePos);
    pressed_time_ = layout.time_at(io.MousePos.x);
    pressed_y_ = io.MousePos.y;
    draws_band_ = !held_ && (row == nullptr || row->lane == nullptr) &&
                  ImGui::IsMouseDown(ImGuiMouseButton_Left);
    bench.session.focus(false);
    if (!held_) {
        bench.session.selection = draws_band_ && !adds ? Selection{} : bench.session.selection;
    } else if (adds || io.KeyAlt || !bench.editor.selected().contains(held_->clip)) {
        bench.editor.select(held_->clip, io.KeyAlt, adds);
    } else {
        bench.session.selection.item = held_->clip;
    }
}

void ClipHandler::drag(Workbench& bench, const TrackLayout& layout) {
    const ImVec2 pointer = ImGui::GetIO().MousePos;
    if (drag_ && drag_->frames() != 0 && bench.session.document.undo_name() != drag_->name()) {
        // Escape or an undo has ended it.
        held_.reset();
        drag_.reset();
        return;
    }
    if (!drag_ && find_clip(*layout.cut, held_->clip) != nullptr) {
        drag_.emplace(bench.session, kind_of(bench.tool, held_->edge.has_value()), held_->clip,
                      bench.editor.selected(), held_->edge.value_or(Edge::head));
    }
    if (drag_) {
        drag_->update(std::llround(layout.time_at(pointer.x) - pressed_time_),
                      layout.track_near(pointer.y) - held_->track, snap_reach(bench, layout));
    }
}

void ClipHandler::select_in_band(Workbench& bench, const TrackLayout& layout) const {
    const ImVec2 pointer = ImGui::GetIO().MousePos;
    const auto [from, to] = std::minmax({pressed_time_, layout.time_at(pointer.x)});
    const auto [top, bottom] = std::minmax({pressed_y_, pointer.y});
    project::Ids clips = ImGui::GetIO().KeyCtrl || ImGui::GetIO().KeyShift ? bench.editor.selected()
                                                                           : project::Ids();
    for (const Row& row : layout.rows) {
        const bool is_crossed = rect_of(row.box).Max.y > top && rect_of(row.box).Min.y < bottom;
        for (const Clip& clip : is_crossed ? layout.clips_in_sight(row) : std::span<const Clip>()) {
            if (static_cast<double>(clip.end()) > from && static_cast<double>(clip.start) < to) {
                clips.insert(clip.id);
            }
        }
    }
    bench.editor.select_new(with_linked(*layout.cut, clips));
}

void ClipHandler::take_drop(Workbench& bench, const TrackLayout& layout) {
    landing_.reset();
    if (!ImGui::BeginDragDropTarget()) {
        return;
    }
    if (const ImGuiPayload* payload =
            ImGui::AcceptDragDropPayload(dragged_medium, ImGuiDragDropFlags_AcceptPeekOnly)) {
        const ImGuiIO& io = ImGui::GetIO();
        const Id id = *static_cast<const Id*>(payload->Data);
        const std::int64_t pointed = std::max(std::llround(layout.time_at(io.MousePos.x)), 0LL);
        const std::int64_t frame = layout.cut->length() == 0
                                       ? 0
                                       : session::nearest(snap_points(bench.session, {}), pointed,
                                                          snap_reach(bench, layout))
                                             .value_or(pointed);
        const int track = layout.track_near(io.MousePos.y);
        const project::Medium* medium = find(layout.cut->bin, id);
        const auto row = std::ranges::find(layout.rows, track, &Row::track);
        const std::int64_t length =
            medium != nullptr && medium->extent ? medium->extent->count() : 1;
        landing_ = layout.box_of(row != layout.rows.end() ? *row : Row{.box = layout.area},
                                 {frame, frame + length});
        if (payload->IsDelivery()) {
            bench.editor.place_at(id, frame, track,
                                  io.KeyCtrl ? session::Placing::insert
                                             : session::Placing::overwrite);
        }
    }
    ImGui::EndDragDropTarget();
}

void ClipHandler::handle(Workbench& bench, const TrackLayout& layout) {
    const ImGuiIO& io = ImGui::GetIO();
    if (ImGui::IsItemActivated() && !ImGui::IsMouseDown(ImGuiMouseButton_Middle)) {
        press(bench, layout);
    }
    const bool has_moved = io.MouseDragMaxDistanceSqr[0] >= px(3) * px(3);
    if (ImGui::IsItemActive() && held_ && ImGui::IsMouseDown(ImGuiMouseButton_Left) && has_moved) {
        drag(bench, layout);
    }
    if (ImGui::IsItemDeactivated() && draws_band_ && has_moved) {
        select_in_band(bench, layout);
    }
    const std::optional<Hit> hit =
        ImGui::IsItemActive()
            ? held_
            : (ImGui::IsItemHovered() ? hit_at(layout, io.MousePos) : std::nullopt);
    if (hit && (hit->edge || bench.tool == Tool::slip)) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    if (!ImGui::IsItemActive()) {
        held_.reset();
        drag_.reset();
        draws_band_ = false;
    }
    take_drop(bench, layout);
    if (ImGui::BeginPopupContextItem("clip-menu")) {
        offer_commands(bench, "Clip");
        ImGui::EndPopup();
    }
}

void ClipHandler::draw(const TrackLayout& layout) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const ImRect area = rect_of(layout.area);
    const ImVec2 pointer = ImGui::GetIO().MousePos;
    if (landing_) {
        list.AddRect(rect_of(*landing_).Min, rect_of(*landing_).Max, ink(colour::accent), 0, 0,
                     px(2));
    }
    if (draws_band_) {
        const ImVec2 pressed(static_cast<float>(layout.x_of(pressed_time_)), pressed_y_);
        list.AddRect(ImMin(pressed, pointer), ImMax(pressed, pointer), ink(colour::accent));
    }
    if (!drag_) {
        return;
    }
    if (const auto snap = drag_->snap()) {
        const auto x = static_cast<float>(layout.x_of(*snap));
        list.AddRectFilled({x - 1, area.Min.y}, {x + 1, area.Max.y}, ink(colour::caution));
    }
    const Timecode amount(std::abs(drag_->frames()), layout.cut->start.base(), false);
    const ImVec2 place = ImClamp(pointer - ImVec2(0, px(14)), area.Min + ImVec2(px(70), px(22)),
                                 area.Max - ImVec2(px(70), 0));
    draw_tag(place, {0.5F, 1},
             fmt::format("{}  {}{}", drag_->name(), drag_->frames() < 0 ? "−" : "+",
                         amount.to_string().substr(3)));
}

} // namespace bp::desktop
