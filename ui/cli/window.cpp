// backporch without a command
#include "desktop/window.hpp"

#include "cli/json.hpp"
#include "cli/material.hpp"
#include "draw/png.hpp"
#include "graph/staging.hpp"
#include "session/layout.hpp"
#include "timeline/delivery.hpp"
#include "workshop/sources.hpp"

#include <unistd.h>

namespace bp::cli {
namespace {

/// A quarter of the machine's memory, within reason.
std::size_t cache_budget() {
    const auto memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return std::clamp(memory / 4, std::size_t{256} << 20, std::size_t{1} << 30);
}

host::Loading loading_for_the_window(const WindowOptions& options) {
    host::Loading loading = loading_of(options.chain.plugins);
    for (const std::string& folder : options.watched) {
        if (std::error_code unknown; !std::filesystem::exists(folder, unknown)) {
            throw Failure::refused("there is no such folder").in(folder);
        }
        loading.places.insert(loading.places.begin(), workshop::built_place(folder));
    }
    return loading;
}

/// The window builds in the background, but the command line cannot name what is not built.
void build_what_is_named(const WindowOptions& options, host::Registry& registry,
                         const std::stop_token& stop) {
    const auto known = attempt([&] {
        const graph::Recipe recipe = recipe_of(registry, options.chain);
        check_steps(registry, recipe);
        return !recipe.input.reader || registry.get(BP_KIND_SOURCE, recipe.input.reader->id);
    });
    for (const std::string& folder : options.watched) {
        if (!known && workshop::holds_sources(folder)) {
            print_message({graph::Message::Level::note, "building " + folder});
            const host::Transcript build = workshop::build_sources(folder, false, stop);
            if (!build.has_succeeded) {
                throw Failure::refused("it does not build:\n" + build.text).in(folder);
            }
            registry.look_again();
        }
    }
}

void choose_lesson(const WindowOptions& options, const host::Registry& registry,
                   desktop::Startup& startup) {
    const LessonOptions& asked = options.lesson;
    if (asked.language) {
        startup.language = lessons::language_named(*asked.language);
    }
    if (asked.name) {
        if (options.workspace && startup.workspace != session::lessons_workspace) {
            throw Failure::refused("--lesson opens the workspace lessons, and no other");
        }
        startup.workspace = session::lessons_workspace;
        startup.lesson = lessons::load_lesson(registry, *asked.name);
        startup.page = asked.page;
        startup.scene = startup.lesson->page(asked.page).scene_with(asked.settings);
    }
    if (startup.workspace == session::lessons_workspace && options.exit_at_end) {
        throw Failure::refused("lessons have no end for --exit-at-end to wait for");
    }
}

desktop::Startup startup_of(const WindowOptions& options, const graph::Builder& builder) {
    desktop::Startup startup{.exit_at_end = options.exit_at_end, .tell = print_message};
    graph::Recipe recipe = recipe_of(builder.engine().registry, options.chain);
    startup.watched = options.watched;
    if (!options.watched.empty()) {
        startup.workspace = "develop";
    }
    if (options.workspace) {
        startup.workspace = session::workspace_named(*options.workspace);
    }
    choose_lesson(options, builder.engine().registry, startup);
    if (!options.files.empty()) {
        recipe.input.path = startup.path = options.files.front();
        startup.other_files.assign(options.files.begin() + 1, options.files.end());
    } else if (!options.chain.from && !options.watched.empty()) {
        recipe.input.reader = Spec::parse("pattern");
    } else if (!options.chain.from) {
        recipe.input.reader = Spec::parse("demo");
        if (recipe.steps.empty()) {
            recipe.steps.push_back({Spec::parse("convert:to=576i25,aspect=4:3,fit=letterbox")});
        }
        startup.workspace = startup.workspace.value_or("engineering");
        startup.loop = !options.exit_at_end;
    }
    for (const std::string& file : options.files) {
        graph::check_readable(file);
    }
    startup.opened = open_recipe(builder, recipe);
    std::ranges::for_each(startup.opened.messages, print_message);
    if (options.delivery) {
        project::Project& project = startup.opened.project;
        const project::Delivery named = timeline::delivery_named(
            *options.delivery, project, std::filesystem::absolute("delivery"));
        if (find(project.deliveries, named.id) == nullptr) {
            project.deliveries.push_back(named);
        }
        startup.delivery = named.id;
    }
    // An edit waits for its editor, and a plugin for its author.
    startup.play = options.play || options.exit_at_end ||
                   (startup.opened.project.sole != project::Id::none && options.watched.empty());
    return startup;
}

} // namespace

Exit window(const WindowOptions& options, const std::stop_token& stop) {
    graph::Engine engine({.threads = options.chain.threads,
                          .budget_bytes = cache_budget(),
                          .retention = graph::Retention::everything,
                          .plugins = loading_for_the_window(options)});
    build_what_is_named(options, engine.registry, stop);
    print_rejections(engine.registry);
    desktop::Startup startup = startup_of(options, graph::Builder(engine, stop));

    std::optional<graph::Staging> screenshot;
    if (!options.screenshot.empty()) {
        screenshot.emplace(options.screenshot, true, options.files);
        startup.take_screenshot = [&](const Plane<const std::uint32_t>& pixels) {
            screenshot->write(draw::png_of(pixels));
            screenshot->commit();
        };
    }
    std::optional<graph::Staging> stats;
    if (!options.stats.empty()) {
        stats.emplace(options.stats, true, options.files);
    }
    const playback::Statistics played = desktop::run_window(engine, startup, stop);
    if (stats) {
        const Json json{{"frames_shown", played.frames_shown},
                        {"frames_dropped", played.frames_dropped},
                        {"scope_updates", played.scope_updates},
                        {"seconds", played.seconds}};
        stats->write(json.dump() + '\n');
        stats->commit();
    }
    return Exit::done;
}

} // namespace bp::cli
