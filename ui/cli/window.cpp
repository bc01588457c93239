// backporch without a command
#include "desktop/window.hpp"

#include "cli/json.hpp"
#include "cli/material.hpp"
#include "draw/png.hpp"
#include "graph/staging.hpp"
#include "session/layout.hpp"

#include <unistd.h>

namespace bp::cli {
namespace {

/// A quarter of the machine's memory, within reason.
std::size_t cache_budget() {
    const auto memory = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return std::clamp(memory / 4, std::size_t{256} << 20, std::size_t{1} << 30);
}

desktop::Startup startup_of(const WindowOptions& options) {
    desktop::Startup startup{.recipe = recipe_of(options.chain),
                             .exit_at_end = options.exit_at_end,
                             .tell = print_message};
    if (options.workspace) {
        startup.workspace = session::workspace_named(*options.workspace);
    }
    if (!options.files.empty()) {
        startup.recipe.input.path = options.files.front();
        startup.other_files.assign(options.files.rbegin(), options.files.rend() - 1);
    } else if (!options.chain.from) {
        startup.recipe.input.reader = host::Spec::parse("demo");
        if (startup.recipe.steps.empty()) {
            startup.recipe.steps.push_back(
                {host::Spec::parse("convert:to=576i25,aspect=4:3,fit=letterbox")});
        }
        startup.workspace = startup.workspace.value_or("engineering");
        startup.loop = !options.exit_at_end;
    }
    return startup;
}

} // namespace

Exit window(const WindowOptions& options, const std::stop_token& stop) {
    desktop::Startup startup = startup_of(options);
    graph::Engine engine({.threads = options.chain.threads,
                          .budget_bytes = cache_budget(),
                          .retention = graph::Retention::everything});
    print_rejections(engine.registry);
    check_spelling(startup.recipe, engine.registry);
    for (const std::string& file : options.files) {
        graph::check_readable(file);
    }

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
