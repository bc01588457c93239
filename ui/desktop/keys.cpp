#include "desktop/keys.hpp"

#include "signal/text.hpp"

#include <algorithm>

namespace bp::desktop {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 3> modifier_names{
    {{ctrl, "Ctrl+"}, {alt, "Alt+"}, {shift, "Shift+"}}};

/// With a Cyrillic or Greek layout, a letter goes by the place of its key.
SDL_Keycode latin_key(const SDL_Keysym& key) {
    const bool is_letter = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
    return is_letter && key.sym > SDLK_DELETE ? SDLK_a + (key.scancode - SDL_SCANCODE_A) : key.sym;
}

/// Null if there is none.
const Command* command_titled(std::string_view title) {
    for (const std::span<const Command> set : {commands(), lesson_commands()}) {
        if (const auto found = std::ranges::find(set, title, &Command::title); found != set.end()) {
            return &*found;
        }
    }
    return nullptr;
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
        bench.preferences.keys.erase(command.title());
    } else {
        bench.preferences.keys[command.title()] = shortcut.name();
    }
}

} // namespace

Shortcut Shortcut::of(const SDL_Keysym& key) {
    Shortcut shortcut{latin_key(key)};
    for (const auto& [either, name] : modifier_names) {
        shortcut.modifiers |= (key.mod & either) != 0 ? either : 0;
    }
    return shortcut;
}

Shortcut Shortcut::named(std::string_view name) {
    Shortcut shortcut;
    std::string rest = signal::lower_case(signal::trimmed(name));
    for (std::size_t turn = 0; turn < modifier_names.size(); ++turn) {
        for (const auto& [modifier, start] : modifier_names) {
            if (rest.starts_with(signal::lower_case(start))) {
                shortcut.modifiers |= modifier;
                rest.erase(0, start.size());
            }
        }
    }
    shortcut.key = SDL_GetKeyFromName(rest.c_str());
    return shortcut;
}

std::string Shortcut::name() const {
    if (key == SDLK_UNKNOWN) {
        return {};
    }
    std::string words;
    for (const auto& [modifier, start] : modifier_names) {
        words += (modifiers & modifier) != 0 ? start : "";
    }
    return words + SDL_GetKeyName(key);
}

Shortcut shortcut_of(const Workbench& bench, const Command& command) {
    const auto chosen = bench.preferences.keys.find(command.title());
    return chosen == bench.preferences.keys.end() ? command.usual_key
                                                  : Shortcut::named(chosen->second);
}

std::string with_key(const Workbench& bench, std::string_view words, std::string_view title) {
    const Command* command = command_titled(title);
    const std::string key = command != nullptr ? shortcut_of(bench, *command).name() : "";
    return std::string(words) + (key.empty() ? "" : " (" + key + ')');
}

std::string way_to(const Workbench& bench, std::string_view title) {
    const Command* command = command_titled(title);
    if (command == nullptr) {
        return std::string(title);
    }
    const std::string key = shortcut_of(bench, *command).name();
    return key.empty() ? std::string(command->menu) + " > " + command->title() : key;
}

std::vector<std::string> rebind(Workbench& bench, const Command& command, Shortcut shortcut) {
    if (starts_timecode(shortcut)) {
        throw Failure::refused(shortcut.name() + " starts a timecode; add Ctrl or Alt.");
    }
    std::vector<std::string> losers;
    for (const std::span<const Command> set : {commands(), lesson_commands()}) {
        if (shortcut.key == SDLK_UNKNOWN ||
            std::ranges::count(set, command.title(), &Command::title) == 0) {
            continue;
        }
        for (const Command& other : set) {
            // Those that usually share a key are never enabled together.
            const bool may_share = shortcut == command.usual_key && shortcut == other.usual_key;
            if (other.title() != command.title() && shortcut_of(bench, other) == shortcut &&
                !may_share) {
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
    for (const auto& [title, key] : preferences.keys) {
        if (command_titled(title) == nullptr) {
            faults.push_back("there is no command '" + title + "'");
        } else if (!key.empty() && Shortcut::named(key).key == SDLK_UNKNOWN) {
            faults.push_back("there is no key '" + key + "'");
        }
    }
    return faults;
}

const Command* command_for(const Workbench& bench, Shortcut pressed) {
    for (const Command& command : commands_of(bench)) {
        if (pressed.key != SDLK_UNKNOWN && shortcut_of(bench, command) == pressed &&
            command.can_run(bench)) {
            return &command;
        }
    }
    return nullptr;
}

} // namespace bp::desktop
