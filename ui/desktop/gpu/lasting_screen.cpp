#include "desktop/gpu/lasting_screen.hpp"

#include "base/failure.hpp"

namespace bp::desktop {

void LastingScreen::set_atlas(ImFontAtlas& atlas) {
    atlas_ = &atlas;
    if (screen_) {
        screen_->set_atlas(atlas);
    }
}

bool LastingScreen::draw(const Scene& scene, const ImDrawData& widgets, bool keep_copy) try {
    if (!screen_) {
        screen_.emplace(window_);
        screen_->set_atlas(*atlas_);
    }
    const bool is_drawn = screen_->draw(scene, widgets, keep_copy);
    has_drawn_ = true;
    lost_at_.reset();
    return is_drawn;
} catch (const Failure& failure) {
    // A driver that is being reset gives no new device for a moment.
    constexpr std::chrono::seconds patience{5};
    if (!has_drawn_) {
        throw;
    }
    screen_.reset();
    lost_at_ = lost_at_.value_or(Clock::now());
    if (Clock::now() - *lost_at_ > patience) {
        throw Failure::failed(std::string("the window can no longer be drawn: ") + failure.what() +
                              ". Start Backporch again, and it offers any unsaved work.");
    }
    return false;
}

} // namespace bp::desktop
