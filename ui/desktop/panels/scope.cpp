// A tile that shows any scope plugin.
#include "desktop/panels/tile.hpp"
#include "desktop/widgets/parameters.hpp"

#include "base/text.hpp"
#include "desktop/panels/header_row.hpp"
#include "graph/transport.hpp"
#include "session/links.hpp"

#include <backporch/plot.hpp>
#include <backporch/table.hpp>
#include <fmt/core.h>

namespace bp::desktop {
namespace {

/// A scope that declares these parameters follows the pin.
constexpr const char* line_parameter = "line";
constexpr const char* sample_parameter = "sample";

host::PluginRef plugin_of(const TileSpace& space) {
    return session::find_plugin(space.bench.session.engine.registry, BP_KIND_SCOPE,
                                space.tile.scope.id);
}

Spec spec_with_pin(const TileSpace& space) {
    const session::Session& session = space.bench.session;
    Spec spec = space.tile.scope;
    const host::PluginRef plugin = plugin_of(space);
    if (const auto& cell = space.tile.chosen_cell;
        cell && plugin && plugin->parameter(cell->first) != nullptr) {
        spec.set(cell->first, cell->second);
    }
    const graph::NodeRef node = session.pictures_at(space.tile.point);
    const std::optional<session::Pin> pin = session.pin_at(space.tile.point);
    const std::optional<session::LinePlace> place =
        pin && node
            ? pin->place_in(session.node_at(space.tile.point)->stream(), node->stream().picture())
            : std::nullopt;
    if (place && plugin && plugin->parameter(line_parameter) != nullptr) {
        spec.set(line_parameter, std::to_string(place->line));
        if (plugin->parameter(sample_parameter) != nullptr) {
            spec.set(sample_parameter, std::to_string(place->sample));
        }
    }
    return spec;
}

/// Of a place, or with `from` of the way between two. They are fractions of the axis.
std::string reading_on(const Axis& axis, double fraction, std::optional<double> from) {
    const double span = axis.maximum - axis.minimum;
    const int decimals =
        std::clamp(3 - static_cast<int>(std::ceil(std::log10(std::abs(span) / 2))), 0, 6);
    const double value = from ? (fraction - *from) * span : axis.minimum + (fraction * span);
    return fmt::format("{}{} {}", from ? "Δ " : "", base::figure_text(value, decimals),
                       axis.unit.view());
}

void draw_cross(const ImRect& plot, ImVec2 at, bool has_upright, std::uint32_t rgb) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({plot.Min.x, at.y}, {plot.Max.x, at.y + 1}, ink(rgb, 150));
    if (has_upright) {
        list.AddRectFilled({at.x, plot.Min.y}, {at.x + 1, plot.Max.y}, ink(rgb, 150));
    }
}

/// On a plot of a whole raster, lines run down from -1 and the blanking lies left of sample 0.
std::optional<session::LinePlace> place_on(const PlotAxes& axes, std::array<float, 2> fraction) {
    if (axes.x.unit.view() != sample_parameter || axes.y.unit.view() != line_parameter) {
        return std::nullopt;
    }
    const auto nearest = [](const Axis& axis, double part) {
        const double place = std::lerp(axis.minimum, axis.maximum, part);
        return static_cast<int>(
            std::lround(std::clamp(place, axis.minimum + 0.5, axis.maximum - 0.5)));
    };
    const int sample = nearest(axes.x, fraction[0]);
    const auto samples = static_cast<int>(std::lround(axes.x.maximum - axes.x.minimum));
    return session::LinePlace{-nearest(axes.y, fraction[1]),
                              sample < 0 ? sample + samples : sample};
}

/// A click pins the sample.
void draw_raster_cursor(const TileSpace& space, const ImRect& plot, session::LinePlace place) {
    session::Session& session = space.bench.session;
    if (const graph::NodeRef node = session.node_at(space.tile.point);
        node && (ImGui::IsMouseDown(ImGuiMouseButton_Left) ||
                 ImGui::IsMouseClicked(ImGuiMouseButton_Left))) {
        session.pin =
            session::Pin::on_raster(session.resolve(space.tile.point), node->stream(), place);
    }
    const ImVec2 at = ImGui::GetIO().MousePos;
    const std::string words = fmt::format("line {}   sample {}", place.line, place.sample);
    draw_cross(plot, at, true, colour::accent);
    draw_tag({plot.Max.x, at.y - px(3)}, {1, 1}, words);
    landmark(space.name + ".cursor", words);
}

/// One cursor follows the pointer. A click leaves another to measure from, and the next takes it
/// away.
void draw_cursors(const TileSpace& space, const Frame& image) {
    const auto area = image.side<draw::PlotArea>();
    const auto axes = image.side<PlotAxes>();
    if (!area || !axes) {
        return;
    }
    const ImRect plot = rect_of(
        {space.body.left + area->left, space.body.top + area->top, area->width, area->height});
    landmark(space.name + ".plot", plot);
    const bool reads_x = !axes->x.unit.view().empty();
    auto& anchor = space.tile.anchor;
    if (anchor) {
        draw_cross(plot,
                   ImFloor(plot.GetBL() + (ImVec2((*anchor)[0], -(*anchor)[1]) * plot.GetSize())),
                   reads_x, colour::caution);
    }
    const ImVec2 at = ImGui::GetIO().MousePos;
    if (!ImGui::IsWindowHovered() || !plot.Contains(at)) {
        return;
    }
    const ImVec2 from_corner = (at + ImVec2(0.5F, 0.5F) - plot.GetBL()) / plot.GetSize();
    const std::array fraction{from_corner.x, -from_corner.y};
    if (const std::optional<session::LinePlace> place = place_on(*axes, fraction)) {
        draw_raster_cursor(space, plot, *place);
        return;
    }
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
        anchor = anchor ? std::nullopt : std::optional(fraction);
    }
    const auto reading = [&](const Axis& axis, int index) {
        return reading_on(axis, fraction.at(index),
                          anchor ? std::optional<double>(anchor->at(index)) : std::nullopt);
    };
    const std::string words = (reads_x ? reading(axes->x, 0) + "   " : "") + reading(axes->y, 1);
    draw_cross(plot, at, reads_x, colour::accent);
    draw_tag({plot.Max.x, at.y - px(3)}, {1, 1}, words);
    landmark(space.name + ".cursor", words);
}

/// A cell that stands for a part of the picture is chosen by the pin, which the viewers show too.
void choose_cell(const TileSpace& space, const Tables& tables, std::size_t index) {
    session::Session& session = space.bench.session;
    const MapCell& cell = tables.map_cells[index];
    if (cell.column >= 0) {
        session.pin = {session.resolve(space.tile.point), cell.column, cell.row};
    } else if (!tables.map.parameter.view().empty()) {
        session.pin.reset();
        space.tile.chosen_cell = {std::string(tables.map.parameter.view()), std::to_string(index)};
    }
}

/// A click chooses a cell of the map, and the wheel scrolls the tables.
void browse_tables(const TileSpace& space, const Frame& image, const draw::TableArea& area) {
    const ImRect map = rect_of({space.body.left + area.map.left, space.body.top + area.map.top,
                                area.map.width, area.map.height});
    landmark(space.name + ".map", map);
    const Tables tables = Tables::of(image);
    landmark(space.name + ".title",
             tables.cells.empty() ? "" : std::string(tables.cells[0].text.view()));
    const ImGuiIO& io = ImGui::GetIO();
    const int turned = ImGui::IsWindowHovered() ? static_cast<int>(io.MouseWheel * px(48)) : 0;
    space.tile.scroll = std::clamp(space.tile.scroll - turned, 0, area.most_scroll);
    if (!ImGui::IsWindowHovered() || !map.Contains(io.MousePos)) {
        return;
    }
    const auto columns = static_cast<std::size_t>(tables.map.columns);
    const std::size_t rows = (tables.map_cells.size() + columns - 1) / columns;
    const ImVec2 size =
        map.GetSize() / ImVec2(static_cast<float>(columns), static_cast<float>(rows));
    const ImVec2 cell = ImFloor((io.MousePos + ImVec2(0.5F, 0.5F) - map.Min) / size);
    const std::size_t index =
        (static_cast<std::size_t>(cell.y) * columns) + static_cast<std::size_t>(cell.x);
    if (index >= tables.map_cells.size()) {
        return;
    }
    const ImVec2 corner = ImFloor(map.Min + (cell * size));
    ImGui::GetWindowDrawList()->AddRect(corner - ImVec2(1, 1), corner + size, ink(colour::text));
    if (ImGui::IsMouseDown(ImGuiMouseButton_Left) || ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
        choose_cell(space, tables, index);
    }
}

/// It compares with a probe point unless it has been given a clip.
bool needs_a_point(const TileSpace& space) {
    const host::PluginRef plugin = plugin_of(space);
    const host::ParameterInfo* clip = plugin ? plugin->clip_parameter() : nullptr;
    return clip != nullptr && clip->required && !space.tile.scope.get(clip->id);
}

bool has_room_for(const TileSpace& space, float width) {
    return ImGui::GetItemRectMax().x + width + tool_width("") + px(6) < rect_of(space.body).Max.x;
}

void store_button(const TileSpace& space, std::string_view label) {
    session::Session& session = space.bench.session;
    auto& stored = space.tile.stored;
    const graph::NodeRef node = session.node_at(space.tile.point);
    if (tool_button(space.name + ".store", label, "Keep what it shows as a reference, or let it go",
                    stored.has_value())) {
        stored = stored || !node
                     ? std::nullopt
                     : std::optional(draw::StoredTrace{node, session.frame_at(space.tile.point)});
    }
}

void publish_legend(const TileSpace& space, const Frame& image) {
    std::string words;
    for (const LegendEntry& entry : Legend::of(image).entries) {
        words += std::string(entry.text.view()) + "; ";
    }
    landmark(space.name + ".legend", words);
}

bool can_store(const TileSpace& space, const host::Plugin& plugin) {
    return !plugin.is_overlay() && plugin.clip_parameter() == nullptr && !space.tile.has_map;
}

void scope_settings(const TileSpace& space, const host::Plugin& plugin) {
    if (!begin_drop_down(space.name + ".settings", icon::settings, "This scope's settings")) {
        return;
    }
    ImGui::Dummy({px(280), 0});
    const std::optional<std::string> line = space.tile.scope.get(line_parameter);
    if (parameter_controls(plugin, space.tile.scope,
                           space.bench.session.frame_at(space.tile.point))) {
        space.tile.chosen_cell.reset();
    }
    // The pin would overrule a line that has just been typed.
    if (space.tile.scope.get(line_parameter) != line) {
        space.bench.session.pin.reset();
    }
    if (can_store(space, plugin)) {
        store_button(space, "Store as a reference");
    }
    ImGui::EndPopup();
}

const char* why_no_signal(const session::Session& session, const graph::NodeRef& node) {
    if (session.is_opening()) {
        return "No signal yet";
    }
    if (node) {
        return "No signal of this scope's kind is here. Choose another probe point or scope above.";
    }
    return session.cut()->length() == 0 && session.project().sole == Id::none
               ? "No signal. Open a clip or generate a pattern from the File menu."
               : "No signal reaches this point. The inspector says why.";
}

/// A refusal that asks for a step gets a button that adds it.
void draw_failure(const TileSpace& space, const std::string& failure) {
    session::Session& session = space.bench.session;
    const std::string step = step_asked_for(failure);
    const bool is_at_end = session.resolve(space.tile.point) == session.step_count();
    draw_failure_slate(space.body, failure);
    if (step.empty() || !is_at_end || space.body.height < pixels(130)) {
        return;
    }
    const std::string label = std::string(icon::add) + "  Add " + step;
    const ImRect body = rect_of(space.body);
    ImGui::SetCursorScreenPos(
        ImFloor({body.GetCenter().x - (tool_width(label) / 2), body.GetCenter().y + px(36)}));
    if (tool_button(space.name + ".add-step", label, "Adds it at the end of the chain", true)) {
        session.attempt_to([&] { add_step(session, session.step_count(), Spec::parse(step)); });
    }
}

} // namespace

void scope_header(const TileSpace& space) {
    const host::PluginRef plugin = plugin_of(space);
    if (!plugin) {
        return;
    }
    std::vector<HeaderControl> controls{{icon::settings, [&] { scope_settings(space, *plugin); }}};
    const std::string against =
        "against " + space.bench.point_name(space.tile.against) + "  " + icon::down;
    if (needs_a_point(space)) {
        controls.push_back(
            {against, [&] { space.choose_point("against", against, space.tile.against); }});
    } else if (can_store(space, *plugin) && has_room_for(space, 2 * tool_width(icon::store))) {
        controls.push_back({icon::store, [&] { store_button(space, icon::store); }});
    }
    draw_header_row(space, controls);
}

void scope_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const draw::PlotStyle style{
        {space.body.width, space.body.height}, ui_scale(), space.tile.scroll};
    const session::Showing shown = session.look(
        {.name = space.name + ".scope",
         .point = session.resolve(space.tile.point),
         .what = draw::ScopeView{spec_with_pin(space), style, space.tile.stored},
         .against = needs_a_point(space) ? std::optional(session.resolve(space.tile.against))
                                         : std::nullopt});
    const graph::NodeRef node = session.node_at(space.tile.point);
    const host::PluginRef plugin = plugin_of(space);
    const bool is_of_sound = plugin && plugin->is_of_sound();
    const bool has_signal =
        node && (graph::looks_at_transport(space.tile.scope.id) ||
                 (is_of_sound ? node->stream().sound.has_value() : node->stream().has_frames()));
    if (session.is_opening() || !has_signal) {
        draw_slate(space.body, why_no_signal(session, node), false);
    } else if (!shown.failure.empty()) {
        draw_failure(space, shown.failure);
    } else if (shown.frame) {
        space.put(shown.frame, space.body, space.body);
        draw_cursors(space, shown.frame);
        publish_legend(space, shown.frame);
        const auto tables = shown.frame.side<draw::TableArea>();
        space.tile.has_map = tables && tables->map.width > 0;
        if (tables) {
            browse_tables(space, shown.frame, *tables);
        }
        landmark(space.name + ".caption",
                 std::string(shown.frame.side<PlotAxes>().value_or(PlotAxes()).caption.view()));
    }
}

} // namespace bp::desktop
