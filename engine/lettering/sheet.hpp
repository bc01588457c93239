// Diagrams that a scope returns as pictures. Colours are 0xRRGGBB.
#pragma once

#include "lettering/mask.hpp"

#include <backporch/call.hpp>

#include <array>
#include <cstdint>
#include <string_view>

namespace bp::lettering {

/// The centre of the first sample is at 0.5, 0.5.
struct Point {
    double x = 0;
    double y = 0;
};

enum class Align { left, centre, right };

/// `from` at a share of 0, and `to` at 1.
std::uint32_t mixed(std::uint32_t from, std::uint32_t to, double share);

/// What falls outside it is left out.
class Sheet {
public:
    static constexpr std::uint32_t ground = 0x000000;
    static constexpr std::uint32_t ink = 0xE2E5EA;
    static constexpr std::uint32_t faint_ink = 0x9AA1AC;

    /// 8-bit R'G'B' with square samples.
    static PictureFormat format_of(int width, int height);

    /// It starts in the colour of the ground.
    Sheet(const Call& call, const PictureFormat& format);

    void blend(int x, int y, std::uint32_t colour, double cover) const;
    void fill(const Box& box, std::uint32_t colour) const;
    /// With round ends, so that one of no length is a disc.
    void line(Point from, Point to, double width, std::uint32_t colour, double cover = 1) const;
    /// `at` is half-way up the digits. Returns the text's width.
    int write(const Typeface& face, std::string_view text, Point at, Align align,
              std::uint32_t colour) const;

    [[nodiscard]] const NewFrame& frame() const { return frame_; }

private:
    NewFrame frame_;
    std::array<Plane<std::uint8_t>, 3> planes_;
};

/// 0 is red, 1 green and 2 blue.
constexpr std::uint8_t part_of(std::uint32_t colour, int index) {
    return static_cast<std::uint8_t>(colour >> (16 - (8 * index)));
}

} // namespace bp::lettering
