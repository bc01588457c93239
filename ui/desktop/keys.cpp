#include "desktop/keys.hpp"

#include <algorithm>

namespace bp::desktop {
namespace {

bool has_command(std::span<const Command> set, std::string_view id) {
    return std::ranges::count(set, id, &Command::id) > 0;
}

const Command& any_command_called(std::string_view id) {
    return command_called(has_command(commands(), id) ? commands() : lesson_commands(), id);
}

bool starts_timecode(Shortcut shortcut) {
    const SDL_Keycode key = shortcut.key;
    const bool is_digit =
        (key >= SDLK_0 && key <= SDLK_9) || (key >= SDLK_KP_1 && key <= SDLK_KP_PERIOD);
    const std::array<SDL_Keycode, 5> signs{SDLK_PLUS, SDLK_MINUS, SDLK_PERIOD, SDLK_KP_PLUS,
                                           SDLK_KP_MINUS};
    return (shortcut.modifiers & (ctrl | alt)) == 0 &&
           (is_digit || std::ranges::count(signs, key) > 0);
}

void remember_key(Workbench& bench, const Command& command, Shortcut shortcut) {
    if (shortcut == command.usual_key) {
        bench.preferences.keys.erase(std::string(command.id));
    } else {
        bench.preferences.keys[std::string(command.id)] = shortcut.name();
    }
}

} // namespace

Shortcut shortcut_of(const Workbench& bench, const Command& command) {
    const auto chosen = bench.preferences.keys.find(std::string(command.id));
    return chosen == bench.preferences.keys.end() ? command.usual_key
                                                  : Shortcut::named(chosen->second);
}

std::string with_key(const Workbench& bench, std::string_view words, std::string_view id) {
    const std::string key = shortcut_of(bench, any_command_called(id)).name();
    return std::string(words) + (key.empty() ? "" : " (" + key + ')');
}

std::string tip_of(const Workbench& bench, std::string_view id) {
    return with_key(bench, any_command_called(id).title(), id);
}

std::string way_to(const Workbench& bench, std::string_view id) {
    const Command& command = any_command_called(id);
    const std::string key = shortcut_of(bench, command).name();
    return key.empty() ? std::string(command.menu) + " > " + command.title() : key;
}

std::vector<std::string> rebind(Workbench& bench, const Command& command, Shortcut shortcut) {
    if (starts_timecode(shortcut)) {
        throw Failure::refused(shortcut.name() + " starts a timecode; add Ctrl or Alt.");
    }
    std::vector<std::string> losers;
    for (const std::span<const Command> set : {commands(), lesson_commands()}) {
        if (shortcut.key == SDLK_UNKNOWN || !has_command(set, command.id)) {
            continue;
        }
        for (const Command& other : set) {
            // Those that usually share a key are never enabled together.
            const bool may_share = shortcut == command.usual_key && shortcut == other.usual_key;
            if (other.id != command.id && shortcut_of(bench, other) == shortcut && !may_share) {
                remember_key(bench, other, {});
                losers.push_back(other.title());
            }
        }
    }
    remember_key(bench, command, shortcut);
    return losers;
}

std::vector<std::string> faults_in_keys(const session::Preferences& preferences) {
    std::vector<std::string> faults;
    for (const auto& [id, key] : preferences.keys) {
        if (!has_command(commands(), id) && !has_command(lesson_commands(), id)) {
            faults.push_back("there is no command '" + id + "'");
        } else if (!key.empty() && Shortcut::named(key).key == SDLK_UNKNOWN) {
            faults.push_back("there is no key '" + key + "'");
        } else if (starts_timecode(Shortcut::named(key))) {
            faults.push_back("the key '" + key + "' also starts a timecode");
        }
    }
    return faults;
}

const Command* command_for(const Workbench& bench, Shortcut pressed) {
    const Command* usual = nullptr;
    for (const Command& command : commands_of(bench)) {
        if (pressed.key == SDLK_UNKNOWN || shortcut_of(bench, command) != pressed ||
            !command.can_run(bench)) {
            continue;
        }
        if (pressed != command.usual_key) {
            return &command;
        }
        usual = usual != nullptr ? usual : &command;
    }
    return usual;
}

} // namespace bp::desktop
