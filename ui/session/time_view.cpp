#include "session/time_view.hpp"

namespace bp::session {
namespace {

constexpr double widest_frame_pixels = 80;
/// So that there is room to add to the end.
constexpr double spare = 1.15;
constexpr std::int64_t length_of_nothing = 750;

} // namespace

double TimeView::fitting_scale() const {
    const auto frames = static_cast<double>(length_ > 0 ? length_ : length_of_nothing);
    return std::max(frames * spare / width_, 1 / widest_frame_pixels);
}

void TimeView::update(int width, std::int64_t length, bool may_refit) {
    const bool is_resized = std::exchange(width_, std::max(width, 1)) != std::max(width, 1);
    const bool was_empty = length_ == 0;
    length_ = may_refit ? length : length_;
    // A trim that still fits leaves the clips where they are under the pointer.
    const double shown = frames_a_pixel_ * width_;
    const bool is_outgrown =
        static_cast<double>(length_) > shown || static_cast<double>(length_) < shown / 3;
    if (is_fitted_ && (is_resized || was_empty || is_outgrown)) {
        fit();
    }
}

void TimeView::fit() {
    first_ = 0;
    frames_a_pixel_ = fitting_scale();
    is_fitted_ = true;
}

void TimeView::zoom(double factor, double x) {
    const double held = time_at(x);
    frames_a_pixel_ = std::clamp(frames_a_pixel_ / factor, 1 / widest_frame_pixels,
                                 std::max(4 * fitting_scale(), frames_a_pixel_));
    first_ = std::max(held - (x * frames_a_pixel_), 0.0);
    is_fitted_ = false;
}

void TimeView::scroll(double pixels) {
    first_ = std::clamp(time_at(pixels), 0.0, std::max(static_cast<double>(length_), first_));
    is_fitted_ = false;
}

void TimeView::reveal(std::int64_t frame) {
    const double x = x_of(static_cast<double>(frame));
    if (x < 0 || x >= width_) {
        first_ = std::max(time_at(x - (width_ * (x < 0 ? 0.5 : 0.1))), 0.0);
    }
}

} // namespace bp::session
