#include "desktop/platform/display.hpp"

#include "base/failure.hpp"

#include <algorithm>
#include <cmath>

namespace bp::desktop {
namespace {

SDL_Window* make_window() {
    SDL_Rect room{0, 0, 1600, 900};
    SDL_GetDisplayUsableBounds(0, &room);
    const int width = std::min(room.w, std::max(1600, room.w * 5 / 6));
    const int height = std::min(room.h, std::max(900, room.h * 5 / 6));
    SDL_Window* window =
        SDL_CreateWindow("Backporch", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                         SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE);
    if (window == nullptr) {
        throw Failure::failed(
            std::string("the window needs a Vulkan device, and no driver is found (") +
            SDL_GetError() +
            "). Install your graphics card's Vulkan driver, or mesa-vulkan-drivers, "
            "which also works without a card. The commands need neither.");
    }
    SDL_SetWindowMinimumSize(window, 800, 500);
    return window;
}

} // namespace

Display::Library::Library() {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    // SDL would fall back on a driver that shows nothing.
    const auto is_set = [](const char* name) {
        return SDL_getenv(name) != nullptr && *SDL_getenv(name) != 0;
    };
    const bool is_named = is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, is_set("WAYLAND_DISPLAY") ? "x11,wayland" : "x11",
                            SDL_HINT_DEFAULT);
    if (!is_named || SDL_Init(SDL_INIT_VIDEO) != 0) {
        const std::string cause =
            is_named ? "the one that DISPLAY or WAYLAND_DISPLAY names cannot be opened"
                     : "neither DISPLAY nor WAYLAND_DISPLAY is set";
        throw Failure::failed("the window needs a display, and " + cause +
                              ". The commands need none; see backporch --help.");
    }
}

Display::Library::~Library() {
    SDL_Quit();
}

Display::Display() : window_(make_window(), SDL_DestroyWindow) {}

void Display::set_title(const std::string& title) {
    if (title != title_) {
        title_ = title;
        SDL_SetWindowTitle(window(), title.c_str());
    }
}

void Display::wake() {
    if (!woken_.exchange(true)) {
        SDL_Event event{.type = SDL_USEREVENT};
        SDL_PushEvent(&event);
    }
}

void Display::wait(std::optional<double> seconds) {
    const int timeout = seconds ? static_cast<int>(std::ceil(std::max(*seconds, 0.0) * 1000)) : -1;
    SDL_Event event;
    for (int got = SDL_WaitEventTimeout(&event, timeout); got != 0; got = SDL_PollEvent(&event)) {
        if (event.type == SDL_USEREVENT) {
            woken_ = false;
        } else {
            events.push_back(event);
        }
    }
}

} // namespace bp::desktop
