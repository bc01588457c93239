// All that a menu or a key can do, declared once.
#pragma once

#include "desktop/workbench.hpp"

#include <SDL_keyboard.h>

namespace bp::desktop {

constexpr int ctrl = KMOD_CTRL;
constexpr int shift = KMOD_SHIFT;
constexpr int alt = KMOD_ALT;

struct Shortcut {
    SDL_Keycode key = SDLK_UNKNOWN;
    /// Of `ctrl`, `shift` and `alt`.
    int modifiers = KMOD_NONE;

    static Shortcut of(const SDL_Keysym& key);
    /// Its key is SDLK_UNKNOWN if there is no such name.
    static Shortcut named(std::string_view name);
    /// "Ctrl+Shift+Z"
    [[nodiscard]] std::string name() const;

    friend bool operator==(const Shortcut&, const Shortcut&) = default;
};

struct Command {
    using Question = bool (*)(const Workbench&);

    std::string_view menu;
    /// One that starts with a dash has a line above it. Stored keys go by the title.
    std::string_view label;
    Shortcut usual_key;
    void (*run)(Workbench&) = nullptr;
    /// Null for always, and for one that is no switch.
    Question is_enabled = nullptr;
    Question is_on = nullptr;
    /// It runs again while its key is held.
    bool repeats = false;

    [[nodiscard]] bool can_run(const Workbench& bench) const {
        return is_enabled == nullptr || is_enabled(bench);
    }
    [[nodiscard]] bool is_ticked(const Workbench& bench) const {
        return is_on != nullptr && is_on(bench);
    }
    [[nodiscard]] std::string title() const {
        return std::string(label.substr(label.starts_with('-') ? 1 : 0));
    }
};

std::span<const Command> commands();
/// They take the place of the others in the Lessons workspace.
std::span<const Command> lesson_commands();
std::span<const Command> commands_of(const Workbench& bench);

/// As a line of a menu.
void offer_command(Workbench& bench, const Command& command);
void offer_commands(Workbench& bench, std::string_view menu);
/// A button for the command of that title, whose tip names its key.
void command_button(Workbench& bench, std::string_view label, std::string_view title);

} // namespace bp::desktop
