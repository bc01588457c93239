#include "desktop/edit/tracks.hpp"
#include "desktop/widgets/ruler.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using project::Marker;

constexpr int marker_height = 13;

const Marker* marker_at(const TrackLayout& layout, const Box& box, ImVec2 place) {
    const Marker* nearest = nullptr;
    float reach = px(6);
    for (const Marker& marker : layout.cut->markers) {
        const float distance = std::abs(static_cast<float>(layout.x_of(marker.frame)) - place.x);
        if (distance <= reach && place.y >= rect_of(box).Max.y - px(marker_height)) {
            nearest = &marker;
            reach = distance;
        }
    }
    return nearest;
}

void draw_markers(const Workbench& bench, const TrackLayout& layout, const Box& box) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const float bottom = rect_of(box).Max.y;
    const float top = bottom - px(marker_height) + px(1);
    int drawn_at = 0;
    for (const Marker& marker : layout.cut->markers) {
        const int left = layout.x_of(marker.frame);
        if (std::exchange(drawn_at, left) == left || left > box.right()) {
            continue;
        }
        const auto x = static_cast<float>(left);
        const ImU32 rgb = ink(marker_colour(marker.colour));
        list.AddRectFilled({x, bottom - px(4)},
                           {static_cast<float>(layout.x_of(marker.frame + marker.length)), bottom},
                           rgb);
        const std::array<ImVec2, 5> flag{{{x - px(5), top},
                                          {x + px(5), top},
                                          {x + px(5), bottom - px(5)},
                                          {x, bottom},
                                          {x - px(5), bottom - px(5)}}};
        list.AddConvexPolyFilled(flag.data(), flag.size(), rgb);
        if (bench.session.selection.of(Selection::Kind::marker) == marker.id) {
            list.AddPolyline(flag.data(), flag.size(), ink(colour::text), ImDrawFlags_Closed,
                             px(2));
        }
    }
}

void take_pointer(Workbench& bench, const TrackLayout& layout, const Box& box) {
    session::Session& session = bench.session;
    const ImGuiIO& io = ImGui::GetIO();
    const Marker* pointed = ImGui::IsItemHovered() ? marker_at(layout, box, io.MousePos) : nullptr;
    bool& holds_marker = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("holds-marker"));
    if (ImGui::IsItemActivated()) {
        holds_marker = pointed != nullptr;
        session.selection =
            holds_marker ? Selection{Selection::Kind::marker, 0, pointed->id} : session.selection;
        session.focus(false);
    }
    if (pointed != nullptr) {
        tip(pointed->note.empty() ? "A marker" : pointed->note);
    }
    if (!ImGui::IsItemActive()) {
        return;
    }
    std::int64_t frame =
        std::max(std::llround(std::floor(layout.time_at(io.MousePos.x + 0.5F))), 0LL);
    if (const Marker* held =
            holds_marker ? find(layout.cut->markers, session.selection.item) : nullptr) {
        Marker moved = *held;
        frame = moved.frame = io.MouseDragMaxDistanceSqr[0] >= px(3) * px(3) ? frame : held->frame;
        if (moved != *held) {
            bench.editor.tune("Move a marker",
                              [&](Project& project) { put_marker(project, moved); });
        }
    } else if (io.KeyShift) {
        const auto reach = static_cast<std::int64_t>(layout.view.frames_a_pixel() * px(12));
        frame = session::nearest(edit_points(*layout.cut), frame, reach).value_or(frame);
    }
    if (frame != session.playhead() || session.player.transport.is_playing()) {
        session.player.transport.stop();
        session.seek(frame);
    }
}

} // namespace

void draw_track_ruler(Workbench& bench, const TrackLayout& layout, const Box& box) {
    const session::Session& session = bench.session;
    const Panel panel("ruler", box, {0, 0});
    ImGui::InvisibleButton("scrub", rect_of(box).GetSize());
    landmark("timeline");
    take_pointer(bench, layout, box);
    if (const project::Marks marks = session.marks(); marks.in || marks.end) {
        const Box marked = layout.box_of(
            {.box = box}, {marks.in.value_or(0), marks.end.value_or(layout.cut->length())});
        bench.scene.fills.push_back({marked.within(box), colour::selected});
    }
    if (const project::Delivery* delivery = session.previewed();
        delivery != nullptr && delivery->range) {
        bench.scene.fills.push_back(
            {layout.box_of({.box = box}, *delivery->range).within(box).cut_top(pixels(3)),
             colour::good});
    }
    const auto x_of = [&](std::int64_t frame) { return static_cast<float>(layout.x_of(frame)); };
    draw_ruler(box, layout.cut->start, layout.view.frames(), x_of);
    draw_markers(bench, layout, box);
    draw_playhead(x_of(session.playhead()), x_of(session.playhead() + 1), rect_of(box),
                  session.is_monitor_focused() ? colour::faint : colour::text);
}

} // namespace bp::desktop
