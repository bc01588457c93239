// The chain and the tiles of a page, as its controls have left them.
#pragma once

#include "graph/recipe.hpp"
#include "lessons/text.hpp"

#include <optional>
#include <string>
#include <vector>

namespace bp::lessons {

inline constexpr const char* source_name = "source";
inline constexpr const char* frame_name = "frame";
inline constexpr const char* viewer_id = "viewer";
/// As a value, it leaves a parameter out.
inline constexpr const char* no_value = "-";

/// What can be set: a parameter of the source, a step or a tile. Without a key, it is whether a
/// step is on, or the frame on show.
struct Target {
    std::string owner;
    std::string key;

    /// "channel.snr-db"
    static Target parse(std::string_view text);
    [[nodiscard]] std::string to_string() const { return key.empty() ? owner : owner + '.' + key; }
    friend bool operator==(const Target&, const Target&) = default;
};

struct Assignment {
    Target target;
    std::string value;
};

struct Step {
    std::string name;
    Spec spec;
    bool is_on = true;
    /// In the lesson's file.
    int line = 0;
};

struct Tile {
    std::string name;
    /// A scope, or `viewer_id`.
    Spec shows;
    Text title;
    /// Empty for the end of the chain.
    std::string at;
    /// Empty for none.
    std::string against;
    std::vector<Assignment> with;
    std::string follows;
    int line = 0;

    [[nodiscard]] bool is_viewer() const { return shows.id == viewer_id; }
};

/// A place in a picture, as fractions of it from the top left.
struct Spot {
    double x = 0;
    double y = 0;
    friend bool operator==(const Spot&, const Spot&) = default;
};

struct Scene {
    graph::Input input;
    std::vector<Step> steps;
    /// In the order of the page's layout.
    std::vector<Tile> tiles;
    std::int64_t frame = 0;
    /// The viewer that was last clicked, and where.
    std::string picked_viewer;
    std::optional<Spot> picked_spot;

    // These throw a Failure if there is no such thing.
    void assign(const Target& target, const std::string& value);
    /// `no_value` if it is left out.
    [[nodiscard]] std::string value_of(const Target& target) const;
    [[nodiscard]] host::ParameterInfo parameter_of(const host::Registry& registry,
                                                   const Target& target) const;
    [[nodiscard]] const Tile& tile(const std::string& name) const;
    /// Up to and with that step, or all of it if the name is empty.
    [[nodiscard]] graph::Recipe recipe(const std::string& last = {}) const;

    /// The viewer whose variant and line a scope shows; null if it follows none.
    [[nodiscard]] const Tile* leader_of(const Tile& scope) const;
    /// With the assignments that hold for that tile alone.
    [[nodiscard]] Scene seen_by(const Tile& tile) const;
    [[nodiscard]] std::string title_of(const Tile& tile, Language language) const;
};

const std::vector<host::ParameterInfo>& viewer_parameters();
/// Of the plugin `id`. Throws a Failure.
host::ParameterInfo parameter_among(const std::vector<host::ParameterInfo>& all,
                                    const std::string& id, const std::string& key);

} // namespace bp::lessons
