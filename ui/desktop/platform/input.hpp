// Tells Dear ImGui about the mouse and the keyboard. It sees only their state at each redraw, so
// events are let through no faster than it can notice them.
#pragma once

#include <SDL.h>

#include <array>

namespace bp::desktop {

class Input {
public:
    Input();
    Input(const Input&) = delete;
    Input& operator=(const Input&) = delete;
    ~Input();

    /// False if the event has to wait for the next redraw.
    bool offer(const SDL_Event& event);
    /// Call it after each redraw.
    void redrawn();

private:
    bool offer_key(const SDL_KeyboardEvent& key);
    bool offer_button(const SDL_MouseButtonEvent& button);

    std::array<SDL_Cursor*, 9> cursors_{};
    int cursor_ = 0;
    /// Since the last redraw.
    bool key_changed_ = false;
    bool button_changed_ = false;
    bool moved_ = false;
    bool typed_ = false;
};

} // namespace bp::desktop
