// Which key runs which command: the usual ones, and those that the user has chosen.
#pragma once

#include "desktop/commands.hpp"

namespace bp::desktop {

Shortcut shortcut_of(const Workbench& bench, const Command& command);
/// For a tip: "Mark in (I)". `id` is that of the command.
std::string with_key(const Workbench& bench, std::string_view words, std::string_view id);
/// The same, with its title for the words.
std::string tip_of(const Workbench& bench, std::string_view id);
/// For a sentence: the key of that command, or its place in the menus if it has none.
std::string way_to(const Workbench& bench, std::string_view id);

/// The key is taken from any other command that has it. Returns the titles of those. Throws a
/// Failure for a key that starts a timecode.
std::vector<std::string> rebind(Workbench& bench, const Command& command, Shortcut shortcut);
/// A sentence for each of the remembered keys that cannot be used.
std::vector<std::string> faults_in_keys(const session::Preferences& preferences);

/// The enabled command that has the key, and first one that the user gave it to; null if there is
/// none.
const Command* command_for(const Workbench& bench, Shortcut pressed);

} // namespace bp::desktop
