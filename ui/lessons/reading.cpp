#include "lessons/reading.hpp"

#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "lessons/lesson.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::lessons {
namespace {

namespace fs = std::filesystem;
using Kind = Section::Kind;

constexpr std::size_t most_controls = 4;

class LessonReader {
public:
    LessonReader(const host::Registry& registry, std::string_view text, const fs::path& path)
        : around_{registry, fs::absolute(path).parent_path()}, sections_(sections_of(text)) {}

    [[nodiscard]] Lesson read() const {
        const Section& head = sections_.front();
        Lesson lesson{.title = head.text("title"), .summary = head.text("summary")};
        if (lesson.title.is_empty()) {
            throw Failure::refused("line 1: the lesson needs a 'title'");
        }
        if (const Setting* order = head.find("order")) {
            lesson.order = at_line(order->line, [&] { return base::number_in(order->value, ""); });
        }
        for (const Section& section : sections_) {
            if (section.kind == Kind::page) {
                lesson.pages.push_back(read_page(section));
            }
        }
        if (lesson.pages.empty()) {
            throw Failure::refused(
                fmt::format("line {}: no [page] follows", sections_.back().line));
        }
        choose_cover(lesson);
        lesson.unused = unused_by(lesson.pages);
        return lesson;
    }

private:
    [[nodiscard]] std::vector<int> unused_by(const std::vector<Page>& pages) const {
        std::vector<int> lines;
        for (const Section& section : sections_) {
            const auto uses = [&](const Page& page) {
                return section.kind == Kind::tile
                           ? std::ranges::count(page.start.tiles, section.name, &Tile::name) > 0
                           : std::ranges::count(page.controls, section.name, &Control::name) > 0;
            };
            const bool is_part = section.kind == Kind::tile || section.kind == Kind::control;
            if (is_part && std::ranges::none_of(pages, uses)) {
                lines.push_back(section.line);
            }
        }
        return lines;
    }

    void choose_cover(Lesson& lesson) const {
        const Setting* cover = sections_.front().find("cover");
        if (cover == nullptr) {
            lesson.cover = lesson.pages.front().start.tiles.front().name;
            return;
        }
        lesson.cover = base::plain_value(cover->value);
        const auto page = std::ranges::find_if(lesson.pages, [&](const Page& each) {
            return std::ranges::count(each.start.tiles, lesson.cover, &Tile::name) > 0;
        });
        if (page == lesson.pages.end()) {
            throw Failure::refused(
                fmt::format("line {}: no page has the tile '{}'", cover->line, lesson.cover));
        }
        lesson.cover_page = page - lesson.pages.begin();
    }

    [[nodiscard]] const Section& section_named(Kind kind, const std::string& name) const {
        std::vector<std::string> known;
        for (const Section& section : sections_) {
            if (section.kind == kind && section.name == name) {
                return section;
            }
            known.push_back(section.kind == kind ? section.name : "");
        }
        std::erase(known, "");
        throw Failure::refused(fmt::format("there is no [{} {}]{}",
                                           kind == Kind::tile ? "tile" : "control", name,
                                           base::did_you_mean(name, known)));
    }

    [[nodiscard]] Page read_page(const Section& section) const {
        Page page{.title = section.text("title"),
                  .text = section.text("text"),
                  .to_try = section.text("try"),
                  .to_notice = section.text("notice"),
                  .line = section.line};
        if (const Setting* expects = section.find("expects")) {
            page.expected_warning = expects->value;
        }
        page.start.input = read_input(section);
        page.start.steps = read_steps(section.find("step") != nullptr ? section : sections_[0]);
        read_tiles(section.require("layout"), page);
        for (const auto& [target, value] : read_assignments(section.find("set"), page.start)) {
            page.start.assign(target, value);
        }
        if (const Setting* controls = section.find("controls")) {
            read_controls(*controls, page);
        }
        if (const Setting* play = section.find("play")) {
            const std::optional<bool> plays = base::switch_in(base::plain_value(play->value));
            if (!plays) {
                throw Failure::refused(fmt::format("line {}: 'play' is on or off", play->line));
            }
            page.plays = *plays;
        }
        return page;
    }

    [[nodiscard]] Spec read_spec(const Setting& setting, const char* kind) const {
        return at_line(setting.line, [&] {
            Spec spec = Spec::parse(setting.value);
            const bool is_viewer = setting.key == "shows" && spec.id == viewer_id;
            const std::vector<host::ParameterInfo> parameters =
                is_viewer ? viewer_parameters() : around_.registry.get(kind, spec.id)->parameters;
            for (auto& [key, value] : spec.values) {
                value = around_.checked(parameter_among(parameters, spec.id, key), value);
            }
            return spec;
        });
    }

    [[nodiscard]] graph::Input read_input(const Section& page) const {
        const bool has_own = page.find("source") != nullptr || page.find("file") != nullptr;
        const Section& section = has_own ? page : sections_.front();
        graph::Input input;
        if (const Setting* source = section.find("source")) {
            input.reader = read_spec(*source, BP_KIND_SOURCE);
        }
        if (const Setting* file = section.find("file")) {
            input.path = around_.whole_path(base::title_in(file->value));
        }
        if (const Setting* rate = (page.find("rate") != nullptr ? page : section).find("rate")) {
            if (!base::parse_rate(rate->value)) {
                throw Failure::refused(
                    fmt::format("line {}: '{}' is no frame rate", rate->line, rate->value));
            }
            input.rate = rate->value;
        }
        if (!input.reader && input.path.empty()) {
            throw Failure::refused(
                fmt::format("line {}: neither page nor lesson has a 'source'", page.line));
        }
        return input;
    }

    static void require_free(const std::string& name, const std::vector<Step>& steps, int line) {
        if (name == source_name || name == frame_name ||
            std::ranges::count(steps, name, &Step::name) > 0) {
            throw Failure::refused(fmt::format(
                "line {}: the name '{}' is taken; a step gets another as in 'step other = ...'",
                line, name));
        }
    }

    [[nodiscard]] std::vector<Step> read_steps(const Section& section) const {
        std::vector<Step> steps;
        for (const Setting& setting : section.settings) {
            if (setting.key == "step") {
                const Spec spec = read_spec(setting, BP_KIND_STEP);
                const std::string name = setting.suffix.empty() ? spec.id : setting.suffix;
                require_free(name, steps, setting.line);
                steps.push_back({name, spec, true, setting.line});
            }
        }
        return steps;
    }

    static std::string read_point(const Setting* setting, const Scene& scene) {
        if (setting == nullptr) {
            return {};
        }
        std::string name = base::plain_value(setting->value);
        at_line(setting->line, [&] { return scene.recipe(name); });
        return name;
    }

    [[nodiscard]] std::string read_leader(const Setting* follows) const {
        if (follows == nullptr) {
            return {};
        }
        const Section* leader = at_line(follows->line, [&] {
            return &section_named(Kind::tile, base::plain_value(follows->value));
        });
        if (read_spec(leader->require("shows"), BP_KIND_SCOPE).id != viewer_id) {
            throw Failure::refused(
                fmt::format("line {}: '{}' is not a viewer", follows->line, leader->name));
        }
        return leader->name;
    }

    void read_tiles(const Setting& layout, Page& page) const {
        page.layout = at_line(layout.line, [&] { return Arrangement::parse(layout.value); });
        Scene& scene = page.start;
        for (const std::string& name : page.layout.tiles()) {
            const Section& section =
                *at_line(layout.line, [&] { return &section_named(Kind::tile, name); });
            if (std::ranges::count(scene.tiles, name, &Tile::name) > 0) {
                throw Failure::refused(
                    fmt::format("line {}: it has the tile '{}' twice", layout.line, name));
            }
            require_free(name, scene.steps, section.line);
            scene.tiles.push_back({.name = name,
                                   .shows = read_spec(section.require("shows"), BP_KIND_SCOPE),
                                   .title = section.text("title"),
                                   .at = read_point(section.find("at"), scene),
                                   .against = read_point(section.find("against"), scene),
                                   .follows = read_leader(section.find("follows")),
                                   .line = section.line});
        }
        for (Tile& tile : scene.tiles) {
            tile.with = read_assignments(section_named(Kind::tile, tile.name).find("with"), scene);
        }
    }

    [[nodiscard]] std::vector<Assignment> read_assignments(const Setting* setting,
                                                           const Scene& scene) const {
        if (setting == nullptr || setting->value.empty()) {
            return {};
        }
        return at_line(setting->line, [&] {
            std::vector<Assignment> all;
            for (const auto& [key, value] :
                 Spec::parse(setting->key + ':' + setting->value).values) {
                const Target target = Target::parse(key);
                all.push_back(
                    {target, around_.checked(scene.parameter_of(around_.registry, target), value)});
            }
            return all;
        });
    }

    void read_controls(const Setting& setting, Page& page) const {
        const std::vector<std::string> names = base::split(setting.value, ',');
        if (names.size() > most_controls) {
            throw Failure::refused(fmt::format("line {}: a page has at most {} controls",
                                               setting.line, most_controls));
        }
        for (const std::string& name : names) {
            const Section& section = *at_line(setting.line, [&] {
                return &section_named(Kind::control, base::plain_value(name));
            });
            page.controls.push_back(read_control(around_, section, page.start));
        }
    }

    Surroundings around_;
    std::vector<Section> sections_;
};

} // namespace

std::string Surroundings::whole_path(const std::string& path) const {
    const fs::path own = folder / path;
    const fs::path shipped = base::shipped_folder() / lesson_files.folder / path;
    std::error_code unknown;
    const bool is_shipped = !fs::exists(own, unknown) && fs::exists(shipped, unknown);
    return (is_shipped ? shipped : own).lexically_normal();
}

std::string Surroundings::checked(const host::ParameterInfo& parameter,
                                  const std::string& value) const {
    if (value == no_value) {
        return value;
    }
    return parameter.names_a_file() ? whole_path(value)
                                    : host::checked_value(parameter, value).text;
}

Lesson parse_lesson(const host::Registry& registry, std::string_view text, const fs::path& path) {
    try {
        Lesson lesson = LessonReader(registry, text, path).read();
        lesson.id = path.stem();
        lesson.path = path;
        return lesson;
    } catch (const Failure& failure) {
        throw failure.in(path);
    }
}

} // namespace bp::lessons
