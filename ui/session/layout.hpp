// The tiles of the window, in splitters.
#pragma once

#include "base/spec.hpp"
#include "draw/views.hpp"

#include <array>

namespace bp::session {

struct Tile {
    enum class Kind {
        viewer,
        scope,
        meters,
        inspector,
        bin,
        deliveries,
        loudness,
        qc,
        plugins,
        build,
        log,
        numbers
    };
    /// The probe point at the end of the chain, however long that is.
    static constexpr int output = -1;
    /// The clip in the source monitor.
    static constexpr int monitor = -2;
    /// The last point that has a composite signal, or else the output.
    static constexpr int signal = -3;
    /// The last point that has a digital raster, or else the output.
    static constexpr int raster = -4;

    Kind kind = Kind::viewer;
    int point = output;

    // Of a scope.
    Spec scope;
    /// The point that it compares with, unless it has a clip for that.
    int against = 0;
    std::optional<draw::StoredTrace> stored;
    /// Where the cursor measures from, as fractions of the axes.
    std::optional<std::array<float, 2>> anchor;
    /// It last showed tables about a part of a map, which cannot be stored.
    bool has_map = false;
    /// The pixels of its tables that are out of sight.
    int scroll = 0;
    /// The parameter that a click on its map has set, and its value. It is not saved.
    std::optional<std::pair<std::string, std::string>> chosen_cell;

    // Of a viewer.
    bool safe_areas = false;
    /// Otherwise a viewer shows both fields woven.
    bool deinterlaces = true;
    /// The ID of the scope that marks its picture, if any.
    std::string overlay;
    /// Shown left of the wipe.
    std::optional<int> wipe_point;
    double wipe = 0.5;
    /// 1 fits the tile. The centre is in fractions of the picture.
    double zoom = 1;
    std::array<double, 2> centre{0.5, 0.5};

    /// It keeps its settings if it last showed the same.
    void show_scope(const std::string& id);
    [[nodiscard]] bool shows_signal() const {
        return kind == Kind::viewer || kind == Kind::scope || kind == Kind::meters ||
               kind == Kind::loudness || kind == Kind::numbers;
    }
    friend bool operator==(const Tile&, const Tile&) = default;
};

/// A tile, or several panes in a row or a column.
struct Pane {
    enum class Direction { row, column };

    /// Its part of its parent, as against its siblings' shares.
    double share = 1;
    Tile tile;
    Direction direction = Direction::row;
    std::vector<Pane> children;

    [[nodiscard]] bool is_tile() const { return children.empty(); }
    /// In reading order. A tile goes by its place in this list.
    [[nodiscard]] std::vector<Tile*> tiles();

    /// Puts a copy of the tile beside or under it.
    void split(const Tile* which, Direction way);
    /// The last tile stays.
    void close(const Tile* which);

    friend bool operator==(const Pane&, const Pane&) = default;
};

/// The everyday ones come first, and then those for one kind of signal or work.
inline constexpr std::array workspace_names{"review", "qc",        "edit", "engineering", "lessons",
                                            "tape",   "composite", "its",  "vbi",         "sdi",
                                            "mpeg2",  "ts",        "dvb",  "develop"};
inline constexpr int everyday_workspaces = 5;
/// It shows lessons in place of the project, and has no layout of its own.
inline constexpr const char* lessons_workspace = "lessons";
inline constexpr int most_tiles = 24;

/// In any letter case. Throws a Failure that lists the names.
std::string workspace_named(const std::string& typed);
/// "Review", "MPEG-2"
std::string workspace_title(std::string name);

/// The layout that a workspace starts with.
Pane standard_layout(std::string_view workspace);

} // namespace bp::session
