// The chain as a row of links, with a probe point after each.
#include "desktop/panels/panels.hpp"

#include "signal/names.hpp"
#include "signal/text.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::Link;

constexpr const char* dragged_link = "link";

std::string detail_of(const session::Session& session, Link link) {
    if (link == 0) {
        const graph::NodeRef source = session.node_at(0);
        return source && !session.is_opening() ? signal::raster_name(source->stream()) : "";
    }
    if (session.document.recipe().steps[link - 1].bypassed) {
        return "bypassed";
    }
    const host::PluginRef plugin = session.plugin_of(link);
    std::vector<std::string> parts;
    for (const auto& [key, value] : session.spec_of(link).values) {
        const host::ParameterInfo* parameter = plugin ? plugin->parameter(key) : nullptr;
        const bool speaks_for_itself = parameter != nullptr && !parameter->choices.empty();
        parts.push_back(speaks_for_itself
                            ? value
                            : key + ' ' + (value.find('@') == std::string::npos ? value : "keyed"));
    }
    return shortened(signal::join(parts, " · "), px(280), Face::small);
}

std::string help_of(const session::Session& session, Link link) {
    std::string help =
        link == 0 ? session.document.recipe().input.path : session.spec_of(link).to_string();
    const graph::NodeRef node = session.node_at(link);
    if (const auto cost = node ? node->milliseconds_a_frame() : std::nullopt) {
        help += fmt::format("{}{:.1f} ms a frame", help.empty() ? "" : "\n", *cost);
    }
    return help;
}

void offer_step_actions(session::Document& document, Link link) {
    if (ImGui::BeginDragDropSource(ImGuiDragDropFlags_SourceNoPreviewTooltip)) {
        ImGui::SetDragDropPayload(dragged_link, &link, sizeof link);
        ImGui::EndDragDropSource();
    }
    if (ImGui::BeginDragDropTarget()) {
        if (const ImGuiPayload* payload = ImGui::AcceptDragDropPayload(dragged_link)) {
            document.move_step(*static_cast<const Link*>(payload->Data), link);
        }
        ImGui::EndDragDropTarget();
    }
    if (ImGui::BeginPopupContextItem("actions")) {
        if (choice("Bypass")) {
            document.toggle_bypass(link);
        }
        if (choice("Remove")) {
            document.remove_step(link);
        }
        ImGui::EndPopup();
    }
}

void draw_link(Workbench& bench, Link link) {
    session::Session& session = bench.session;
    const bool bypassed = link > 0 && session.document.recipe().steps[link - 1].bypassed;
    const bool failed = session.chain().failure && std::ssize(session.chain().points) == link;
    const std::string name = shortened(bench.link_name(link), px(260));
    const std::string detail = failed ? "failed" : detail_of(session, link);
    const float lead = px(30);
    const float gap = detail.empty() ? 0 : px(8);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImRect area(corner, corner + ImVec2(lead + size_of(name).x + gap +
                                                  size_of(detail, Face::small).x + px(10),
                                              ImGui::GetFrameHeight() + px(4)));
    if (ImGui::InvisibleButton("switch", {lead, area.GetHeight()})) {
        session.document.toggle_bypass(link);
        session.document.select(link);
    }
    landmark(fmt::format("link{}.bypass", link));
    tip(link > 0 ? "Bypass (B)" : "");
    ImGui::SameLine(0, 0);
    if (ImGui::InvisibleButton("link", {area.GetWidth() - lead, area.GetHeight()})) {
        session.document.select(link);
    }
    landmark(fmt::format("link{}", link));
    tip(help_of(session, link));

    ImDrawList& list = *ImGui::GetWindowDrawList();
    const std::uint32_t idle = ImGui::IsItemHovered() ? colour::hovered : colour::control;
    list.AddRectFilled(area.Min, area.Max,
                       ink(session.document.selected() == link ? colour::selected : idle), px(4));
    const float middle = area.GetCenter().y;
    const std::uint32_t lamp = link == 0 || bypassed ? colour::faint : colour::good;
    const char* sign = link == 0 ? icon::film : icon::bypass;
    draw_text({area.Min.x + (lead / 2), middle}, {0.5F, 0.5F}, failed ? icon::warning : sign,
              failed ? colour::fault : lamp);
    draw_text({area.Min.x + lead, middle}, {0, 0.5F}, name,
              bypassed ? colour::faint : colour::text);
    draw_text({area.Max.x - px(10), middle}, {1, 0.5F}, detail,
              failed ? colour::fault : colour::dim, Face::small);
    if (link > 0) {
        offer_step_actions(session.document, link);
    }
}

/// A click moves there all tiles that look at the same point as the first tile.
void draw_probe_point(Workbench& bench, int point) {
    const session::Session& session = bench.session;
    const std::vector<session::Tile*> tiles = bench.layout.tiles();
    ImGui::SameLine(0, 0);
    if (ImGui::InvisibleButton("point", {px(38), ImGui::GetFrameHeight() + px(4)})) {
        const int from = session.resolve(tiles.front()->point);
        const int to = point == session.document.step_count() ? session::Tile::output : point;
        for (session::Tile* tile : tiles) {
            tile->point = session.resolve(tile->point) == from ? to : tile->point;
        }
    }
    landmark(fmt::format("point{}", point));
    const graph::NodeRef node = session.node_at(point);
    tip(fmt::format("{}: {}\nClick to look at it.", bench.point_name(point),
                    node ? signal::raster_name(node->stream()) : "no signal"));
    const bool is_watched = std::ranges::any_of(tiles, [&](const session::Tile* tile) {
        return tile->kind != session::Tile::Kind::inspector &&
               tile->kind != session::Tile::Kind::meters && session.resolve(tile->point) == point;
    });
    const ImRect area(ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    const ImVec2 centre = ImFloor(area.GetCenter());
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({area.Min.x, centre.y - 1}, {area.Max.x, centre.y + 1}, ink(colour::line));
    list.AddCircleFilled(centre, px(ImGui::IsItemHovered() ? 7 : 6),
                         ink(is_watched ? colour::accent : colour::dim));
    if (!is_watched) {
        list.AddCircleFilled(centre, px(4), ink(colour::panel));
    }
    ImGui::SameLine(0, 0);
}

/// Steps that the host put before a link, to give it the format that it needs.
void draw_adapters(const session::Session& session, Link link) {
    const graph::NodeRef node = session.node_at(link);
    if (link == 0 || !node || node == session.node_at(link - 1) || node->inputs.empty() ||
        node->inputs.front()->adaptation.empty()) {
        return;
    }
    ImGui::AlignTextToFramePadding();
    text("auto: " + node->inputs.front()->adaptation, colour::caution);
    ImGui::SameLine();
}

} // namespace

void add_step_choices(Workbench& bench, Link link) {
    for (const host::PluginRef& step : bench.session.engine.registry.of_kind(BP_KIND_STEP)) {
        if (choice(step->title)) {
            bench.session.document.add_step(link, {step->id, {}});
        }
        tip(step->summary);
    }
}

void draw_chain(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("chain", box, bar_padding(box, 10) - ImVec2(0, px(2)));
    if (ImGui::IsWindowHovered()) {
        ImGui::SetScrollX(ImGui::GetScrollX() - (ImGui::GetIO().MouseWheel * px(80)));
    }
    for (Link link = 0; link <= bench.session.document.step_count(); ++link) {
        ImGui::PushID(link);
        draw_adapters(bench.session, link);
        draw_link(bench, link);
        draw_probe_point(bench, link);
        ImGui::PopID();
    }
    ImGui::SetCursorPosY(ImGui::GetCursorPosY() + px(2));
    if (begin_drop_down("add-step", std::string(icon::add) + "  Add a step")) {
        add_step_choices(bench, bench.session.document.step_count());
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
