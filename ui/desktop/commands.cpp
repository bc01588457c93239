#include "desktop/commands.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

namespace bp::desktop {
namespace {

/// With a Cyrillic or Greek layout, a letter goes by the place of its key.
SDL_Keycode latin_key(const SDL_Keysym& key) {
    const bool is_letter = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
    return is_letter && key.sym > SDLK_DELETE ? SDLK_a + (key.scancode - SDL_SCANCODE_A) : key.sym;
}

} // namespace

std::string Shortcut::name() const {
    if (key == SDLK_UNKNOWN) {
        return {};
    }
    return std::string((modifiers & ctrl) != 0 ? "Ctrl+" : "") +
           ((modifiers & alt) != 0 ? "Alt+" : "") + ((modifiers & shift) != 0 ? "Shift+" : "") +
           SDL_GetKeyName(key);
}

std::span<const Command> commands_of(const Workbench& bench) {
    return bench.is_teaching() ? lesson_commands() : commands();
}

void offer_command(Workbench& bench, const Command& command) {
    if (command.label.starts_with('-')) {
        ImGui::Separator();
    }
    const session::Document& document = bench.session.document;
    const std::string step = command.label == "Undo"
                                 ? document.undo_name()
                                 : (command.label == "Redo" ? document.redo_name() : "");
    if (ImGui::MenuItem((command.title() + (step.empty() ? "" : ": " + step)).c_str(),
                        command.shortcut.name().c_str(), command.is_ticked(bench),
                        command.can_run(bench))) {
        command.run(bench);
    }
    landmark("command:" + command.title());
}

void offer_commands(Workbench& bench, std::string_view menu) {
    for (const Command& command : commands_of(bench)) {
        if (command.menu == menu) {
            offer_command(bench, command);
        }
    }
}

void command_button(Workbench& bench, std::string_view label, std::string_view title) {
    const Command& command = *std::ranges::find(commands(), title, &Command::title);
    const std::string key = command.shortcut.name();
    ImGui::BeginDisabled(!command.can_run(bench));
    const bool pressed = tool_button("tool:" + command.title(), label,
                                     command.title() + (key.empty() ? "" : " (" + key + ')'),
                                     command.is_ticked(bench));
    ImGui::EndDisabled();
    if (pressed) {
        command.run(bench);
    }
}

void run_shortcut(Workbench& bench, const SDL_Keysym& key, bool is_repeat, bool stop_is_held) {
    const SDL_Keycode code = latin_key(key);
    if (stop_is_held && !bench.is_teaching() && (code == SDLK_j || code == SDLK_l)) {
        bench.session.step(code == SDLK_j ? -1 : 1);
        return;
    }
    int modifiers = 0;
    for (const int either : {ctrl, shift, alt}) {
        modifiers |= (key.mod & either) != 0 ? either : 0;
    }
    for (const Command& command : commands_of(bench)) {
        if (code != SDLK_UNKNOWN && command.shortcut.key == code &&
            command.shortcut.modifiers == modifiers && (command.repeats || !is_repeat) &&
            command.can_run(bench)) {
            return command.run(bench);
        }
    }
}

} // namespace bp::desktop
