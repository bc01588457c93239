#include "session/layout.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <algorithm>

namespace bp::session {
namespace {

using Kind = Tile::Kind;

Pane tile(double share, Kind kind, int point = Tile::output) {
    return {.share = share, .tile = {.kind = kind, .point = point}};
}

Pane scope(double share, std::string_view spec, int point = Tile::output) {
    return {.share = share,
            .tile = {.kind = Kind::scope, .point = point, .scope = Spec::parse(spec)}};
}

Pane row(double share, std::vector<Pane> children) {
    return {.share = share, .direction = Pane::Direction::row, .children = std::move(children)};
}

Pane column(double share, std::vector<Pane> children) {
    return {.share = share, .direction = Pane::Direction::column, .children = std::move(children)};
}

Pane bench_at(int point) {
    return row(1, {tile(41, Kind::viewer, point), scope(34, "waveform:mode=rgb", point),
                   scope(25, "vectorscope", point)});
}

Pane test_line_bench() {
    const auto plot = [](const std::string& name) {
        return scope(1, "its-plot:plot=" + name, Tile::signal);
    };
    const Pane figures =
        column(43, {scope(2, "its", Tile::signal), row(1, {plot("gain"), plot("phase")})});
    const Pane plots =
        column(39, {plot("pulse"), plot("response"), row(1, {plot("group-delay"), plot("noise")})});
    return row(1,
               {figures, plots, column(18, {tile(33, Kind::viewer), tile(67, Kind::inspector)})});
}

Pane data_bench() {
    Pane viewer = tile(55, Kind::viewer);
    viewer.tile.overlay = "captions";
    return row(1,
               {column(34, {viewer, scope(55, "teletext", Tile::signal)}),
                column(48, {scope(50, "vbi-lines", Tile::signal), scope(50, "vbi", Tile::signal)}),
                tile(18, Kind::inspector)});
}

Pane interface_bench() {
    const Pane pictures =
        row(36, {tile(32, Kind::viewer, Tile::raster), scope(68, "sdi-raster", Tile::raster)});
    const Pane lists =
        row(64, {scope(54, "sdi", Tile::raster), scope(46, "sdi-words", Tile::raster)});
    return row(1, {column(80, {pictures, lists}),
                   column(20, {tile(52, Kind::inspector), tile(48, Kind::qc)})});
}

Pane coding_bench() {
    Pane viewer = tile(62, Kind::viewer);
    viewer.tile.overlay = "mpeg2-vectors";
    const Pane plots = row(38, {scope(1, "mpeg2-sizes"), scope(1, "mpeg2-buffer")});
    return row(1, {column(43, {viewer, plots}), scope(36, "mpeg2"), tile(21, Kind::inspector)});
}

Pane transport_bench() {
    const Pane plots = column(28, {tile(1, Kind::viewer), scope(1, "ts-pcr:plot=interval"),
                                   scope(1, "ts-pcr:plot=accuracy")});
    return row(1, {scope(48, "ts"), plots, tile(24, Kind::qc)});
}

Pane link_bench() {
    const Pane left = column(46, {tile(62, Kind::viewer), scope(38, "dvb")});
    const Pane right = column(34, {scope(62, "constellation"), scope(38, "dvb-ber")});
    return row(1, {left, right, tile(20, Kind::inspector)});
}

} // namespace

std::vector<Tile*> Pane::tiles() {
    if (is_tile()) {
        return {&tile};
    }
    std::vector<Tile*> all;
    for (Pane& child : children) {
        std::ranges::copy(child.tiles(), std::back_inserter(all));
    }
    return all;
}

void Pane::split(const Tile* which, Direction way) {
    if (is_tile() && which == &tile) {
        children.assign(2, Pane{.tile = tile});
        direction = way;
        tile = {};
        return;
    }
    for (Pane& child : children) {
        child.split(which, way);
    }
}

void Pane::close(const Tile* which) {
    const auto found = std::ranges::find(children, which, [](Pane& each) { return &each.tile; });
    if (found == children.end()) {
        for (Pane& child : children) {
            child.close(which);
        }
        return;
    }
    children.erase(found);
    if (children.size() == 1) {
        Pane only = std::move(children.front());
        only.share = share;
        *this = std::move(only);
    }
}

void Tile::show_scope(const std::string& id) {
    kind = Kind::scope;
    scope = scope.id == id ? scope : Spec{id, {}};
    stored.reset();
    anchor.reset();
}

std::string workspace_title(std::string name) {
    if (name == "mpeg2") {
        return "MPEG-2";
    }
    // Names of up to three letters are abbreviations.
    const std::size_t capitals = name.size() <= 3 ? name.size() : 1;
    for (char& letter : std::span(name).first(capitals)) {
        letter = static_cast<char>(letter - 'a' + 'A');
    }
    return name;
}

std::string workspace_named(const std::string& typed) {
    const std::vector<std::string> known(workspace_names.begin(), workspace_names.end());
    std::string name = base::lower_case(base::trimmed(typed));
    if (std::ranges::count(known, name) == 0) {
        throw Failure::refused("there is no workspace '" + typed + "'" +
                               base::did_you_mean(name, known) + " There are " +
                               base::join(known, ", ") + '.');
    }
    return name;
}

Pane standard_layout(std::string_view workspace) {
    if (workspace == "edit") {
        return row(1, {column(23, {tile(48, Kind::bin), tile(52, Kind::deliveries)}),
                       tile(35, Kind::viewer, Tile::monitor), tile(35, Kind::viewer),
                       tile(7, Kind::meters)});
    }
    if (workspace == "qc") {
        return row(1,
                   {column(28, {tile(60, Kind::viewer), tile(40, Kind::loudness)}),
                    tile(8, Kind::meters),
                    column(43, {row(1, {scope(55, "waveform:mode=rgb"), scope(45, "vectorscope")}),
                                row(1, {scope(55, "histogram"), scope(45, "gamut")})}),
                    tile(21, Kind::qc)});
    }
    if (workspace == "tape") {
        Pane viewer = tile(62, Kind::viewer, 0);
        viewer.tile.overlay = "dif-status";
        return row(1, {column(42, {viewer, row(38, {tile(41, Kind::qc), tile(41, Kind::inspector),
                                                    tile(18, Kind::meters)})}),
                       scope(58, "dif", 0)});
    }
    if (workspace == "develop") {
        const Pane above = row(
            60, {tile(36, Kind::viewer), scope(34, "waveform:connect=on"), scope(30, "response")});
        const Pane below =
            row(40, {tile(44, Kind::build), tile(26, Kind::log), tile(30, Kind::numbers)});
        return row(1, {column(80, {above, below}),
                       column(20, {tile(60, Kind::inspector), tile(40, Kind::plugins)})});
    }
    if (workspace == "composite") {
        const Pane above =
            row(56, {tile(60, Kind::viewer), scope(40, "vectorscope", Tile::signal)});
        return row(
            1, {column(78, {above, scope(44, "line", Tile::signal)}), tile(22, Kind::inspector)});
    }
    if (workspace == "its") {
        return test_line_bench();
    }
    if (workspace == "vbi") {
        return data_bench();
    }
    if (workspace == "sdi") {
        return interface_bench();
    }
    if (workspace == "mpeg2") {
        return coding_bench();
    }
    if (workspace == "ts") {
        return transport_bench();
    }
    if (workspace == "dvb") {
        return link_bench();
    }
    if (workspace == "engineering") {
        return row(1, {column(76, {bench_at(0), bench_at(Tile::output)}), tile(5, Kind::meters),
                       tile(19, Kind::inspector)});
    }
    return row(1,
               {tile(48, Kind::viewer), column(27, {scope(1, "waveform"), scope(1, "vectorscope")}),
                tile(6, Kind::meters), tile(19, Kind::inspector)});
}

} // namespace bp::session
