#include "lettering/sheet.hpp"

#include <algorithm>
#include <cmath>

namespace bp::lettering {
namespace {

std::uint8_t between(std::uint8_t from, std::uint8_t to, double share) {
    const double half_up = from + (share * (to - from)) + 0.5;
    return static_cast<std::uint8_t>(half_up);
}

} // namespace

std::uint32_t mixed(std::uint32_t from, std::uint32_t to, double share) {
    std::uint32_t colour = 0;
    for (int index = 0; index < 3; ++index) {
        colour = (colour << 8) |
                 between(part_of(from, index), part_of(to, index), std::clamp(share, 0.0, 1.0));
    }
    return colour;
}

PictureFormat Sheet::format_of(int width, int height) {
    return {.width = width,
            .height = height,
            .depth = 8,
            .chroma_shift_x = 0,
            .matrix = Matrix::rgb,
            .range = Range::full,
            .aspect = {width, height}};
}

Sheet::Sheet(const Call& call, const PictureFormat& format)
    : frame_(call.new_frame(format.shapes())),
      planes_{frame_.write<std::uint8_t>(0), frame_.write<std::uint8_t>(1),
              frame_.write<std::uint8_t>(2)} {
    fill({0, 0, format.width, format.height}, ground);
}

void Sheet::blend(int x, int y, std::uint32_t colour, double cover) const {
    if (cover <= 0 || x < 0 || y < 0 || x >= planes_[0].width || y >= planes_[0].height) {
        return;
    }
    for (int index = 0; index < 3; ++index) {
        std::uint8_t& code = planes_[index].at(x, y);
        code = between(code, part_of(colour, index), cover);
    }
}

void Sheet::fill(const Box& box, std::uint32_t colour) const {
    const Box area = box.within({0, 0, planes_[0].width, planes_[0].height});
    for (int index = 0; index < 3 && !area.empty(); ++index) {
        for (int y = area.top; y < area.bottom(); ++y) {
            std::fill_n(&planes_[index].at(area.left, y), area.width, part_of(colour, index));
        }
    }
}

void Sheet::line(Point from, Point to, double width, std::uint32_t colour, double cover) const {
    const Point way{to.x - from.x, to.y - from.y};
    const double squared = std::max((way.x * way.x) + (way.y * way.y), 1e-9);
    const double reach = (width / 2) + 0.5;
    const auto top = static_cast<int>(std::floor(std::min(from.y, to.y) - reach));
    const auto bottom = static_cast<int>(std::ceil(std::max(from.y, to.y) + reach));
    for (int y = top; y < bottom; ++y) {
        const double down = y + 0.5 - from.y;
        // Only the part of the line that passes near this row is looked at.
        const auto x_at = [&](double level, double if_flat) {
            return from.x + (way.x * (way.y == 0 ? if_flat : std::clamp(level / way.y, 0.0, 1.0)));
        };
        const double one_end = x_at(down - reach, 0);
        const double other_end = x_at(down + reach, 1);
        const auto left = static_cast<int>(std::floor(std::min(one_end, other_end) - reach));
        const auto right = static_cast<int>(std::ceil(std::max(one_end, other_end) + reach));
        for (int x = left; x < right; ++x) {
            const double across = x + 0.5 - from.x;
            const double along =
                std::clamp(((across * way.x) + (down * way.y)) / squared, 0.0, 1.0);
            const Point off{across - (along * way.x), down - (along * way.y)};
            const double distance = std::sqrt((off.x * off.x) + (off.y * off.y));
            blend(x, y, colour, cover * std::min(reach - distance, 1.0));
        }
    }
}

int Sheet::write(const Typeface& face, std::string_view text, Point at, Align align,
                 std::uint32_t colour) const {
    const int width = face.width_of(text);
    const double left = at.x - (width * static_cast<int>(align) / 2.0);
    face.write(*this, text, static_cast<int>(std::lround(left)),
               static_cast<int>(std::lround(at.y + (face.height() / 2.0))), colour);
    return width;
}

} // namespace bp::lettering
