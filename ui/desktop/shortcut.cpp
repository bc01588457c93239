#include "desktop/shortcut.hpp"

#include "base/text.hpp"

#include <array>

namespace bp::desktop {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 3> modifier_names{
    {{ctrl, "Ctrl+"}, {alt, "Alt+"}, {shift, "Shift+"}}};

/// Where a Cyrillic or Greek layout has a letter, the key goes by its place.
SDL_Keycode latin_key(const SDL_Keysym& key) {
    if (key.sym <= SDLK_DELETE) {
        return key.sym;
    }
    switch (key.scancode) {
    case SDL_SCANCODE_LEFTBRACKET:
        return SDLK_LEFTBRACKET;
    case SDL_SCANCODE_RIGHTBRACKET:
        return SDLK_RIGHTBRACKET;
    case SDL_SCANCODE_GRAVE:
        return SDLK_BACKQUOTE;
    default:
        const bool is_letter = key.scancode >= SDL_SCANCODE_A && key.scancode <= SDL_SCANCODE_Z;
        return is_letter ? SDLK_a + (key.scancode - SDL_SCANCODE_A) : key.sym;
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
    std::string rest = base::lower_case(base::trimmed(name));
    for (std::size_t turn = 0; turn < modifier_names.size(); ++turn) {
        for (const auto& [modifier, start] : modifier_names) {
            if (rest.starts_with(base::lower_case(start))) {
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

} // namespace bp::desktop
