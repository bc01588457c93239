// The window on the desktop, and the events that come from it.
#pragma once

#include <SDL.h>

#include <atomic>
#include <deque>
#include <memory>
#include <optional>
#include <string>

namespace bp::desktop {

class Display {
public:
    /// Throws a Failure that says what is missing.
    Display();

    [[nodiscard]] SDL_Window* window() const { return window_.get(); }
    void set_title(const std::string& title);

    /// Ends a wait. Safe on any thread.
    void wake();
    /// Adds to `events` all that has come, first waiting so many seconds, or for ever, for any.
    void wait(std::optional<double> seconds);
    std::deque<SDL_Event> events;

private:
    struct Library {
        Library();
        Library(const Library&) = delete;
        Library& operator=(const Library&) = delete;
        ~Library();
    };

    Library library_;
    std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window_;
    std::string title_;
    std::atomic<bool> woken_ = false;
};

} // namespace bp::desktop
