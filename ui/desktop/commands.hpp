// All that a menu or a key can do, declared once.
#pragma once

#include "desktop/shortcut.hpp"
#include "desktop/workbench.hpp"

namespace bp::desktop {

struct Command {
    using Question = bool (*)(const Workbench&);

    /// Never changes: stored keys go by it.
    std::string_view id;
    std::string_view menu;
    /// One that starts with a dash has a line above it.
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
/// Throws if there is none.
const Command& command_called(std::span<const Command> set, std::string_view id);

/// As a line of a menu.
void offer_command(Workbench& bench, const Command& command);
void offer_commands(Workbench& bench, std::string_view menu);
/// A button for a command, whose tip names its key.
void command_button(Workbench& bench, std::string_view label, std::string_view id);

} // namespace bp::desktop
