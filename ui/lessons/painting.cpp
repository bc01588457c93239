#include "lessons/painting.hpp"

#include "base/text.hpp"
#include "draw/views.hpp"
#include "graph/stimulus.hpp"
#include "graph/transport.hpp"
#include "session/pin.hpp"
#include "signal/curve.hpp"
#include "signal/standards.hpp"

#include <algorithm>
#include <cmath>

namespace bp::lessons {
namespace {

using graph::NodeRef;

/// To be read from the back of a room.
constexpr double type_scale = 1.3;
constexpr double beam_width = 1.5;

std::string setting_of(const Spec& viewer, const std::string& key) {
    return viewer.get(key).value_or(parameter_among(viewer_parameters(), viewer_id, key).fallback);
}

draw::PictureView part_of(const TileView& view, Rational aspect) {
    const auto number = [&](const char* key) {
        return Curve::parse(setting_of(view.shows, key)).at(0);
    };
    const auto [fitting, filling] =
        std::minmax({1.0 * view.size.height, view.size.width / aspect.to_double()});
    const double height = std::max(fitting * number("zoom"), view.fills_tile ? filling : 0);
    const double width = height * aspect.to_double();
    const auto shown = [](double whole, int room) {
        return std::clamp(static_cast<int>(std::lround(whole)), 1, room);
    };
    draw::PictureView part{.size = {shown(width, view.size.width), shown(height, view.size.height)},
                           .ui_scale = view.scale * type_scale};
    part.width = std::min(view.size.width / width, 1.0);
    part.height = std::min(view.size.height / height, 1.0);
    part.left = std::clamp(number("x") - (part.width / 2), 0.0, 1 - part.width);
    part.top = std::clamp(number("y") - (part.height / 2), 0.0, 1 - part.height);
    const std::vector<std::string> names =
        parameter_among(viewer_parameters(), viewer_id, "fields").choices;
    part.fields = static_cast<draw::PictureView::Fields>(
        std::ranges::find(names, setting_of(view.shows, "fields")) - names.begin());
    return part;
}

Painter viewer_painter(const graph::Builder& builder, const TileView& view, const NodeRef& point) {
    const NodeRef pictures = as_pictures(builder, point);
    if (!pictures) {
        throw Failure::refused("there is no picture here: the signal is " +
                               point->stream().kind_name());
    }
    const PictureFormat format = pictures->stream().picture();
    const draw::PictureView part = part_of(view, format.aspect);
    const std::string overlay = setting_of(view.shows, "overlay");
    Painter painter{
        draw::view_of(builder, pictures, part, overlay.empty() ? Spec() : Spec::parse(overlay)),
        pictures, part, std::nullopt};
    const std::optional<int> row =
        view.line ? signal::row_of_line(format, *view.line) : std::nullopt;
    if (view.spot || row) {
        const double y = view.spot ? view.spot->y : (row.value_or(0) + 0.5) / format.height;
        if (y >= part.top && y <= part.top + part.height) {
            painter.marked_height = (y - part.top) / part.height;
        }
    }
    return painter;
}

void aim(const graph::Builder& builder, const host::Plugin& scope, const NodeRef& point, Spot spot,
         Spec& spec) {
    const NodeRef pictures = as_pictures(builder, point);
    if (!pictures || scope.parameter("line") == nullptr) {
        return;
    }
    const PictureFormat format = pictures->stream().picture();
    const auto nearest = [](double fraction, int count) {
        return std::clamp(static_cast<int>(fraction * count), 0, count - 1);
    };
    const session::Pin pin{0, nearest(spot.x, format.width), nearest(spot.y, format.height)};
    if (const auto place = pin.place_in(point->stream(), format)) {
        spec.set("line", std::to_string(place->line));
        if (scope.parameter("sample") != nullptr) {
            spec.set("sample", std::to_string(place->sample));
        }
    }
}

Painter scope_painter(const graph::Builder& builder, const TileView& view, graph::Chain chain) {
    const host::PluginRef plugin = builder.engine().registry.get(BP_KIND_SCOPE, view.shows.id);
    const NodeRef point = chain.output();
    draw::ScopeView scope{view.shows,
                          {view.size, view.scale * type_scale, view.scroll, beam_width, true}};
    if (view.spot) {
        aim(builder, *plugin, point, *view.spot, scope.spec);
    }
    if (graph::looks_at_transport(plugin->id)) {
        chain.points.back() = as_transport(builder, point);
    }
    NodeRef against;
    if (view.against) {
        const graph::Chain other = build(builder, *view.against);
        against = other.output();
        if (plugin->clip_parameter() == nullptr) {
            scope.stored = {subject_for(builder, *plugin, scope.spec, other.points), 0};
            against = nullptr;
        }
    }
    const NodeRef subject = subject_for(builder, *plugin, scope.spec, chain.points);
    return {draw::view_of(builder, subject, scope, against), point, std::nullopt, std::nullopt};
}

} // namespace

TileView view_of(const Scene& scene, const Tile& tile, draw::Size size, double scale) {
    const Scene seen = scene.seen_by(tile);
    TileView view{.name = tile.name,
                  .recipe = seen.recipe(tile.at),
                  .shows = seen.tile(tile.name).shows,
                  .size = {std::max(size.width, 1), std::max(size.height, 1)},
                  .scale = scale};
    if (!tile.against.empty()) {
        view.against = seen.recipe(tile.against);
    }
    if (scene.leader_of(tile) != nullptr) {
        view.spot = scene.picked_spot;
    }
    for (const Tile& scope : scene.tiles) {
        const Tile* leader = scene.leader_of(scope);
        if (leader != nullptr && leader->name == tile.name && !view.line) {
            view.spot = scene.picked_spot;
            view.line = base::parse_integer(scope.shows.get("line").value_or(""));
        }
    }
    return view;
}

void Painter::require_frame(std::int64_t frame) const {
    if (frame >= subject->stream().frames) {
        throw Failure::refused("there is no frame " + std::to_string(frame));
    }
}

Painter painter_of(const graph::Builder& builder, const TileView& view) {
    const graph::Chain chain = build(builder, view.recipe);
    return view.shows.id == viewer_id ? viewer_painter(builder, view, chain.output())
                                      : scope_painter(builder, view, chain);
}

} // namespace bp::lessons
