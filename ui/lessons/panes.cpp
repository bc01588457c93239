#include "lessons/panes.hpp"

#include "base/text.hpp"

namespace bp::lessons {
namespace {

using session::Pane;

int point_of(const Scene& scene, const std::string& step) {
    return step.empty() ? session::Tile::output : static_cast<int>(scene.recipe(step).steps.size());
}

session::Tile tile_of(const Scene& scene, const Tile& tile) {
    const Spec shows = scene.seen_by(tile).tile(tile.name).shows;
    session::Tile made{.point = point_of(scene, tile.at)};
    if (!tile.is_viewer()) {
        made.kind = session::Tile::Kind::scope;
        made.scope = shows;
        made.against = tile.against.empty() ? 0 : point_of(scene, tile.against);
        return made;
    }
    const auto number = [&](const char* key, double usual) {
        return base::parse_number(shows.get(key).value_or("")).value_or(usual);
    };
    made.deinterlaces = shows.get("fields") == "deinterlaced";
    made.overlay = shows.get("overlay").value_or("");
    made.overlay = made.overlay.substr(0, made.overlay.find(':'));
    made.zoom = number("zoom", 1);
    made.centre = {number("x", 0.5), number("y", 0.5)};
    return made;
}

/// Nothing if all of its tiles look at other variants of the chain.
std::optional<Pane> pane_of(const Arrangement& layout, const Scene& scene, const Scene& variant) {
    Pane pane{.share = layout.share,
              .direction = layout.is_row ? Pane::Direction::row : Pane::Direction::column};
    if (layout.parts.empty()) {
        const Tile& tile = scene.tile(layout.tile);
        pane.tile = tile_of(scene, tile);
        const bool fits = scene.seen_by(tile).recipe(tile.at) == variant.recipe(tile.at);
        return fits ? std::optional(pane) : std::nullopt;
    }
    for (const Arrangement& part : layout.parts) {
        if (std::optional<Pane> child = pane_of(part, scene, variant)) {
            pane.children.push_back(*std::move(child));
        }
    }
    if (pane.children.size() == 1) {
        pane.children.front().share = pane.share;
        return pane.children.front();
    }
    return pane.children.empty() ? std::nullopt : std::optional(pane);
}

} // namespace

Pane panes_of(const Arrangement& layout, const Scene& scene, const Tile& chosen) {
    Pane tiles = pane_of(layout, scene, scene.seen_by(chosen)).value();
    tiles.share = 78;
    return {.children = {tiles, {.share = 22, .tile = {.kind = session::Tile::Kind::inspector}}}};
}

} // namespace bp::lessons
