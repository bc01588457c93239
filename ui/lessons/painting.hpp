// From a tile of a scene to the node that paints it, for the window and for slides alike.
#pragma once

#include "draw/nodes.hpp"
#include "lessons/scene.hpp"

namespace bp::lessons {

/// All that decides a tile's pixels.
struct TileView {
    std::string name;
    graph::Recipe recipe;
    std::optional<graph::Recipe> against;
    Spec shows;
    /// The place that a scope is to show, or that a viewer marks.
    std::optional<Spot> spot;
    /// Failing that, the line that a viewer marks.
    std::optional<int> line;
    draw::Size size;
    /// 1 in a window of 1280x720.
    double scale = 1;
    int scroll = 0;
    /// A viewer crops its picture, so as to leave no margin.
    bool fills_tile = false;
    friend bool operator==(const TileView&, const TileView&) = default;
};

TileView view_of(const Scene& scene, const Tile& tile, draw::Size size, double scale);

struct Painter {
    /// Its images may be smaller than the tile.
    graph::NodeRef node;
    /// What it looks at.
    graph::NodeRef subject;
    /// Of a viewer: the part that is shown.
    std::optional<draw::PictureView> part;
    /// Of a viewer: how far down its image the line on the scopes is, from 0 to 1.
    std::optional<double> marked_height;

    /// Throws a Failure if the subject ends before it.
    void require_frame(std::int64_t frame) const;
};

/// Throws a Failure.
Painter painter_of(const graph::Builder& builder, const TileView& view);

} // namespace bp::lessons
