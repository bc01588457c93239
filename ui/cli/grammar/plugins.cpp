// The commands on plugins and on presets.
#include "cli/grammar/grammar.hpp"
#include "cli/grammar/options.hpp"

namespace bp::cli {
namespace {

struct PluginsOptions {
    PluginOptions plugins;
    bool as_json = false;
    bool as_markdown = false;
    std::string id;
    NewPluginOptions made;
};

void add_plugin_check(Grammar& grammar, CLI::App& parent) {
    auto& options = grammar.hold<CheckOptions>();
    CLI::App& app =
        grammar.command(parent, "check", "Try a plugin on all formats, sizes, settings and orders",
                        [&] { return check_plugin(options, grammar.stop); });
    app.add_option("PATH", options.path, "Its shared object")->option_text(" ")->required();
    app.add_option("--with", options.specs, "Values for a plugin, such as those that it requires")
        ->option_text("ID:KEY=VALUE")
        ->allow_extra_args(false);
    app.add_option("--input", options.inputs,
                   "A file for a reader, or for a plugin that needs real material; may be repeated")
        ->option_text("FILE")
        ->allow_extra_args(false);
    app.add_flag("--json", options.json, "Print one JSON object, with every fault");
    add_plugin_options(app, options.plugins);
}

} // namespace

void add_plugins(Grammar& grammar) {
    auto& options = grammar.hold<PluginsOptions>();
    const auto list = [&] {
        return options.as_markdown ? print_reference(options.plugins)
                                   : list_plugins(options.plugins, options.as_json);
    };
    CLI::App& app =
        grammar.command(grammar.program, "plugins", "List, describe, make or check plugins", list);
    CLI::App& lister = grammar.command(app, "list", "List every plugin", list);
    lister.add_flag("--json", options.as_json, "Print a JSON array");
    lister.add_flag("--markdown", options.as_markdown, "Print the reference, with every parameter")
        ->excludes("--json");
    add_places_option(lister, options.plugins);
    CLI::App& shower = grammar.command(app, "show", "Describe a plugin and its parameters",
                                       [&] { return show_plugin(options.plugins, options.id); });
    shower.add_option("ID", options.id, "Such as convert")->option_text(" ")->required();
    add_places_option(shower, options.plugins);
    CLI::App& maker = grammar.command(app, "new", "Make the project of a new plugin",
                                      [&] { return new_plugin(options.made); });
    maker.add_option("NAME", options.made.folder, "Its folder, whose name is the plugin's ID")
        ->option_text(" ")
        ->required();
    maker
        .add_option("--kind", options.made.kind,
                    "step, source, sink, scope or meter; by default step")
        ->option_text("KIND");
    add_plugin_check(grammar, app);
}

void add_presets(Grammar& grammar) {
    auto& options = grammar.hold<SavePresetOptions>();
    const auto list = [&] { return list_presets(options.chain.plugins); };
    CLI::App& app =
        grammar.command(grammar.program, "presets", "List the saved chains, or save one", list);
    add_places_option(grammar.command(app, "list", "List the saved chains", list),
                      options.chain.plugins);
    CLI::App& saver = grammar.command(app, "save", "Save the steps as a preset",
                                      [&] { return save_preset(options); });
    saver.add_option("NAME", options.name, "Its name, or the path of a .chain file")
        ->option_text(" ")
        ->required();
    add_step_options(saver, options.chain);
    add_places_option(saver, options.chain.plugins);
    saver.add_flag("--force", options.force, "Replace an existing preset");
}

} // namespace bp::cli
