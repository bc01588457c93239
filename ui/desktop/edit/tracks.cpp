#include "desktop/edit/tracks.hpp"

#include "desktop/keys.hpp"
#include "desktop/widgets/ruler.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

void draw_scroll_bar(Workbench& bench, const TrackLayout& layout, const Box& box) {
    session::TimeView& view = bench.time_view;
    const Panel panel("time-scroll", box, {0, 0});
    ImGui::InvisibleButton("bar", ImMax(rect_of(box).GetSize(), {1, 1}));
    const auto all = static_cast<double>(std::max(layout.cut->length(), view.frames().end));
    const double pixels_a_frame = box.width / all;
    if (ImGui::IsItemActive() && ImGui::GetIO().MouseDelta.x != 0) {
        view.scroll(ImGui::GetIO().MouseDelta.x / pixels_a_frame / view.frames_a_pixel());
    }
    const int left = static_cast<int>(view.time_at(0) * pixels_a_frame);
    const int width = std::max(
        static_cast<int>(static_cast<double>(view.frames().count()) * pixels_a_frame), pixels(24));
    if (width < box.width - 1) {
        const ImRect grip = rect_of(
            Box{box.left + std::min(left, box.width - width), box.top, width, box.height}.inset(
                pixels(2)));
        const bool is_lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
        ImGui::GetWindowDrawList()->AddRectFilled(
            grip.Min, grip.Max, ink(is_lit ? colour::faint : colour::hovered), px(3));
    }
}

void draw_hint(const Workbench& bench, const Box& area) {
    const Project& project = *bench.session.cut();
    if (project.length() > 0 || bench.session.is_opening()) {
        return;
    }
    std::string words =
        "Drag a clip here from the bin, or mark it in the source monitor and insert it with " +
        way_to(bench, "insert") + '.';
    if (project.bin.empty()) {
        words = "Import clips with " + way_to(bench, "import") + ", or drop files on the window.";
    }
    draw_slate(area, words, false);
}

void publish_clips(const TrackLayout& layout) {
    constexpr std::size_t most = 100;
    for (const Row& row : layout.rows) {
        const auto clips = layout.clips_in_sight(row);
        for (const project::Clip& clip : clips.first(std::min(clips.size(), most))) {
            const auto index = &clip - layout.cut->tracks[row.track].clips.data();
            landmark(fmt::format("clip:{}:{}", layout.cut->track_label(row.track), index),
                     rect_of(layout.box_of(row, clip.span())));
        }
    }
    landmark("pixels-a-frame", fmt::format("{}", 1 / layout.view.frames_a_pixel()));
}

} // namespace

TrackLayout Tracks::layout_for(Workbench& bench, const Box& area) {
    const session::Session& session = bench.session;
    const graph::NodeRef output = session.node_at(session::Tile::output);
    const std::tuple state(session.cut(),
                           session.previewed() != nullptr ? session.previewed()->id : Id::none,
                           output ? output->key : graph::NodeKey{});
    if (std::exchange(gathered_, state) != state) {
        lanes_ = keyframe_lanes(session);
    }
    return {session.cut(), lanes_, bench.time_view, area, scroll_};
}

/// The wheel zooms about the pointer, and with Shift or Ctrl it scrolls.
void Tracks::navigate(Workbench& bench, const Box& area) {
    const ImGuiIO& io = ImGui::GetIO();
    session::TimeView& view = bench.time_view;
    const float x = io.MousePos.x - rect_of(area).Min.x;
    if (io.KeyShift || io.MouseWheelH != 0) {
        view.scroll((io.MouseWheelH - io.MouseWheel) * px(80));
    } else if (io.KeyCtrl || x < 0) {
        scroll_ -= static_cast<int>(io.MouseWheel * px(40));
    } else {
        view.zoom(std::pow(1.3, io.MouseWheel), x);
    }
}

void Tracks::follow_playhead(Workbench& bench) {
    const std::int64_t playhead = bench.session.playhead();
    if (std::exchange(followed_, playhead) != playhead && !ImGui::IsAnyItemActive()) {
        bench.time_view.reveal(playhead);
    }
}

void Tracks::draw(Workbench& bench, Box box) {
    const ImGuiIO& io = ImGui::GetIO();
    session::Session& session = bench.session;
    box.cut_top(pixels(1));
    draw_edit_tools(bench, box.cut_top(pixels(32)));
    bench.scene.fills.push_back({box, colour::well});
    const bool has_wheel = rect_of(box).Contains(io.MousePos) &&
                           (io.MouseWheel != 0 || io.MouseWheelH != 0) &&
                           !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
    Box headers = box.cut_left(pixels(left_margin) - pixels(2));
    box.cut_left(pixels(2));
    const Box bar = box.cut_bottom(pixels(12));
    const Box ruler = box.cut_top(pixels(34));
    const Box corner = headers.cut_top(ruler.height);
    if (box.is_empty()) {
        return;
    }
    bench.time_view.update(box.width, session.cut()->length(), !ImGui::IsAnyItemActive());
    follow_playhead(bench);
    if (has_wheel) {
        navigate(bench, box);
    }
    draw_track_headers(bench, layout_for(bench, box), corner, headers);
    draw_track_ruler(bench, layout_for(bench, box), ruler);
    draw_scroll_bar(bench, layout_for(bench, box), bar);

    const Panel panel("tracks", box, {0, 0});
    ImGui::InvisibleButton("clips", rect_of(box).GetSize(), ImGuiButtonFlags_MouseButtonMask_);
    landmark("tracks");
    if (ImGui::IsItemActive() && ImGui::IsMouseDown(ImGuiMouseButton_Middle)) {
        bench.time_view.scroll(-io.MouseDelta.x);
        scroll_ -= static_cast<int>(io.MouseDelta.y);
    } else if (ImGui::IsItemActive() &&
               (io.MousePos.x < rect_of(box).Min.x || io.MousePos.x > rect_of(box).Max.x)) {
        bench.time_view.scroll(io.MousePos.x < rect_of(box).Min.x ? -px(12) : px(12));
    }
    if (!keys_.handle(bench, layout_for(bench, box))) {
        clips_.handle(bench, layout_for(bench, box));
    }
    // After the pointer's work, so that a drag is shown at once.
    const TrackLayout layout = layout_for(bench, box);
    painter_.draw(bench, layout);
    KeyframeHandler::draw(layout);
    draw_hint(bench, box);
    const auto x = static_cast<float>(layout.x_of(session.playhead()));
    const ImRect under_ruler(rect_of(ruler).Min, rect_of(box).Max);
    draw_playhead(x, static_cast<float>(layout.x_of(session.playhead() + 1)), under_ruler,
                  session.is_monitor_focused() ? colour::faint : colour::text);
    clips_.draw(layout);
    if (landmarks_are_wanted()) {
        publish_clips(layout);
    }
}

} // namespace bp::desktop
