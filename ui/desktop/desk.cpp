#include "desktop/desk.hpp"
#include "desktop/lessons/parts.hpp"

namespace bp::desktop {
namespace {

void drag_divider(Workbench& bench, const Box& gap, int whole_height) {
    const Panel panel("divider", gap, {0, 0});
    ImGui::InvisibleButton("grip", ImMax(rect_of(gap).GetSize(), {1, 1}));
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeNS);
        bench.scene.fills.push_back({gap, colour::selected});
    }
    if (ImGui::IsItemActive() && bench.is_editing()) {
        double& share = bench.preferences.tracks_share;
        share = std::clamp(
            share - (ImGui::GetIO().MouseDelta.y / static_cast<double>(whole_height)), 0.15, 0.65);
    }
}

Lanes::Scale scale_above(const Workbench& bench, Box lanes) {
    lanes.cut_left(pixels(Tracks::left_margin));
    if (bench.is_editing()) {
        const double rate = bench.session.cut()->rate.value_or(1).to_double();
        return {lanes.left, lanes.width, bench.time_view.time_at(0) / rate,
                bench.time_view.time_at(lanes.width) / rate};
    }
    const Stream& stream = bench.transport().stream();
    return {lanes.left, lanes.width - pixels(Strip::margin), 0,
            stream.time_of(stream.frames).to_double()};
}

void publish_state(const Workbench& bench) {
    const session::Session& session = bench.session;
    landmark("arguments", arguments_of(session));
    landmark("settled", bench.is_settled() ? "yes" : "no");
    landmark("modified", session.document.is_modified() ? "yes" : "no");
    landmark("undo", session.document.undo_name());
    landmark("length", std::to_string(session.cut()->length()));
    landmark("markers", std::to_string(session.cut()->markers.size()));
}

} // namespace

void Desk::draw(Workbench& bench, Box box) {
    session::Session& session = bench.session;
    const int whole_height = box.height;
    bench.scene = {.fills = {{box, colour::gap}}};
    // A menu may change the workspace, whose fonts come only with the next redraw.
    const bool is_teaching = bench.is_teaching();
    if (!is_teaching || !bench.is_full_screen) {
        draw_menu_bar(bench, box.cut_top(pixels(32)));
        box.cut_top(pixels(2));
    }
    if (is_teaching) {
        draw_lessons(bench, box);
    } else {
        draw_project(bench, box, whole_height);
    }

    path_dialog_.draw(bench);
    export_dialog_.draw(bench);
    lesson_dialogs_.draw(bench);
    draw_questions(bench);
    draw_about_dialog(bench);
    keys_dialog.draw(bench);
    palette_.draw(bench);
    if (!ImGui::IsAnyItemActive()) {
        session.document.end_gesture();
    }
    session.order_views();
    if (landmarks_are_wanted()) {
        publish_state(bench);
    }
}

void Desk::draw_project(Workbench& bench, Box box, int whole_height) {
    const session::Session& session = bench.session;
    if (!bench.recoveries.empty()) {
        draw_recovery_bar(bench, box.cut_top(pixels(38)));
        box.cut_top(pixels(2));
    }
    const bool is_editing = bench.is_editing();
    if (std::exchange(was_editing_, is_editing) != is_editing) {
        // Each orders its thumbnails in the other's place.
        strip_ = {};
        tracks_.repaint();
    }
    const Box status = box.cut_bottom(pixels(26));
    if (is_editing && !bench.maximised) {
        // Its pages are long here, so it runs down beside the tracks.
        draw_inspector(bench, box.cut_right(std::clamp(box.width / 5, pixels(210), pixels(380))));
        box.cut_right(pixels(4));
    }
    const bool has_lanes = session.review.is_on && !bench.maximised;
    const bool is_low = whole_height < pixels(800);
    const bool has_graphs =
        bench.workspace != "tape" && bench.workspace != "sdi" && !(is_editing && is_low);
    const bool is_cramped = is_editing || is_low;
    const int graph_height = !has_graphs ? 0 : (is_cramped ? 15 : 24);
    const Box lanes = box.cut_bottom(has_lanes ? Lanes::height(session.review, graph_height) : 0);
    const Box timeline =
        box.cut_bottom(is_editing ? static_cast<int>(whole_height * bench.preferences.tracks_share)
                                  : pixels(Strip::height));
    const Box transport = box.cut_bottom(pixels(42));
    box.cut_bottom(pixels(1));
    const Box chain = box.cut_bottom(pixels(42));
    const Box divider = box.cut_bottom(pixels(4));

    draw_chain(bench, chain);
    draw_transport(bench, transport);
    if (is_editing) {
        drag_divider(bench, divider, whole_height);
        tracks_.draw(bench, timeline);
    } else {
        strip_.draw(bench, timeline, pixels(has_lanes ? Tracks::left_margin : Strip::margin));
    }
    if (has_lanes) {
        lanes_.draw(bench, lanes, scale_above(bench, lanes));
    }
    draw_tiles(bench, box);
    draw_status(bench, status);
}

} // namespace bp::desktop
