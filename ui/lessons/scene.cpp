#include "lessons/scene.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::lessons {
namespace {

/// Null if there is none.
template <typename Range> auto* find_named(Range& all, const std::string& name) {
    const auto found =
        std::ranges::find_if(all, [&](const auto& each) { return each.name == name; });
    return found == all.end() ? nullptr : &*found;
}

template <typename Range> std::vector<std::string> names_of(const Range& all) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const auto& each : all) {
        names.push_back(each.name);
    }
    return names;
}

template <typename AnyScene> auto& step_in(AnyScene& scene, const std::string& name) {
    auto* step = find_named(scene.steps, name);
    if (step == nullptr) {
        throw Failure::refused("the chain has no step '" + name + "'" +
                               base::did_you_mean(name, names_of(scene.steps)));
    }
    return *step;
}

template <typename AnyScene> auto& spec_in(AnyScene& scene, const std::string& owner) {
    if (owner == source_name) {
        if (!scene.input.reader) {
            throw Failure::refused("the source has parameters only if 'source' names its reader");
        }
        return *scene.input.reader;
    }
    if (auto* tile = find_named(scene.tiles, owner)) {
        return tile->shows;
    }
    if (auto* step = find_named(scene.steps, owner)) {
        return step->spec;
    }
    std::vector<std::string> known = names_of(scene.steps);
    std::ranges::copy(names_of(scene.tiles), std::back_inserter(known));
    throw Failure::refused("the page has no step or tile '" + owner + "'" +
                           base::did_you_mean(owner, known));
}

} // namespace

host::ParameterInfo parameter_among(const std::vector<host::ParameterInfo>& all,
                                    const std::string& id, const std::string& key) {
    std::vector<std::string> known;
    for (const host::ParameterInfo& parameter : all) {
        if (parameter.id == key) {
            return parameter;
        }
        known.push_back(parameter.id);
    }
    throw Failure::refused(
        fmt::format("{} has no parameter '{}'{}", id, key, base::did_you_mean(key, known)));
}

Target Target::parse(std::string_view text) {
    const std::string plain = base::plain_value(text);
    const std::size_t dot = plain.find('.');
    if (dot == std::string::npos) {
        return {plain, ""};
    }
    return {std::string(base::trimmed(plain.substr(0, dot))),
            std::string(base::trimmed(plain.substr(dot + 1)))};
}

const std::vector<host::ParameterInfo>& viewer_parameters() {
    static const std::vector<host::ParameterInfo> all{
        {.id = "fields",
         .type = Type::choice,
         .fallback = "both",
         .choices = {"both", "first", "second", "deinterlaced"}},
        {.id = "zoom", .fallback = "1", .minimum = 1, .maximum = 32},
        {.id = "x", .fallback = "0.5", .minimum = 0, .maximum = 1},
        {.id = "y", .fallback = "0.5", .minimum = 0, .maximum = 1},
        {.id = "overlay", .type = Type::text}};
    return all;
}

void Scene::assign(const Target& target, const std::string& value) {
    if (target == Target{frame_name, ""}) {
        frame = base::parse_integer(value).value_or(0);
    } else if (target.key.empty()) {
        step_in(*this, target.owner).is_on = value != "off";
    } else if (value == no_value) {
        spec_in(*this, target.owner).unset(target.key);
    } else {
        spec_in(*this, target.owner).set(target.key, value);
    }
}

std::string Scene::value_of(const Target& target) const {
    if (target == Target{frame_name, ""}) {
        return std::to_string(frame);
    }
    if (target.key.empty()) {
        return step_in(*this, target.owner).is_on ? "on" : "off";
    }
    return spec_in(*this, target.owner).get(target.key).value_or(no_value);
}

host::ParameterInfo Scene::parameter_of(const host::Registry& registry,
                                        const Target& target) const {
    constexpr double last_frame = 1e8;
    if (target == Target{frame_name, ""}) {
        return {.id = frame_name, .type = Type::integer, .maximum = last_frame};
    }
    if (target.key.empty()) {
        return {.id = step_in(*this, target.owner).name, .type = Type::on_off};
    }
    const std::string& id = spec_in(*this, target.owner).id;
    const Tile* owner = find_named(tiles, target.owner);
    if (owner != nullptr && owner->is_viewer()) {
        return parameter_among(viewer_parameters(), id, target.key);
    }
    const char* kind = target.owner == source_name ? BP_KIND_SOURCE : BP_KIND_STEP;
    return parameter_among(registry.get(owner != nullptr ? BP_KIND_SCOPE : kind, id)->parameters,
                           id, target.key);
}

const Tile& Scene::tile(const std::string& name) const {
    const Tile* found = find_named(tiles, name);
    if (found == nullptr) {
        throw Failure::refused("the page has no tile '" + name + "'" +
                               base::did_you_mean(name, names_of(tiles)));
    }
    return *found;
}

graph::Recipe Scene::recipe(const std::string& last) const {
    graph::Recipe made{.input = input};
    if (last == source_name) {
        return made;
    }
    const Step* end = last.empty() ? nullptr : &step_in(*this, last);
    for (const Step& step : steps) {
        made.steps.push_back({step.spec, !step.is_on});
        if (&step == end) {
            break;
        }
    }
    return made;
}

const Tile* Scene::leader_of(const Tile& scope) const {
    if (scope.follows.empty()) {
        return nullptr;
    }
    // A page may show the scope without the viewer.
    return find_named(tiles, picked_viewer.empty() ? scope.follows : picked_viewer);
}

Scene Scene::seen_by(const Tile& tile) const {
    Scene seen = *this;
    for (const Tile* each : {leader_of(tile), &tile}) {
        for (const auto& [target, value] :
             each != nullptr ? each->with : std::vector<Assignment>()) {
            seen.assign(target, value);
        }
    }
    return seen;
}

std::string Scene::title_of(const Tile& tile, Language language) const {
    const std::string& own = tile.title.is_empty() ? tile.name : tile.title.in(language);
    const Tile* leader = leader_of(tile);
    const bool is_of_variant = leader != nullptr && !leader->with.empty();
    return is_of_variant ? own + " · " + title_of(*leader, language) : own;
}

} // namespace bp::lessons
