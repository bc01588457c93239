#include "desktop/widgets/sheet.hpp"

#include "draw/image.hpp"

namespace bp::desktop {

void Sheet::start(const Box& box, std::uint32_t rgb) {
    box_ = box.is_empty() ? Box{} : box;
    pixels_.assign(static_cast<std::size_t>(box_.width) * box_.height, draw::opaque | rgb);
}

std::uint32_t* Sheet::at(int x, int y) {
    return &pixels_[(static_cast<std::size_t>(y - box_.top) * box_.width) + (x - box_.left)];
}

void Sheet::fill(const Box& area, std::uint32_t rgb) {
    const Box seen = area.within(box_);
    for (int y = seen.top; !seen.is_empty() && y < seen.bottom(); ++y) {
        std::fill_n(at(seen.left, y), seen.width, draw::opaque | rgb);
    }
}

void Sheet::copy(const Frame& image, int left, int top, const Box& clip) {
    const Plane<const std::uint32_t> from = image.plane<std::uint32_t>(0);
    const Box seen = Box{left, top, from.width, from.height}.within(clip).within(box_);
    for (int y = seen.top; !seen.is_empty() && y < seen.bottom(); ++y) {
        std::copy_n(&from.at(seen.left - left, y - top), seen.width, at(seen.left, y));
    }
}

void Sheet::outline(const Box& area, const std::vector<int>& peaks, std::uint32_t rgb) {
    const int middle = (area.height - 1) / 2;
    for (int column = 0; column < std::ssize(peaks); ++column) {
        const int reach = std::min(peaks[column], 255) * middle / 255;
        if (peaks[column] >= 0) {
            fill({area.left + column, area.top + middle - reach, 1, (2 * reach) + 1}, rgb);
        }
    }
}

void Sheet::show_in(Scene& scene) const {
    scene.images.push_back(
        {{pixels_.data(), box_.width, box_.width, box_.height}, box_.left, box_.top, box_, {}});
}

} // namespace bp::desktop
