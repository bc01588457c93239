// backporch presets list, and backporch presets save
#include "graph/presets.hpp"
#include "base/assets.hpp"
#include "cli/material.hpp"

#include <fmt/core.h>

namespace bp::cli {

Exit list_presets(const PluginOptions& options) {
    const host::Registry registry(loading_of(options));
    for (const std::string& name : base::chain_presets.names()) {
        const auto steps = attempt([&] { return graph::load_preset(registry, name); });
        std::string words = steps ? "" : std::string(" ") + steps.error().what();
        for (const graph::Recipe::Step& step : steps.value_or(std::vector<graph::Recipe::Step>())) {
            words +=
                fmt::format(fmt::runtime(step.bypassed ? " ({})" : " {}"), step.spec.to_string());
        }
        fmt::print("{}\n", printable(fmt::format("{:<19}{}", name, words)));
    }
    return Exit::done;
}

Exit save_preset(const SavePresetOptions& options) {
    const host::Registry registry(loading_of(options.chain.plugins));
    const graph::Recipe recipe = recipe_of(registry, options.chain);
    check_steps(registry, recipe);
    const std::filesystem::path path = graph::preset_path(options.name);
    graph::save_preset(registry, recipe.steps, path, options.force);
    if (std::error_code unknown;
        path.parent_path() == base::chain_presets.users_folder() &&
        std::filesystem::exists(base::chain_presets.shipped(path.stem()), unknown)) {
        print_message({graph::Message::Level::note,
                       "it takes the place of Backporch's own preset of that name"});
    }
    fmt::print("{}\n", printable(path));
    return Exit::done;
}

} // namespace bp::cli
