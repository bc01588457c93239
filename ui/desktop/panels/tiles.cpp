// Lays the tiles out in their splitters, and gives each its header.
#include "desktop/keys.hpp"
#include "desktop/panels/tile.hpp"
#include "desktop/widgets/picker.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

using session::Pane;
using session::Tile;

constexpr int header_height = 30;
constexpr int splitter_width = 4;
constexpr int smallest_side = 60;

struct Manner {
    const char* title;
    const char* summary;
    /// Null if it has no controls of its own.
    void (*header)(const TileSpace&);
    void (*body)(const TileSpace&);
    /// It has margins, and scrolls.
    bool is_a_page = false;
};

const Manner& manner_of(const Tile& tile) {
    // In the order of Tile::Kind.
    static constexpr std::array manners{
        Manner{"Viewer", "The picture, at its true aspect.", viewer_header, viewer_body},
        Manner{"", "", scope_header, scope_body},
        Manner{"Sound", "The level of each channel, and the phase of each pair.", nullptr,
               meters_body},
        Manner{"Inspector", "The settings of what is selected.", nullptr, inspector_body, true},
        Manner{"Bin", "The clips of the project.", bin_header, bin_body},
        Manner{"Deliveries", "The files that the project is to make.", deliveries_header,
               deliveries_body},
        Manner{"Loudness", "Loudness to EBU R 128, with its history.", loudness_header,
               loudness_body},
        Manner{"QC", "The verdict and the events of quality control.", qc_header, qc_body, true},
        Manner{"Plugins", "The plugin files that were found, and why any was refused.",
               plugins_header, plugins_body, true},
        Manner{"Build", "What the compiler says of the plugin being watched.", build_header,
               build_body, true},
        Manner{"Log", "What plugins print.", log_header, log_body, true},
        Manner{"Numbers", "The figures that plugins publish, over time.", nullptr, numbers_body,
               true}};
    return manners.at(static_cast<std::size_t>(tile.kind));
}

class Tiler {
public:
    explicit Tiler(Workbench& bench) : bench_(bench) {}

    void draw(Pane& pane, const Box& box) {
        if (pane.is_tile()) {
            draw_tile(pane.tile, next_number_++, box);
            return;
        }
        const bool is_row = pane.direction == Pane::Direction::row;
        const int gaps = pixels(splitter_width) * static_cast<int>(pane.children.size() - 1);
        double shares = 0;
        for (const Pane& child : pane.children) {
            shares += child.share;
        }
        const double pixels_a_share =
            std::max((is_row ? box.width : box.height) - gaps, 1) / shares;
        Box rest = box;
        const auto cut = [&](int size) {
            return is_row ? rest.cut_left(size) : rest.cut_top(size);
        };
        for (std::size_t i = 0; i + 1 < pane.children.size(); ++i) {
            draw(pane.children[i], cut(static_cast<int>(pane.children[i].share * pixels_a_share)));
            drag_splitter(cut(pixels(splitter_width)), is_row, pixels_a_share, pane.children[i],
                          pane.children[i + 1]);
        }
        draw(pane.children.back(), rest);
    }

    void draw_tile(Tile& tile, int number, Box box) {
        if (rect_of(box).Contains(ImGui::GetIO().MousePos)) {
            bench_.pointed_at = number;
        }
        const Box header = box.cut_top(pixels(header_height));
        if (tile.kind == Tile::Kind::viewer &&
            bench_.session.resolve(tile.point) == Tile::monitor &&
            bench_.session.node_at(tile.point)) {
            monitor_bar(bench_, fmt::format("tile{}", number), box.cut_bottom(pixels(44)));
        }
        const TileSpace space{bench_, tile, fmt::format("tile{}", number), box};
        bench_.scene.fills.push_back({header, colour::panel});
        bench_.scene.fills.push_back({box, tile.shows_signal() ? colour::well : colour::panel});
        {
            const Panel panel(space.name + " header", header, bar_padding(header, 3));
            draw_header(space, number);
        }
        if (box.is_empty()) {
            return;
        }
        const Manner& manner = manner_of(tile);
        const Panel panel(space.name, box, manner.is_a_page ? ImVec2(px(11), px(4)) : ImVec2(),
                          tile.shows_signal() && !manner.is_a_page ? Panel::fixed : 0);
        manner.body(space);
    }

    /// A change to the tree, which waits until the tree has been walked.
    std::function<void()> rearrangement;

private:
    void drag_splitter(const Box& gap, bool is_row, double pixels_a_share, Pane& before,
                       Pane& after) {
        const std::string name = fmt::format("splitter{}", next_splitter_++);
        const Panel panel(name, gap, {0, 0});
        ImGui::InvisibleButton("grip", ImMax(rect_of(gap).GetSize(), {1, 1}));
        landmark(name);
        if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
            ImGui::SetMouseCursor(is_row ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
            bench_.scene.fills.push_back({gap, colour::selected});
        }
        if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1)) {
            const ImVec2 offset = ImGui::GetIO().MousePos - rect_of(gap).GetCenter();
            const double both = before.share + after.share;
            const double least = std::min(pixels(smallest_side) / pixels_a_share, both / 2);
            before.share =
                std::clamp(before.share + ((is_row ? offset.x : offset.y) / pixels_a_share), least,
                           both - least);
            after.share = both - before.share;
        }
    }

    [[nodiscard]] std::string title_of(const Tile& tile) const {
        for (const host::PluginRef& scope : bench_.session.engine.registry.of_kind(BP_KIND_SCOPE)) {
            if (tile.kind == Tile::Kind::scope && scope->id == tile.scope.id) {
                return scope->title;
            }
        }
        return tile.kind == Tile::Kind::scope ? tile.scope.id : manner_of(tile).title;
    }

    void offer_kinds(Tile& tile) const {
        using enum Tile::Kind;
        constexpr std::array panels{viewer,     meters,  loudness, qc,  inspector, bin,
                                    deliveries, plugins, build,    log, numbers};
        const std::vector<host::PluginRef> scopes =
            listed_plugins(bench_.session.engine.registry, BP_KIND_SCOPE);
        std::vector<Offer> offers;
        offers.reserve(panels.size() + scopes.size());
        for (const Tile::Kind kind : panels) {
            const Manner& manner = manner_of({.kind = kind});
            offers.push_back(
                {.about = {manner.title, "panel", manner.summary}, .is_chosen = tile.kind == kind});
        }
        for (const host::PluginRef& each : scopes) {
            offers.emplace_back(offer_of(*each)).is_chosen =
                tile.kind == scope && tile.scope.id == each->id;
        }
        const auto picked = pick_from(
            offers,
            {.hint = "Search the panels and scopes", .columns = 5, .column_width = px(204)});
        if (picked && *picked < panels.size()) {
            tile.kind = panels.at(*picked);
            bench_.session.review.is_on |= tile.kind == qc;
        } else if (picked) {
            tile.show_scope(scopes[*picked - panels.size()]->id);
        }
    }

    void offer_rearrangements(const Tile& tile) {
        Pane& layout = bench_.layout;
        ImGui::BeginDisabled(std::ssize(layout.tiles()) >= session::most_tiles);
        if (choice("Split side by side")) {
            rearrangement = [&] { layout.split(&tile, Pane::Direction::row); };
        }
        if (choice("Split top and bottom")) {
            rearrangement = [&] { layout.split(&tile, Pane::Direction::column); };
        }
        ImGui::EndDisabled();
        ImGui::BeginDisabled(layout.is_tile());
        if (choice("Close the tile")) {
            rearrangement = [&] { layout.close(&tile); };
        }
        ImGui::EndDisabled();
    }

    void draw_header(const TileSpace& space, int number) {
        Tile& tile = space.tile;
        const std::string title = title_of(tile);
        landmark(space.name + ".shows", title);
        const bool has_room = space.body.width > pixels(150);
        if (begin_drop_down(space.name + ".kind", has_room ? title + "  " + icon::down : title,
                            "Choose what the tile shows, split it or close it")) {
            offer_kinds(tile);
            ImGui::Separator();
            offer_rearrangements(tile);
            ImGui::EndPopup();
        }
        if (!has_room && !bench_.maximised) {
            return;
        }
        if (tile.shows_signal()) {
            ImGui::SameLine(0, 0);
            space.choose_point("point", bench_.point_name(tile.point) + "  " + icon::down,
                               tile.point);
        }
        if (const auto header = manner_of(tile).header) {
            header(space);
        }
        const char* sign = bench_.maximised ? icon::restore : icon::maximise;
        align_right(tool_width(sign));
        if (tool_button(space.name + ".maximise", sign,
                        with_key(bench_, "Maximise or restore", "maximise-tile"))) {
            bench_.maximised = bench_.maximised ? std::nullopt : std::optional(number);
        }
    }

    Workbench& bench_;
    int next_number_ = 0;
    int next_splitter_ = 0;
};

} // namespace

playback::Transport& TileSpace::transport() const {
    session::Session& session = bench.session;
    return (session.resolve(tile.point) == Tile::monitor ? session.monitor_player : session.player)
        .transport;
}

void TileSpace::put(const Frame& image, const Box& place, const Box& clip) const {
    bench.scene.images.push_back(
        {image.plane<std::uint32_t>(0), place.left, place.top, clip.within(place), image});
}

bool TileSpace::choose_point(const std::string& button, std::string_view label, int& point) const {
    if (!begin_drop_down(name + '.' + button, label, "The probe point in the chain")) {
        return false;
    }
    bool chosen = false;
    const int last = std::max(bench.session.step_count(), 1);
    for (int number = bench.is_editing() ? -1 : 0; number <= last; ++number) {
        const int each = number < 0 ? Tile::monitor : (number == last ? Tile::output : number);
        const std::string title = number < 0 ? "Source monitor" : bench.point_name(each);
        if (choice(title, number < 0 ? point == each : title == bench.point_name(point))) {
            point = each;
            chosen = true;
        }
    }
    if (&point == &tile.point && tile.kind == Tile::Kind::scope &&
        choice("The last composite signal", point == Tile::signal)) {
        point = Tile::signal;
        chosen = true;
    }
    if (&point == &tile.point && choice("The last digital raster", point == Tile::raster)) {
        point = Tile::raster;
        chosen = true;
    }
    ImGui::EndPopup();
    return chosen;
}

void draw_tiles(Workbench& bench, const Box& box) {
    Tiler tiler(bench);
    bench.pointed_at.reset();
    bench.slates.clear();
    const std::vector<Tile*> tiles = bench.layout.tiles();
    if (bench.maximised && *bench.maximised < std::ssize(tiles)) {
        tiler.draw_tile(*tiles[*bench.maximised], *bench.maximised, box);
    } else {
        tiler.draw(bench.layout, box);
    }
    if (tiler.rearrangement) {
        tiler.rearrangement();
        bench.maximised.reset();
    }
}

} // namespace bp::desktop
