// The pictures and scopes of a lesson's page.
#include "desktop/lessons/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <backporch/plot.hpp>

namespace bp::desktop {
namespace {

using Showing = lessons::Stage::Showing;

/// A click picks a place for the scopes that follow.
void offer_picking(lessons::Classroom& room, const lessons::Tile& tile, const ImRect& image,
                   const draw::PictureView& part) {
    const std::vector<lessons::Tile>& tiles = room.scene().tiles;
    if (std::ranges::all_of(tiles, &std::string::empty, &lessons::Tile::follows)) {
        return;
    }
    ImGui::SetCursorScreenPos(image.Min);
    ImGui::InvisibleButton("picture", image.GetSize());
    if (ImGui::IsItemHovered()) {
        ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    }
    if (ImGui::IsItemActive()) {
        const ImVec2 place =
            (ImClamp(ImGui::GetIO().MousePos, image.Min, image.Max - ImVec2(1, 1)) +
             ImVec2(0.5F, 0.5F) - image.Min) /
            image.GetSize();
        room.pick(tile.name,
                  {part.left + (place.x * part.width), part.top + (place.y * part.height)});
    }
}

/// Pointers at both sides, which leave the line itself in sight.
void mark_line(const ImRect& image, double height) {
    const float y = ImLerp(image.Min.y, image.Max.y, static_cast<float>(height));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const auto& [rgb, size] :
         {std::pair(colour::gap, large_px(10)), {colour::accent, large_px(7)}}) {
        list.AddTriangleFilled({image.Min.x, y - size}, {image.Min.x + (1.5F * size), y},
                               {image.Min.x, y + size}, ink(rgb));
        list.AddTriangleFilled({image.Max.x, y + size}, {image.Max.x - (1.5F * size), y},
                               {image.Max.x, y - size}, ink(rgb));
    }
}

/// The wheel scrolls tables that are longer than their tile. Returns how far they are scrolled.
int scroll_of(const Showing& shown) {
    int& scroll = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("scroll"));
    const auto tables = shown.image ? shown.image.side<draw::TableArea>() : std::nullopt;
    const float turned = ImGui::IsWindowHovered() ? ImGui::GetIO().MouseWheel * large_px(48) : 0;
    scroll = std::clamp(scroll - static_cast<int>(turned), 0, tables ? tables->most_scroll : 0);
    return scroll;
}

void draw_image(Workbench& bench, const lessons::Tile& tile, const Box& body,
                const Showing& shown) {
    const auto pixels = shown.image.plane<std::uint32_t>(0);
    const Box place{body.left + ((body.width - pixels.width) / 2),
                    body.top + ((body.height - pixels.height) / 2), pixels.width, pixels.height};
    bench.scene.images.push_back({pixels, place.left, place.top, place.within(body), shown.image});
    landmark("tile:" + tile.name, rect_of(place));
    landmark("caption:" + tile.name,
             std::string(shown.image.side<PlotAxes>().value_or(PlotAxes()).caption.view()));
    if (shown.painter.part) {
        offer_picking(bench.classroom, tile, rect_of(place), *shown.painter.part);
    }
    if (shown.painter.marked_height) {
        mark_line(rect_of(place), *shown.painter.marked_height);
    }
}

lessons::TileView draw_tile(Workbench& bench, const lessons::Tile& tile, Box box) {
    const lessons::Classroom& room = bench.classroom;
    bench.scene.fills.push_back({box, colour::well});
    const Panel panel("lesson tile " + tile.name, box, {0, 0});
    ImRect heading = rect_of(box.cut_top(large_pixels(30)));
    heading.Expand({-large_px(10), 0});
    const std::string title = room.scene().title_of(tile, room.language);
    const Face face = face_to_fit(title, heading.GetWidth());
    const std::string fitted = shortened(title, heading.GetWidth(), face);
    draw_text({heading.Min.x, heading.GetCenter().y + large_px(1)}, {0, 0.5F}, fitted, colour::text,
              face);
    landmark(fitted == title ? "title:" + tile.name : "lesson.clipped", title);

    const Showing shown = room.stage.showing(tile.name);
    if (!shown.failure.empty()) {
        draw_slate(box, shown.failure, true);
        landmark("lesson.failure", shown.failure);
    } else if (shown.image && !box.is_empty()) {
        draw_image(bench, tile, box, shown);
    }
    return {.size = {box.width, box.height}, .scroll = scroll_of(shown)};
}

} // namespace

void draw_lesson_tiles(Workbench& bench, const Box& box) {
    lessons::Classroom& room = bench.classroom;
    const std::vector<lessons::Tile>& tiles = room.scene().tiles;
    const std::vector<draw::Rectangle> places =
        room.page().layout.places({box.left, box.top, box.width, box.height}, large_pixels(4));
    std::vector<lessons::TileView> views;
    views.reserve(tiles.size());
    for (std::size_t index = 0; index < tiles.size(); ++index) {
        const auto [left, top, width, height] = places[index];
        views.push_back(draw_tile(bench, tiles[index], {left, top, width, height}));
    }
    // After all are drawn, as a click in one changes the others.
    for (std::size_t index = 0; index < tiles.size(); ++index) {
        const int scroll = views[index].scroll;
        views[index] = view_of(room.scene(), tiles[index], views[index].size, lesson_scale());
        views[index].scroll = scroll;
    }
    room.stage.order(views);
}

} // namespace bp::desktop
