// All that a menu or a key can do, declared once.
#pragma once

#include "desktop/workbench.hpp"

#include <SDL_keyboard.h>

namespace bp::desktop {

struct Shortcut {
    SDL_Keycode key = SDLK_UNKNOWN;
    /// Of KMOD_CTRL, KMOD_SHIFT and KMOD_ALT.
    int modifiers = KMOD_NONE;

    /// "Ctrl+Shift+Z"
    [[nodiscard]] std::string name() const;
};

struct Command {
    using Question = bool (*)(const Workbench&);

    std::string_view menu;
    /// One that starts with a dash has a line above it.
    std::string_view label;
    Shortcut shortcut;
    void (*run)(Workbench&) = nullptr;
    /// Null for always, and for one that is no switch.
    Question is_enabled = nullptr;
    Question is_on = nullptr;
    /// It runs again while its key is held.
    bool repeats = false;

    [[nodiscard]] std::string title() const {
        return std::string(label.substr(label.starts_with('-') ? 1 : 0));
    }
};

std::span<const Command> commands();

/// Runs what the key stands for. `stop_is_held` makes J and L step.
void run_shortcut(Workbench& bench, const SDL_Keysym& key, bool is_repeat, bool stop_is_held);

} // namespace bp::desktop
