#include "desktop/dialogs/palette.hpp"

#include "desktop/commands.hpp"
#include "desktop/dialogs/dialog.hpp"
#include "desktop/keys.hpp"
#include "desktop/widgets/controls.hpp"
#include "project/finder.hpp"
#include "session/links.hpp"

#include <SDL_clipboard.h>

namespace bp::desktop {
namespace {

void leave_lessons(Workbench& bench) {
    if (bench.is_teaching()) {
        bench.switch_workspace(bench.preferences.workspace);
    }
}

/// In the tile under the pointer if that has a scope, or else in the last that has one.
void show_scope(Workbench& bench, const std::string& id) {
    using session::Tile;
    const std::vector<Tile*> tiles = bench.layout.tiles();
    Tile* chosen = nullptr;
    for (int number = 0; number < std::ssize(tiles); ++number) {
        if (tiles[number]->kind == Tile::Kind::scope) {
            chosen = tiles[number];
            if (number == bench.pointed_at) {
                break;
            }
        }
    }
    if (chosen == nullptr && std::ssize(tiles) < session::most_tiles) {
        bench.layout.split(tiles.front(), session::Pane::Direction::row);
        chosen = bench.layout.tiles().at(1);
    }
    (chosen != nullptr ? chosen : tiles.back())->show_scope(id);
    bench.maximised.reset();
}

void copy_measuring(Workbench& bench, const std::string& meter) {
    const std::string arguments = arguments_of(bench.session);
    const std::string line =
        "backporch measure " + (arguments.empty() ? "FILE" : arguments) + " -m " + meter;
    SDL_SetClipboardText(line.c_str());
    bench.session.remark = "Meters run on the command line. Copied: " + line;
}

void use_plugin(Workbench& bench, const host::Plugin& plugin) {
    leave_lessons(bench);
    if (plugin.kind == BP_KIND_STEP) {
        add_step(bench.session, bench.session.step_count(), {plugin.id, {}});
    } else if (plugin.kind == BP_KIND_SCOPE) {
        show_scope(bench, plugin.id);
    } else if (plugin.kind == BP_KIND_METER) {
        copy_measuring(bench, plugin.id);
    } else if (plugin.kind == BP_KIND_SINK) {
        bench.export_extension = '.' + plugin.extensions.front();
        bench.picked_plugin = plugin.id;
        bench.dialog = Dialog::export_file;
    } else if (plugin.uses_path()) {
        bench.picked_plugin = plugin.id;
        bench.dialog = Dialog::open;
    } else {
        bench.open_generator(plugin.id);
    }
}

} // namespace

void Palette::add(Offer offer, std::function<void()> action) {
    offers_.push_back(std::move(offer));
    actions_.push_back(std::move(action));
}

void Palette::add_commands(Workbench& bench) {
    for (const Command& command : commands_of(bench)) {
        if (!command.menu.empty()) {
            const std::string menu(command.menu);
            const bool can_run = command.can_run(bench);
            add({{command.title(), menu,
                  "In the " + menu + " menu." + (can_run ? "" : " It has nothing to work on now.")},
                 shortcut_of(bench, command).name(),
                 can_run},
                [&bench, &command] { command.run(bench); });
        }
    }
    for (const char* name : session::workspace_names) {
        add({{session::workspace_title(name), std::string(name) + " workspace"}, "workspace"},
            [&bench, name] { bench.visit_workspace(name); });
    }
}

void Palette::add_plugins(Workbench& bench) {
    for (const auto& [kind, use] : {std::pair{BP_KIND_STEP, "add step"},
                                    {BP_KIND_SCOPE, "show scope"},
                                    {BP_KIND_SOURCE, "source"},
                                    {BP_KIND_METER, "meter"},
                                    {BP_KIND_SINK, "export"}}) {
        for (const host::PluginRef& plugin : listed_plugins(bench.session.engine.registry, kind)) {
            Offer offer = offer_of(*plugin);
            offer.about.names += std::string(" ") + use;
            offer.aside = use;
            offer.is_enabled = plugin->kind != BP_KIND_SINK ||
                               (bench.has_material() && !plugin->extensions.empty());
            add(offer, [&bench, plugin] { use_plugin(bench, *plugin); });
        }
    }
}

void Palette::add_files(Workbench& bench) {
    for (const std::string& name : base::chain_presets.names()) {
        add({{name, "add preset", "Adds the preset's steps to the chain."}, "add preset"},
            [&bench, name] {
                leave_lessons(bench);
                add_preset(bench.session, name);
            });
    }
    for (const auto& entry : lessons::all_lessons(bench.session.engine.registry)) {
        if (entry.lesson) {
            const lessons::Language language = bench.classroom.language;
            add({{entry.lesson->title.in(language), entry.id + " lesson",
                  entry.lesson->summary.in(language)},
                 "lesson"},
                [&bench, lesson = *entry.lesson] {
                    bench.switch_workspace(session::lessons_workspace);
                    bench.classroom.open(lesson);
                });
        }
    }
    for (const std::string& path : bench.preferences.recent_files) {
        add({{project::file_name_of(path), "open recent file", path}, "recent file"},
            [&bench, path] { bench.open_file({path}); });
    }
}

void Palette::draw(Workbench& bench) {
    if (!begin_dialog(bench, "palette", bench.dialog == Dialog::palette ? "Find" : nullptr, 620)) {
        offers_.clear();
        actions_.clear();
        return;
    }
    if (offers_.empty()) {
        add_commands(bench);
        add_plugins(bench);
        add_files(bench);
    }
    const std::optional<std::size_t> picked =
        pick_from(offers_, {.hint = "A command, a plugin, a workspace or a lesson",
                            .column_width = ImGui::GetContentRegionAvail().x,
                            .rows = 12});
    ImGui::EndPopup();
    if (picked) {
        close_dialog(bench);
        actions_[*picked]();
    }
}

} // namespace bp::desktop
