#include "desktop/workbench.hpp"

#include <fmt/core.h>

namespace bp::desktop {

namespace fs = std::filesystem;

Workbench::Workbench(session::Session& of, playback::Speaker& speaker,
                     session::Preferences remembered, const std::function<void()>& wake)
    : session(of), editor(of), preferences(std::move(remembered)),
      autosave(of.engine.registry, session::recovery_folder(), wake),
      recoveries(session::find_recoveries(session::recovery_folder())),
      classroom(of.engine, speaker, wake) {
    classroom.language = attempt([this] {
                             return lessons::language_named(preferences.language);
                         }).value_or(lessons::usual_language());
}

void Workbench::leave_project(std::function<void()> then) {
    if (session.document.is_modified()) {
        when_safe = std::move(then);
        dialog = Dialog::unsaved;
    } else {
        then();
    }
}

void Workbench::start_with(timeline::Opened opened, const std::string& path) {
    const bool is_edit = opened.project.sole == Id::none;
    session::start_with(session, std::move(opened), path, false);
    editor.forget_clipboard();
    editor.targets = {};
    time_view = {};
    if (is_edit || is_teaching()) {
        switch_workspace(is_edit ? "edit" : preferences.workspace);
    }
    const bool has_losses =
        std::ranges::count(session.list_messages, graph::Message::Level::warning,
                           &graph::Message::level) > 0;
    dialog = has_losses ? Dialog::list_report : Dialog::none;
}

void Workbench::new_project() {
    leave_project([this] { start_with({}, ""); });
}

void Workbench::open_file(const graph::Input& input) {
    const graph::Builder builder(session.engine);
    const std::string& path = input.path;
    session.attempt_to([&] {
        if (!timeline::holds_a_project(builder, input)) {
            open_medium(session, input);
            preferences.note_file(path);
            if (session.monitored() != nullptr || is_teaching()) {
                switch_workspace(session.monitored() != nullptr ? "edit" : preferences.workspace);
            }
            return;
        }
        try {
            // It is read first, so that a bad file costs nothing.
            auto opened =
                std::make_shared<timeline::Opened>(timeline::open_project(builder, input));
            preferences.note_file(path);
            leave_project([this, opened, path] { start_with(std::move(*opened), path); });
        } catch (const timeline::RateWanted& wanted) {
            const std::string why = wanted.what();
            rateless = {path, why.substr(0, why.rfind(';'))};
            dialog = Dialog::rate;
        }
    });
}

void Workbench::open_generator(const std::string& id) {
    open_medium(session, {.reader = Spec{id, {}}});
}

void Workbench::take_dropped(const std::string& path) {
    if (is_editing() &&
        !timeline::holds_a_project(graph::Builder(session.engine), {.path = path})) {
        import_media(session, {{.path = path}});
    } else {
        open_file({path});
    }
}

void Workbench::recover(std::size_t index) {
    leave_project([this, index] {
        const session::Recovery recovery = recoveries.at(index);
        session.attempt_to([&] {
            start_with(
                timeline::open_project(graph::Builder(session.engine), {.path = recovery.file}),
                "");
            session.document.mark_saved(recovery.origin);
            session.document.mark_unsaved();
            autosave.keep(session.document.project(), recovery.origin);
            autosave.supersede(recovery);
            recoveries.erase(recoveries.begin() + std::ptrdiff_t(index));
        });
    });
}

void Workbench::save() {
    // If it cannot be saved where it is, another place may still take it.
    if (session.document.path().empty() || !save_as(std::string(session.document.path()))) {
        dialog = Dialog::save;
    }
}

bool Workbench::save_as(const std::string& path) {
    if (!session::save(session, path)) {
        return false;
    }
    preferences.note_file(path);
    session.remark = "Saved " + path;
    dialog = Dialog::none;
    if (const auto then = std::exchange(when_safe, nullptr)) {
        then();
    }
    return true;
}

void Workbench::deliver(const std::vector<Id>& deliveries) {
    const auto is_there = [this](Id id) {
        std::error_code unknown;
        return fs::exists(find(session.project().deliveries, id)->path, unknown);
    };
    if (std::ranges::any_of(deliveries, is_there)) {
        to_deliver = deliveries;
        dialog = Dialog::replace;
        return;
    }
    for (const Id id : deliveries) {
        queue_delivery(session, id, false);
    }
}

void Workbench::quit() {
    if (recall_lesson_draft()) {
        return;
    }
    if (session.renders.running() != nullptr && !std::exchange(has_warned_of_render_, true)) {
        session.remark = "A render is running. Quit again to stop it.";
        return;
    }
    has_warned_of_render_ = false;
    leave_project([this] {
        session.document.mark_saved(session.document.path());
        wants_to_quit = true;
    });
}

void Workbench::visit_workspace(const std::string& name) {
    switch_workspace(name);
    // The next run is to show its material.
    if (!is_teaching()) {
        preferences.workspace = name;
    }
}

void Workbench::switch_workspace(const std::string& name) {
    remember_layout();
    is_layout_lent_ = false;
    workspace = name;
    // Only what is on show plays.
    if (is_teaching()) {
        session.stop();
    } else {
        classroom.rest();
    }
    const auto remembered = preferences.layouts.find(name);
    layout = remembered == preferences.layouts.end() ? session::standard_layout(name)
                                                     : remembered->second;
    maximised.reset();
    const bool is_of_stream = name == "mpeg2" || name == "ts" || name == "dvb";
    // What was switched on for a stream's sake is not to go on as a check of the programme.
    const bool stays_on = session.review.is_on && session.review.stream_meter.empty();
    session.review.is_on =
        stays_on || is_of_stream || name == "qc" || name == "tape" || name == "sdi";
    session.review.stream_meter = is_of_stream ? name : "";
    if (!is_editing()) {
        session.focus(false);
        session.selection = {.link = session.step_count()};
    }
}

void Workbench::remember_layout() {
    if (is_layout_lent_) {
        return;
    }
    if (workspace.empty() || layout == session::standard_layout(workspace)) {
        preferences.layouts.erase(workspace);
    } else {
        preferences.layouts[workspace] = layout;
    }
}

std::string Workbench::material_name() const {
    const Project& project = session.project();
    if (!session.document.path().empty()) {
        return fs::path(session.document.path()).filename();
    }
    return project.sole != Id::none ? link_name(0)
                                    : (project.name.empty() ? "Untitled" : project.name);
}

std::string Workbench::point_name(int point) const {
    const int number = session.resolve(point);
    if (number == session::Tile::monitor) {
        return "Source monitor";
    }
    if (point == session::Tile::output || (number > 0 && number == session.step_count())) {
        return session.previewed() != nullptr ? session.previewed()->name : "Output";
    }
    if (number == 0) {
        return session.project().sole != Id::none ? "Source" : "Timeline";
    }
    return fmt::format("After {} {}", number, link_name(number));
}

std::string Workbench::link_name(session::Link link) const {
    const project::Medium* sole = find(session.project().bin, session.project().sole);
    if (link == 0 && (sole == nullptr || !sole->path.empty())) {
        return sole != nullptr ? sole->name : "Timeline";
    }
    const host::PluginRef plugin = plugin_at(session, link);
    return plugin ? plugin->title : tuning_at(session, link).spec.id;
}

} // namespace bp::desktop
