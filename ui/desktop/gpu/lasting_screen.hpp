// A screen that is made anew when its surface or device is lost, as when a driver is reset.
#pragma once

#include "desktop/gpu/screen.hpp"

#include <chrono>

namespace bp::desktop {

/// Its functions are those of Screen.
class LastingScreen {
public:
    explicit LastingScreen(SDL_Window* window) : window_(window), screen_(std::in_place, window) {}

    void set_atlas(ImFontAtlas& atlas);
    /// Also false during a loss. Throws a Failure if that goes on for seconds.
    bool draw(const Scene& scene, const ImDrawData& widgets, bool keep_copy);
    [[nodiscard]] Plane<const std::uint32_t> copy() { return screen_.value().copy(); }

private:
    using Clock = std::chrono::steady_clock;

    SDL_Window* window_;
    std::optional<Screen> screen_;
    ImFontAtlas* atlas_ = nullptr;
    bool has_drawn_ = false;
    std::optional<Clock::time_point> lost_at_;
};

} // namespace bp::desktop
