#include "lessons/drafting.hpp"

#include "base/text.hpp"
#include "lessons/lesson.hpp"
#include "session/rig.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace bp::lessons {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t usual_controls = 3;
constexpr std::size_t most_buttons = 8;

class Drafter {
public:
    Drafter(const host::Registry& registry, const Workspace& workspace, Language language)
        : registry_(registry), workspace_(workspace), language_(language) {}

    std::string draft(const std::string& title) {
        put("format", "1");
        put_text("title", title);
        put_text("summary", "");
        put_chain();
        const std::optional<Arrangement> layout = put_tiles(workspace_.layout);
        if (!layout) {
            throw Failure::refused("the workspace has no viewer or scope to show");
        }
        put_controls();
        text_ += "\n[page]\n";
        put_text("title", title);
        put("layout", layout->to_string());
        put("controls", base::join(controls_, ", "));
        if (workspace_.frame > 0) {
            assignments_.push_back(fmt::format("{}={}", frame_name, workspace_.frame));
        }
        put("set", base::join(assignments_, ", "));
        for (const char* key : {"text", "try", "notice"}) {
            put_text(key, "");
        }
        return text_;
    }

private:
    void put(const std::string& key, const std::string& value) {
        if (value.find_first_of("\r\n") != std::string::npos) {
            throw Failure::refused("a lesson cannot hold a value with a line break");
        }
        text_ += fmt::format("{} = {}\n", key, value);
    }

    void put_text(const std::string& key, const std::string& value) {
        for (const Language each : {Language::en, Language::ru}) {
            put(key + '.' + code_of(each), each == language_ ? value : "");
        }
    }

    std::string new_name(const std::string& wanted) {
        std::string name = wanted;
        for (int number = 2; !names_.insert(name).second; ++number) {
            name = fmt::format("{}-{}", wanted, number);
        }
        return name;
    }

    [[nodiscard]] std::string text_of(Spec spec, const char* kind) const {
        const host::PluginRef plugin = registry_.get(kind, spec.id);
        for (auto& [key, value] : spec.values) {
            const host::ParameterInfo* parameter = plugin->parameter(key);
            value = parameter != nullptr && parameter->names_a_file() ? fs::absolute(value).string()
                                                                      : value;
        }
        return spec.to_string();
    }

    void put_chain() {
        const graph::Input& input = workspace_.recipe.input;
        if (input.reader) {
            put("source", text_of(*input.reader, BP_KIND_SOURCE));
        }
        if (!input.path.empty()) {
            put("file", '"' + fs::absolute(input.path).string() + '"');
        }
        if (input.rate) {
            put("rate", *input.rate);
        }
        for (const graph::Recipe::Step& step : workspace_.recipe.steps) {
            const std::string& name = points_.emplace_back(new_name(step.spec.id));
            put(name == step.spec.id ? "step" : "step " + name, text_of(step.spec, BP_KIND_STEP));
            if (step.bypassed) {
                assignments_.push_back(name + "=off");
            }
        }
    }

    [[nodiscard]] const std::string& name_of(int point) const {
        const auto steps = static_cast<int>(workspace_.recipe.steps.size());
        return points_[std::max(session::point_in(workspace_.chain, steps, point), 0)];
    }

    static Spec viewer_of(const session::Tile& tile) {
        Spec spec{viewer_id, {}};
        if (tile.deinterlaces) {
            spec.set("fields", "deinterlaced");
        }
        if (tile.zoom > 1) {
            spec.set("zoom", fmt::format("{:.3g}", tile.zoom));
            spec.set("x", fmt::format("{:.3f}", tile.centre[0]));
            spec.set("y", fmt::format("{:.3f}", tile.centre[1]));
        }
        if (!tile.overlay.empty()) {
            spec.set("overlay", tile.overlay);
        }
        return spec;
    }

    std::string put_tile(const session::Tile& tile) {
        const bool is_viewer = tile.kind == session::Tile::Kind::viewer;
        const host::PluginRef scope =
            is_viewer ? nullptr : registry_.get(BP_KIND_SCOPE, tile.scope.id);
        std::string name = new_name(is_viewer ? "picture" : tile.scope.id);
        text_ += fmt::format("\n[tile {}]\n", name);
        put("shows", is_viewer ? viewer_of(tile).to_string() : text_of(tile.scope, BP_KIND_SCOPE));
        const std::string& at = name_of(tile.point);
        put("at", at);
        if (scope && scope->clip_parameter() != nullptr &&
            !tile.scope.get(scope->clip_parameter()->id)) {
            put("against", name_of(tile.against));
        }
        if (scope && scope->parameter("line") != nullptr && !first_viewer_.empty()) {
            put("follows", first_viewer_);
        }
        first_viewer_ = is_viewer && first_viewer_.empty() ? name : first_viewer_;
        const std::string title = is_viewer ? "Picture" : scope->title;
        put("title.en", at == points_.back() ? title : title + " at " + at);
        put("title.ru", "");
        return name;
    }

    std::optional<Arrangement> put_tiles(const session::Pane& pane) {
        using Kind = session::Tile::Kind;
        if (pane.is_tile()) {
            const bool is_shown = pane.tile.kind == Kind::viewer || pane.tile.kind == Kind::scope;
            return is_shown ? std::optional(Arrangement{pane.share, put_tile(pane.tile)})
                            : std::nullopt;
        }
        Arrangement all{.share = pane.share,
                        .is_row = pane.direction == session::Pane::Direction::row};
        for (const session::Pane& child : pane.children) {
            if (std::optional<Arrangement> part = put_tiles(child)) {
                all.parts.push_back(*std::move(part));
            }
        }
        if (all.parts.size() == 1) {
            all.parts.front().share = pane.share;
            return all.parts.front();
        }
        return all.parts.empty() ? std::nullopt : std::optional(all);
    }

    void put_control(const std::string& step, const host::ParameterInfo& parameter) {
        const std::string& name = controls_.emplace_back(step + '-' + parameter.id);
        text_ += fmt::format("\n[control {}]\n", name);
        put("sets", step + '.' + parameter.id);
        put("label.en", parameter.label.empty() ? parameter.id : parameter.label);
        put("label.ru", "");
    }

    /// Numbers that have been set come first, then choices that have, and then one more of each
    /// step.
    void put_controls() {
        std::multimap<int, std::pair<std::string, host::ParameterInfo>> ranked;
        for (std::size_t index = 0; index < workspace_.recipe.steps.size(); ++index) {
            const graph::Recipe::Step& step = workspace_.recipe.steps[index];
            const host::PluginRef plugin = registry_.get(BP_KIND_STEP, step.spec.id);
            int unset = 0;
            for (const host::ParameterInfo& parameter : plugin->parameters) {
                const std::optional<int> rank = rank_of(parameter, step);
                // A step's later parameters often matter only beside others.
                if (rank && (step.spec.get(parameter.id) || unset++ == 0)) {
                    ranked.emplace(*rank, std::pair(points_[index + 1], parameter));
                }
            }
        }
        for (const auto& [rank, control] : ranked) {
            if (controls_.size() < usual_controls) {
                put_control(control.first, control.second);
            }
        }
    }

    static std::optional<int> rank_of(const host::ParameterInfo& parameter,
                                      const graph::Recipe::Step& step) {
        const bool is_set = step.spec.get(parameter.id).has_value();
        const bool has_buttons =
            parameter.type == Type::on_off ||
            (parameter.type == Type::choice && parameter.choices.size() <= most_buttons);
        const bool has_keys =
            step.spec.get(parameter.id).value_or("").find('@') != std::string::npos;
        if (step.bypassed || has_keys || parameter.id == "seed") {
            return std::nullopt;
        }
        if (parameter.has_range() && (is_set || !parameter.fallback.empty())) {
            return is_set ? 0 : 2;
        }
        return has_buttons && is_set ? std::optional(1) : std::nullopt;
    }

    const host::Registry& registry_;
    const Workspace& workspace_;
    Language language_;
    std::string text_;
    std::set<std::string> names_{source_name, frame_name};
    /// The name of each probe point.
    std::vector<std::string> points_{source_name};
    std::vector<std::string> controls_;
    std::vector<std::string> assignments_;
    std::string first_viewer_;
};

} // namespace

std::string draft_lesson(const host::Registry& registry, const Workspace& workspace,
                         const std::string& title, Language language) {
    return Drafter(registry, workspace, language).draft(title);
}

fs::path path_for_title(const std::string& title) {
    std::string id;
    for (const char byte : base::lower_case(title)) {
        const auto code = static_cast<unsigned char>(byte);
        if (code >= 0x80 || std::isalnum(code) != 0) {
            id += byte;
        } else if (!id.empty() && !id.ends_with('-')) {
            id += '-';
        }
    }
    if (id.ends_with('-')) {
        id.pop_back();
    }
    if (id.empty()) {
        throw Failure::refused("a lesson needs a title with a letter or a digit in it");
    }
    // It would hide that one.
    if (fs::exists(lesson_files.shipped(id))) {
        id = "my-" + id;
    }
    return lesson_files.users_folder() / (id + lesson_files.extension);
}

} // namespace bp::lessons
