// An image in memory with antialiased strokes. The centre of pixel 0 is at 0.5.
#pragma once

#include "draw/image.hpp"

namespace bp::draw {

struct Point {
    double x = 0;
    double y = 0;
};

struct Rectangle {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;

    [[nodiscard]] int right() const { return left + width; }
    [[nodiscard]] int bottom() const { return top + height; }
    [[nodiscard]] Rectangle grown(int x, int y) const {
        return {left - x, top - y, width + (2 * x), height + (2 * y)};
    }
    [[nodiscard]] bool overlaps(const Rectangle& other) const {
        return left < other.right() && other.left < right() && top < other.bottom() &&
               other.top < bottom();
    }
    [[nodiscard]] bool contains(const Rectangle& other) const {
        return other.left >= left && other.right() <= right() && other.top >= top &&
               other.bottom() <= bottom();
    }
};

struct Pen {
    std::uint32_t colour = 0xFFFFFF;
    int width = 1;
    /// The length of dashes and gaps; 0 for a solid line.
    int dash = 0;
};

class Canvas {
public:
    Canvas(Size size, std::uint32_t ground);

    /// Later drawing stays inside `area`.
    void clip_to(const Rectangle& area);

    void blend(int x, int y, std::uint32_t colour, double cover);
    void fill(const Rectangle& area, std::uint32_t colour);
    /// Level and upright lines are moved onto whole pixels, to be crisp.
    void line(Point from, Point to, const Pen& pen);
    void box(Point corner, Point opposite, const Pen& pen);
    /// Inside the box.
    void ellipse(Point corner, Point opposite, const Pen& pen);

    /// With its top left corner there.
    void place(const Plane<const std::uint32_t>& image, int left, int top);

    [[nodiscard]] std::uint32_t pixel(int x, int y) const {
        return pixels_[(std::size_t(y) * size_.width) + x];
    }
    void copy_to(const Pixels& image) const;

private:
    /// Draws where `distance`, asked about the pixels in and near a box, is within the pen.
    template <typename Distance>
    void stroke(Point corner, Point opposite, const Pen& pen, const Distance& distance);

    Size size_;
    Rectangle clip_;
    std::vector<std::uint32_t> pixels_;
};

} // namespace bp::draw
