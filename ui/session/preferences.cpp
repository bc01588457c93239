#include "session/preferences.hpp"

#include "base/assets.hpp"
#include "base/failure.hpp"
#include "graph/staging.hpp"

#include <nlohmann/json.hpp>

#include <fstream>
#include <limits>

namespace bp::session {
namespace {

using Json = nlohmann::json;

constexpr int format_version = 1;
constexpr std::uintmax_t most_bytes = 1 << 20;
constexpr int deepest_nesting = (2 * most_tiles) + 4;
constexpr std::size_t most_recent_files = 12;
/// In the order of Tile::Kind.
constexpr std::array<std::string_view, 12> kind_names{
    "viewer",   "scope", "meters",  "inspector", "bin", "deliveries",
    "loudness", "qc",    "plugins", "build",     "log", "numbers"};

Json json_of(const Pane& pane) {
    Json json{{"share", pane.share}};
    if (!pane.is_tile()) {
        Json& children = json[pane.direction == Pane::Direction::row ? "row" : "column"];
        for (const Pane& child : pane.children) {
            children.push_back(json_of(child));
        }
        return json;
    }
    const Tile& tile = pane.tile;
    json["tile"] = kind_names.at(static_cast<std::size_t>(tile.kind));
    json["point"] = tile.point;
    json["safe_areas"] = tile.safe_areas;
    json["deinterlace"] = tile.deinterlaces;
    json["overlay"] = tile.overlay;
    json["against"] = tile.against;
    if (!tile.scope.id.empty()) {
        json["scope"] = tile.scope.to_string();
    }
    return json;
}

/// The library would cast a number that is too large.
int link_at(const Json& json, const char* key, int otherwise, int lowest) {
    constexpr double highest = std::numeric_limits<int>::max();
    return static_cast<int>(
        std::clamp<double>(json.value<double>(key, otherwise), lowest, highest));
}

Pane pane_of(const Json& json) {
    Pane pane{.share = std::clamp(json.value("share", 1.0), 1e-3, 1e3)};
    if (json.contains("row") || json.contains("column")) {
        pane.direction = json.contains("row") ? Pane::Direction::row : Pane::Direction::column;
        for (const Json& child : json.at(json.contains("row") ? "row" : "column")) {
            pane.children.push_back(pane_of(child));
        }
        return pane;
    }
    const auto name = json.at("tile").get<std::string>();
    const auto* kind = std::ranges::find(kind_names, name);
    if (kind == kind_names.end()) {
        throw Failure::refused("it has a tile of the unknown kind '" + name + "'");
    }
    pane.tile.kind = static_cast<Tile::Kind>(kind - kind_names.begin());
    pane.tile.point = link_at(json, "point", Tile::output, Tile::raster);
    pane.tile.safe_areas = json.value("safe_areas", false);
    pane.tile.deinterlaces = json.value("deinterlace", true);
    pane.tile.overlay = json.value("overlay", "");
    pane.tile.against = link_at(json, "against", 0, Tile::monitor);
    if (json.contains("scope")) {
        pane.tile.scope = Spec::parse(json["scope"].get<std::string>());
    }
    return pane;
}

Preferences preferences_of(const Json& json) {
    if (json.at("version").get<double>() > format_version) {
        throw Failure::refused("it is from a newer version of Backporch");
    }
    Preferences preferences;
    preferences.workspace = workspace_named(json.value("workspace", preferences.workspace));
    preferences.ui_scale = std::clamp(json.value("ui_scale", 1.0), 1.0, 3.0);
    preferences.tracks_share =
        std::clamp(json.value("tracks_share", preferences.tracks_share), 0.1, 0.8);
    preferences.recent_files = json.value("recent_files", preferences.recent_files);
    preferences.language = json.value("language", "");
    preferences.keys = json.value("keys", preferences.keys);
    const Json layouts = json.value("layouts", Json::object());
    for (const auto& [name, layout] : layouts.items()) {
        Pane& pane = preferences.layouts[workspace_named(name)] = pane_of(layout);
        if (std::ssize(pane.tiles()) > most_tiles) {
            throw Failure::refused("a layout has over " + std::to_string(most_tiles) + " tiles");
        }
    }
    return preferences;
}

template <typename Value> void carry(Value& stored, const Value& before, const Value& after) {
    if (before != after) {
        stored = after;
    }
}

template <typename Value>
void carry(std::map<std::string, Value>& stored, const std::map<std::string, Value>& before,
           const std::map<std::string, Value>& after) {
    std::erase_if(stored, [&](const auto& entry) {
        return before.contains(entry.first) && !after.contains(entry.first);
    });
    for (const auto& [name, value] : after) {
        if (!before.contains(name) || before.at(name) != value) {
            stored[name] = value;
        }
    }
}

} // namespace

void Preferences::note_file(const std::string& path) {
    std::error_code unknown;
    const std::string whole = std::filesystem::absolute(path, unknown).lexically_normal();
    std::erase(recent_files, whole);
    recent_files.insert(recent_files.begin(), whole);
    recent_files.resize(std::min(recent_files.size(), most_recent_files));
}

Preferences with_changes(Preferences stored, const Preferences& before, const Preferences& after) {
    carry(stored.workspace, before.workspace, after.workspace);
    carry(stored.layouts, before.layouts, after.layouts);
    carry(stored.ui_scale, before.ui_scale, after.ui_scale);
    carry(stored.tracks_share, before.tracks_share, after.tracks_share);
    carry(stored.language, before.language, after.language);
    carry(stored.keys, before.keys, after.keys);
    if (before.recent_files != after.recent_files && !after.recent_files.empty()) {
        std::vector<std::string> others = std::exchange(stored.recent_files, after.recent_files);
        std::erase_if(others, [&](const std::string& path) {
            return std::ranges::count(before.recent_files, path) > 0 ||
                   std::ranges::count(after.recent_files, path) > 0;
        });
        stored.recent_files.insert(stored.recent_files.begin() + 1, others.begin(), others.end());
        stored.recent_files.resize(std::min(stored.recent_files.size(), most_recent_files));
    }
    return stored;
}

std::filesystem::path preferences_path() {
    return base::user_folder("XDG_CONFIG_HOME", ".config") / "window.json";
}

Preferences load_preferences(const std::filesystem::path& path) {
    std::error_code absent;
    const std::uintmax_t size = std::filesystem::file_size(path, absent);
    if (absent) {
        return {};
    }
    try {
        if (size > most_bytes) {
            throw Failure::refused("it is larger than 1 MB");
        }
        const auto limit_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
            if (depth > deepest_nesting) {
                throw Failure::refused("it is nested too deeply");
            }
            return true;
        };
        std::ifstream file(path);
        return preferences_of(Json::parse(file, limit_depth));
    } catch (const Json::exception& error) {
        const std::string_view text = error.what();
        throw Failure::refused(std::string(text.substr(text.find(' ') + 1))).in(path);
    } catch (const Failure& failure) {
        throw failure.in(path);
    }
}

void save_preferences(const Preferences& preferences, const std::filesystem::path& path) {
    Json json{{"version", format_version},
              {"workspace", preferences.workspace},
              {"ui_scale", preferences.ui_scale},
              {"tracks_share", preferences.tracks_share},
              {"recent_files", preferences.recent_files},
              {"language", preferences.language},
              {"keys", preferences.keys},
              {"layouts", Json::object()}};
    for (const auto& [name, layout] : preferences.layouts) {
        json["layouts"][name] = json_of(layout);
    }
    std::error_code reported_by_staging;
    std::filesystem::create_directories(path.parent_path(), reported_by_staging);
    const graph::Staging staging(path, true, {});
    staging.write(json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
    staging.commit();
}

} // namespace bp::session
