// The chain as a row of links, with a probe point after each.
#include "desktop/panels/panels.hpp"

#include "base/text.hpp"
#include "desktop/keys.hpp"
#include "desktop/widgets/picker.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::Link;

constexpr const char* dragged_link = "link";

std::string detail_of(const session::Session& session, Link link, float room) {
    if (link == 0) {
        const graph::NodeRef source = session.node_at(0);
        return source && !session.is_opening() ? signal::raster_name(source->stream()) : "";
    }
    if (step_at(session, link)->bypassed) {
        return "bypassed";
    }
    const host::PluginRef plugin = plugin_at(session, link);
    std::vector<std::string> parts;
    for (const auto& [key, value] : step_at(session, link)->spec.values) {
        const host::ParameterInfo* parameter = plugin ? plugin->parameter(key) : nullptr;
        const bool speaks_for_itself = parameter != nullptr && !parameter->choices.empty();
        parts.push_back(speaks_for_itself
                            ? value
                            : key + ' ' + (value.find('@') == std::string::npos ? value : "keyed"));
    }
    return room < px(60) ? "" : shortened(base::join(parts, " · "), room, Face::small);
}

std::string help_of(const session::Session& session, Link link) {
    const project::Medium* sole = find(session.project().bin, session.project().sole);
    if (link == 0) {
        return sole != nullptr ? sole->path : "";
    }
    std::string help = step_at(session, link)->spec.to_string();
    if (const graph::NodeRef node = session.node_at(link);
        node && node != session.node_at(link - 1)) {
        for (const host::Notice& notice : node->notices.all()) {
            help += "\n\n" + notice.text;
        }
    }
    return help;
}

/// The mean time of a frame in the step itself, and in the hidden steps that work for it.
std::string cost_of(const session::Session& session, Link link) {
    const graph::NodeRef node = session.node_at(link);
    const graph::NodeRef input = session.node_at(link - 1);
    std::optional<double> cost =
        node && node != input ? node->milliseconds_a_frame() : std::nullopt;
    if (!cost) {
        return "";
    }
    std::vector<graph::NodeRef> helpers{node};
    for (std::size_t index = 0; index < helpers.size() && link > 0; ++index) {
        for (const graph::NodeRef& next : std::vector(helpers[index]->inputs)) {
            if (next->plugin->is_auxiliary() && next != input &&
                std::ranges::count(helpers, next) == 0) {
                helpers.push_back(next);
                *cost += next->milliseconds_a_frame().value_or(0) *
                         (next->stream().rate / node->stream().rate).to_double();
            }
        }
    }
    return fmt::format("{:.{}f} ms", *cost, *cost < 99.9 ? 1 : 0);
}

void offer_step_actions(session::Session& session, Link link) {
    if (ImGui::BeginDragDropSource(ImGuiDragDropFlags_SourceNoPreviewTooltip)) {
        ImGui::SetDragDropPayload(dragged_link, &link, sizeof link);
        ImGui::EndDragDropSource();
    }
    if (ImGui::BeginDragDropTarget()) {
        if (const ImGuiPayload* payload = ImGui::AcceptDragDropPayload(dragged_link)) {
            move_step(session, *static_cast<const Link*>(payload->Data), link);
        }
        ImGui::EndDragDropTarget();
    }
    if (ImGui::BeginPopupContextItem("actions")) {
        if (choice("Bypass")) {
            toggle_bypass(session, link);
        }
        if (choice("Remove")) {
            remove_step(session, link);
        }
        ImGui::EndPopup();
    }
}

/// It could not be made, or its frame at the playhead could not.
bool has_failed(const Workbench& bench, Link link) {
    const session::Session& session = bench.session;
    if (session.chain().failure && std::ssize(session.chain().points) == link) {
        return session.project().sole != Id::none || session.project().length() > 0;
    }
    const project::Step* step = step_at(session, link);
    return step != nullptr && !step->bypassed &&
           std::ranges::any_of(bench.slates, [&](const std::string& words) {
               return words.starts_with(step->spec.id + ", frame ");
           });
}

/// What each link may take, so that the whole chain is in sight if it can be.
struct LinkRoom {
    float name = 0;
    float detail = 0;
    /// Fixed, so that changing digits do not shake the row.
    float clock = 0;
};

/// A step's ID says more than its title cut short.
std::string name_within(const Workbench& bench, Link link, float room) {
    const std::string title = bench.link_name(link);
    if (link == 0) {
        return shortened(title, std::max(room, px(110)));
    }
    return shortened(size_of(title).x > room ? step_at(bench.session, link)->spec.id : title, room);
}

LinkRoom room_for_links(const Workbench& bench, float width) {
    const int steps = bench.session.step_count();
    const project::Delivery* delivery = bench.session.previewed();
    const float heading =
        delivery != nullptr ? std::min(size_of(delivery->name).x, px(180)) + px(16) : 0;
    LinkRoom room{.name = px(260), .clock = px(54)};
    const auto spare = [&] {
        float left = width - heading - px(210) - (static_cast<float>(steps) * room.clock);
        for (Link link = 0; link <= steps; ++link) {
            left -= size_of(name_within(bench, link, room.name)).x + px(78);
        }
        return left;
    };
    room.clock = spare() < 0 ? 0 : room.clock;
    while (spare() < 0 && room.name > px(60)) {
        room.name -= px(10);
    }
    room.detail = std::min((spare() / static_cast<float>(std::max(steps, 1))) - px(8), px(280));
    return room;
}

/// Over the ends of a chain that is longer than its bar.
void draw_scroll_arrows(const Box& box) {
    const ImRect bar = rect_of(box);
    for (const bool is_right : {false, true}) {
        if (ImGui::GetScrollX() == (is_right ? ImGui::GetScrollMaxX() : 0)) {
            continue;
        }
        const float left = is_right ? bar.Max.x - px(34) : bar.Min.x;
        const ImRect arrow({left, bar.Min.y}, {left + px(34), bar.Max.y});
        ImGui::GetWindowDrawList()->AddRectFilled(arrow.Min, arrow.Max, ink(colour::panel));
        draw_text(arrow.GetCenter(), {0.5F, 0.5F}, is_right ? icon::right : icon::left,
                  colour::accent);
        if (ImGui::IsWindowHovered() && arrow.Contains(ImGui::GetIO().MousePos)) {
            ImGui::SetTooltip("The wheel scrolls the chain");
        }
    }
}

void draw_link(Workbench& bench, Link link, const LinkRoom& room) {
    session::Session& session = bench.session;
    const bool bypassed = link > 0 && step_at(session, link)->bypassed;
    const bool failed = has_failed(bench, link);
    const std::string name = name_within(bench, link, room.name);
    const std::string detail = failed ? "failed" : detail_of(session, link, room.detail);
    const float lead = px(30);
    const float gap = detail.empty() ? 0 : px(8);
    const float clock = link > 0 && !bypassed && !failed ? room.clock : 0;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImRect area(corner, corner + ImVec2(lead + size_of(name).x + gap +
                                                  size_of(detail, Face::small).x + clock + px(10),
                                              ImGui::GetFrameHeight() + px(4)));
    if (ImGui::InvisibleButton("switch", {lead, area.GetHeight()})) {
        toggle_bypass(session, link);
        session.selection = {.link = link};
    }
    landmark(fmt::format("link{}.bypass", link));
    tip(link > 0 ? with_key(bench, "Bypass", "bypass-step") : "");
    ImGui::SameLine(0, 0);
    if (ImGui::InvisibleButton("link", {area.GetWidth() - lead, area.GetHeight()})) {
        session.selection = {.link = link};
    }
    landmark(fmt::format("link{}", link));
    landmark(fmt::format("link{}.failed", link), failed ? "yes" : "no");
    tip(help_of(session, link));

    ImDrawList& list = *ImGui::GetWindowDrawList();
    const std::uint32_t idle = ImGui::IsItemHovered() ? colour::hovered : colour::control;
    list.AddRectFilled(
        area.Min, area.Max,
        ink(session.selection.kind == Selection::Kind::link && selected_link(session) == link
                ? colour::selected
                : idle),
        px(4));
    const float middle = area.GetCenter().y;
    const std::uint32_t lamp = link == 0 || bypassed ? colour::faint : colour::good;
    const char* sign = link == 0 ? icon::film : icon::bypass;
    draw_text({area.Min.x + (lead / 2), middle}, {0.5F, 0.5F}, failed ? icon::warning : sign,
              failed ? colour::fault : lamp);
    draw_text({area.Min.x + lead, middle}, {0, 0.5F}, name,
              bypassed ? colour::faint : colour::text);
    if (clock > 0) {
        draw_text({area.Max.x - px(10), middle}, {1, 0.5F}, cost_of(session, link), colour::accent,
                  Face::small);
        landmark(fmt::format("link{}.time", link), cost_of(session, link));
    }
    draw_text({area.Max.x - px(10) - clock, middle}, {1, 0.5F}, detail,
              failed ? colour::fault : colour::dim, Face::small);
    if (link > 0) {
        offer_step_actions(session, link);
    }
}

/// A click moves there all tiles that look at the same point as the first tile.
void draw_probe_point(Workbench& bench, int point) {
    const session::Session& session = bench.session;
    const std::vector<session::Tile*> tiles = bench.layout.tiles();
    ImGui::SameLine(0, 0);
    if (ImGui::InvisibleButton("point", {px(38), ImGui::GetFrameHeight() + px(4)})) {
        const auto first = std::ranges::find_if(tiles, [](const session::Tile* tile) {
            return tile->shows_signal() && tile->point != session::Tile::monitor;
        });
        const int from =
            session.resolve(first != tiles.end() ? (*first)->point : session::Tile::output);
        const int to = point == session.step_count() ? session::Tile::output : point;
        for (session::Tile* tile : tiles) {
            tile->point =
                tile->point != session::Tile::monitor && session.resolve(tile->point) == from
                    ? to
                    : tile->point;
        }
    }
    landmark(fmt::format("point{}", point));
    const graph::NodeRef node = session.node_at(point);
    tip(fmt::format("{}: {}\nClick to look at it.", bench.point_name(point),
                    node ? signal::raster_name(node->stream()) : "no signal"));
    const bool is_watched = std::ranges::any_of(tiles, [&](const session::Tile* tile) {
        return tile->shows_signal() && tile->kind != session::Tile::Kind::meters &&
               session.resolve(tile->point) == point;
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
    std::string help = "The next step needs this conversion.";
    for (const host::Notice& notice : node->inputs.front()->notices.all()) {
        help += "\n\n" + notice.text;
    }
    tip(help);
    landmark(fmt::format("link{}.adapter", link), node->inputs.front()->adaptation);
    ImGui::SameLine();
}

/// Before the first link that belongs to the delivery on show.
void draw_delivery_name(const session::Session& session, Link link) {
    if (session.previewed() != nullptr && link == std::ssize(session.project().steps) + 1) {
        ImGui::SetCursorPos(ImGui::GetCursorPos() + ImVec2(px(6), px(6)));
        text(shortened(session.previewed()->name, px(180)) + ':', colour::good);
        ImGui::SetCursorScreenPos(
            {ImGui::GetItemRectMax().x + px(6), ImGui::GetItemRectMin().y - px(6)});
    }
}

} // namespace

std::optional<Spec> choose_a_step(const host::Registry& registry) {
    const std::vector<host::PluginRef> steps = listed_plugins(registry, BP_KIND_STEP);
    std::vector<Offer> offers;
    std::ranges::transform(steps, std::back_inserter(offers),
                           [](const host::PluginRef& step) { return offer_of(*step); });
    const auto picked =
        pick_from(offers, {.hint = "Search the steps", .columns = 3, .column_width = px(210)});
    return picked ? std::optional(Spec{steps[*picked]->id, {}}) : std::nullopt;
}

void draw_chain(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("chain", box, bar_padding(box, 10) - ImVec2(0, px(2)));
    if (ImGui::IsWindowHovered()) {
        ImGui::SetScrollX(ImGui::GetScrollX() - (ImGui::GetIO().MouseWheel * px(80)));
    }
    const LinkRoom room = room_for_links(bench, static_cast<float>(box.width));
    for (Link link = 0; link <= bench.session.step_count(); ++link) {
        ImGui::PushID(link);
        draw_delivery_name(bench.session, link);
        draw_adapters(bench.session, link);
        draw_link(bench, link, room);
        draw_probe_point(bench, link);
        ImGui::PopID();
    }
    ImGui::SetCursorPosY(ImGui::GetCursorPosY() + px(2));
    if (begin_drop_down("add-step", std::string(icon::add) + "  Add a step",
                        "Adds a step at the end of the chain")) {
        if (const auto spec = choose_a_step(bench.session.engine.registry)) {
            add_step(bench.session, bench.session.step_count(), *spec);
        }
        ImGui::EndPopup();
    }
    draw_scroll_arrows(box);
}

} // namespace bp::desktop
