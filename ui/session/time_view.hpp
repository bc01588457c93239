// The stretch of the timeline that is in sight.
#pragma once

#include <backporch/stream.hpp>

#include <cmath>
#include <utility>

namespace bp::session {

/// Places are in pixels from the left edge of the tracks.
class TimeView {
public:
    [[nodiscard]] double x_of(double frame) const { return (frame - first_) / frames_a_pixel_; }
    [[nodiscard]] double time_at(double x) const { return first_ + (x * frames_a_pixel_); }
    [[nodiscard]] double frames_a_pixel() const { return frames_a_pixel_; }
    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] Span frames() const {
        return {std::llround(std::floor(first_)), std::llround(std::ceil(time_at(width_)))};
    }

    /// It stays fitted to the timeline until the user moves it.
    void update(int width, std::int64_t length, bool may_refit);
    void fit();
    /// What lies at `x` stays there. Above 1 magnifies.
    void zoom(double factor, double x);
    void scroll(double pixels);
    /// Turns the page if that frame is out of sight.
    void reveal(std::int64_t frame);

    friend bool operator==(const TimeView&, const TimeView&) = default;

private:
    [[nodiscard]] double fitting_scale() const;

    double first_ = 0;
    double frames_a_pixel_ = 1;
    int width_ = 1;
    std::int64_t length_ = 0;
    bool is_fitted_ = true;
};

} // namespace bp::session
