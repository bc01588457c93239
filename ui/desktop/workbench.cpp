#include "desktop/workbench.hpp"

#include <fmt/core.h>

namespace bp::desktop {

Workbench::Workbench(session::Session& of, session::Preferences remembered)
    : session(of), preferences(std::move(remembered)) {}

bool Workbench::is_exporting() const {
    return session.exporting && session.exporting->outcome() == nullptr;
}

bool Workbench::shows_dialog() const {
    return shows_open_dialog || shows_export_dialog || shows_keys || shows_about;
}

void Workbench::open_file(const std::string& path) {
    session.open({.path = path}, false);
    preferences.note_file(path);
}

void Workbench::open_generator(const std::string& id) {
    session.open({.reader = graph::Spec{id, {}}}, false);
}

void Workbench::switch_workspace(const std::string& name) {
    remember_layout();
    workspace = name;
    const auto remembered = preferences.layouts.find(name);
    layout = remembered == preferences.layouts.end() ? session::standard_layout(name)
                                                     : remembered->second;
    maximised.reset();
}

void Workbench::remember_layout() {
    if (workspace.empty() || layout == session::standard_layout(workspace)) {
        preferences.layouts.erase(workspace);
    } else {
        preferences.layouts[workspace] = layout;
    }
}

std::string Workbench::material_name() const {
    const std::filesystem::path path = session.document.recipe().input.path;
    if (!path.empty()) {
        return (path.has_filename() ? path : path.parent_path()).filename();
    }
    const host::PluginRef generator = session.plugin_of(0);
    return generator ? generator->title : session.spec_of(0).id;
}

std::string Workbench::point_name(int point) const {
    const int number = session.resolve(point);
    if (point == session::Tile::output || (number > 0 && number == session.document.step_count())) {
        return "Output";
    }
    return number == 0 ? "Source" : fmt::format("After {} {}", number, link_name(number));
}

std::string Workbench::link_name(session::Link link) const {
    if (link == 0) {
        return material_name();
    }
    const host::PluginRef plugin = session.plugin_of(link);
    return plugin ? plugin->title : session.spec_of(link).id;
}

} // namespace bp::desktop
