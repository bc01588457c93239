// A key with its modifiers.
#pragma once

#include <SDL_keyboard.h>

#include <string>
#include <string_view>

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

} // namespace bp::desktop
