#include "draw/canvas.hpp"

#include <limits>

namespace bp::draw {
namespace {

constexpr double far_away = std::numeric_limits<double>::infinity();

double length_of(double x, double y) {
    return std::sqrt((x * x) + (y * y));
}

/// The nearest place where a line of the pen's width covers whole pixels.
double snapped(double place, const Pen& pen) {
    const double half = pen.width / 2.0;
    return std::round(place - half) + half;
}

} // namespace

Canvas::Canvas(Size size, std::uint32_t ground)
    : size_(size), clip_{0, 0, size.width, size.height},
      pixels_(std::size_t(size.width) * size.height, opaque | ground) {}

void Canvas::clip_to(const Rectangle& area) {
    clip_.left = std::clamp(area.left, 0, size_.width);
    clip_.top = std::clamp(area.top, 0, size_.height);
    clip_.width = std::clamp(area.right(), clip_.left, size_.width) - clip_.left;
    clip_.height = std::clamp(area.bottom(), clip_.top, size_.height) - clip_.top;
}

void Canvas::fill(const Rectangle& area, std::uint32_t colour) {
    const int left = std::max(area.left, clip_.left);
    const int width = std::min(area.right(), clip_.right()) - left;
    const int bottom = std::min(area.bottom(), clip_.bottom());
    for (int y = std::max(area.top, clip_.top); y < bottom && width > 0; ++y) {
        std::fill_n(&pixels_[(std::size_t(y) * size_.width) + left], width, opaque | colour);
    }
}

void Canvas::blend(int x, int y, std::uint32_t colour, double cover) {
    if (!clip_.contains({x, y, 1, 1})) {
        return;
    }
    std::uint32_t& pixel = pixels_[(std::size_t(y) * size_.width) + x];
    std::uint32_t mixed = opaque;
    for (const int shift : {0, 8, 16}) {
        const double value = std::lerp((pixel >> shift) & 0xFF, (colour >> shift) & 0xFF, cover);
        mixed |= static_cast<std::uint32_t>(std::lround(value)) << shift;
    }
    pixel = mixed;
}

template <typename Distance>
void Canvas::stroke(Point corner, Point opposite, const Pen& pen, const Distance& distance) {
    const double reach = (pen.width + 1) / 2.0;
    const auto pixels_between = [reach](double a, double b, int lowest, int highest) {
        return std::pair(
            static_cast<int>(std::clamp<double>(std::min(a, b) - reach, lowest, highest)),
            static_cast<int>(std::clamp<double>(std::max(a, b) + reach + 1, lowest, highest)));
    };
    const auto [left, right] = pixels_between(corner.x, opposite.x, clip_.left, clip_.right());
    const auto [top, bottom] = pixels_between(corner.y, opposite.y, clip_.top, clip_.bottom());
    for (int y = top; y < bottom; ++y) {
        for (int x = left; x < right; ++x) {
            const double cover = reach - distance(Point{x + 0.5, y + 0.5});
            if (cover > 0) {
                blend(x, y, pen.colour, std::min(cover, 1.0));
            }
        }
    }
}

void Canvas::line(Point from, Point to, const Pen& pen) {
    if (from.x == to.x || from.y == to.y) {
        from = {snapped(from.x, pen), snapped(from.y, pen)};
        to = {snapped(to.x, pen), snapped(to.y, pen)};
    }
    const double length = std::max(length_of(to.x - from.x, to.y - from.y), 1e-9);
    const Point heading{(to.x - from.x) / length, (to.y - from.y) / length};
    stroke(from, to, pen, [&](Point pixel) {
        const Point offset{pixel.x - from.x, pixel.y - from.y};
        const double along =
            std::clamp((offset.x * heading.x) + (offset.y * heading.y), 0.0, length);
        const bool in_gap = pen.dash > 0 && std::fmod(along + 0.5, 2 * pen.dash) >= pen.dash;
        return in_gap ? far_away
                      : length_of(offset.x - (along * heading.x), offset.y - (along * heading.y));
    });
}

void Canvas::box(Point corner, Point opposite, const Pen& pen) {
    // Rounding the size first keeps equal boxes equal.
    const Point size{std::round(std::abs(opposite.x - corner.x)),
                     std::round(std::abs(opposite.y - corner.y))};
    const Point first{(corner.x + opposite.x - size.x) / 2, (corner.y + opposite.y - size.y) / 2};
    const Point last{first.x + size.x, first.y + size.y};
    line(first, {last.x, first.y}, pen);
    line(first, {first.x, last.y}, pen);
    line({last.x, first.y}, last, pen);
    line({first.x, last.y}, last, pen);
}

void Canvas::ellipse(Point corner, Point opposite, const Pen& pen) {
    const Point centre{(corner.x + opposite.x) / 2, (corner.y + opposite.y) / 2};
    const Point radius{std::max(std::abs(corner.x - centre.x), 0.5),
                       std::max(std::abs(corner.y - centre.y), 0.5)};
    stroke(corner, opposite, pen, [&](Point pixel) {
        // The error in the ellipse's equation, divided by its gradient.
        const Point unit{(pixel.x - centre.x) / radius.x, (pixel.y - centre.y) / radius.y};
        const double size = length_of(unit.x, unit.y);
        const double slope = length_of(unit.x / radius.x, unit.y / radius.y);
        return slope == 0 ? far_away : std::abs(size - 1) * size / slope;
    });
}

void Canvas::place(const Plane<const std::uint32_t>& image, int left, int top) {
    const int from = std::max(left, clip_.left);
    const int width = std::min(left + image.width, clip_.right()) - from;
    const int bottom = std::min(top + image.height, clip_.bottom());
    for (int y = std::max(top, clip_.top); y < bottom && width > 0; ++y) {
        std::copy_n(&image.at(from - left, y - top), width,
                    &pixels_[(std::size_t(y) * size_.width) + from]);
    }
}

void Canvas::copy_to(const Pixels& image) const {
    for (int y = 0; y < size_.height; ++y) {
        std::copy_n(&pixels_[std::size_t(y) * size_.width], size_.width, image.row(y).begin());
    }
}

} // namespace bp::draw
