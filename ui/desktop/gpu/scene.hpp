// What lies under the widgets. It is cleared and copied into place, not drawn: on a software
// Vulkan driver that is many times quicker, and on any driver it is exact to the pixel.
#pragma once

#include <backporch/frame.hpp>

namespace bp::desktop {

struct Box {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;

    [[nodiscard]] int right() const { return left + width; }
    [[nodiscard]] int bottom() const { return top + height; }
    [[nodiscard]] bool is_empty() const { return width <= 0 || height <= 0; }
    [[nodiscard]] Box within(const Box& other) const {
        const int x = std::max(left, other.left);
        const int y = std::max(top, other.top);
        return {x, y, std::min(right(), other.right()) - x, std::min(bottom(), other.bottom()) - y};
    }
    [[nodiscard]] Box inset(int margin) const {
        return {left + margin, top + margin, width - (2 * margin), height - (2 * margin)};
    }

    /// These take a strip off one side and return it.
    Box cut_top(int size) {
        height -= size;
        return {left, std::exchange(top, top + size), width, size};
    }
    Box cut_bottom(int size) {
        height -= size;
        return {left, bottom(), width, size};
    }
    Box cut_left(int size) {
        width -= size;
        return {std::exchange(left, left + size), top, size, height};
    }
    Box cut_right(int size) {
        width -= size;
        return {right(), top, size, height};
    }

    friend bool operator==(const Box&, const Box&) = default;
};

struct Scene {
    struct Fill {
        Box box;
        std::uint32_t colour = 0; ///< 0xRRGGBB
    };
    /// Pixels of 0xFFRRGGBB, which must last until the scene is drawn. Images do not overlap.
    struct Image {
        Plane<const std::uint32_t> pixels;
        int left = 0;
        int top = 0;
        Box clip;
        Frame owner;
    };

    std::vector<Fill> fills;
    std::vector<Image> images;
};

} // namespace bp::desktop
