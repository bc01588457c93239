// A tile that shows any scope plugin.
#include "desktop/panels/tile.hpp"
#include "desktop/widgets/parameters.hpp"

#include "signal/standards.hpp"

#include <backporch/plot.hpp>
#include <fmt/core.h>

namespace bp::desktop {
namespace {

/// A scope that declares this parameter follows the pinned line.
constexpr const char* line_parameter = "line";

host::PluginRef plugin_of(const TileSpace& space) {
    return session::find_plugin(space.bench.session.engine.registry, BP_KIND_SCOPE,
                                space.tile.scope.id);
}

Spec spec_with_pin(const TileSpace& space) {
    const session::Session& session = space.bench.session;
    Spec spec = space.tile.scope;
    const host::PluginRef plugin = plugin_of(space);
    const graph::NodeRef node = session.node_at(space.tile.point);
    const auto format = node ? node->stream().format<PictureFormat>() : std::nullopt;
    if (session.pin && session.pin->point == session.resolve(space.tile.point) && format &&
        session.pin->row < format->height && plugin &&
        plugin->parameter(line_parameter) != nullptr) {
        spec.set(line_parameter, std::to_string(signal::line_number(*format, session.pin->row)));
    }
    return spec;
}

std::string reading_on(const Axis& axis, double fraction) {
    const double span = axis.maximum - axis.minimum;
    const int decimals =
        std::clamp(3 - static_cast<int>(std::ceil(std::log10(std::abs(span) / 2))), 0, 6);
    return fmt::format("{:.{}f} {}", axis.minimum + (fraction * span), decimals, axis.unit.view());
}

void draw_cursor(const TileSpace& space, const Frame& image) {
    const auto area = image.side<draw::PlotArea>();
    const auto axes = image.side<PlotAxes>();
    if (!area || !axes || !ImGui::IsWindowHovered()) {
        return;
    }
    const ImRect plot = rect_of(
        {space.body.left + area->left, space.body.top + area->top, area->width, area->height});
    const ImVec2 at = ImGui::GetIO().MousePos;
    if (!plot.Contains(at)) {
        return;
    }
    const ImVec2 fraction = (at + ImVec2(0.5F, 0.5F) - plot.Min) / plot.GetSize();
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({plot.Min.x, at.y}, {plot.Max.x, at.y + 1}, ink(colour::accent, 150));
    std::string reading = reading_on(axes->y, 1 - fraction.y);
    if (axes->square != 0) {
        list.AddRectFilled({at.x, plot.Min.y}, {at.x + 1, plot.Max.y}, ink(colour::accent, 150));
        reading = reading_on(axes->x, fraction.x) + "  " + reading;
    }
    draw_tag({plot.Max.x, at.y - px(3)}, {1, 1}, reading);
}

} // namespace

void scope_header(const TileSpace& space) {
    const host::PluginRef plugin = plugin_of(space);
    ImGui::SameLine(0, 0);
    if (plugin && begin_drop_down(space.name + ".settings", icon::settings, "Settings")) {
        ImGui::Dummy({px(280), 0});
        parameter_controls(*plugin, space.tile.scope,
                           space.bench.session.frame_at(space.tile.point));
        ImGui::EndPopup();
    }
}

void scope_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const draw::PlotStyle style{{space.body.width, space.body.height}, ui_scale()};
    const session::Showing shown =
        session.look({space.name + ".scope", session.resolve(space.tile.point),
                      session::View::Scope{spec_with_pin(space), style}});
    const graph::NodeRef node = session.node_at(space.tile.point);
    if (session.is_opening() || !node || !node->stream().has_frames()) {
        draw_slate(space.body, "No signal", false);
    } else if (!shown.failure.empty()) {
        draw_slate(space.body, shown.failure, true);
    } else if (shown.frame) {
        space.put(shown.frame, space.body, space.body);
        draw_cursor(space, shown.frame);
        landmark(space.name + ".caption",
                 std::string(shown.frame.side<PlotAxes>().value_or(PlotAxes()).caption.view()));
    }
}

} // namespace bp::desktop
