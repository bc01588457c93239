// A picture with transparency, shaded once and then laid on frames at any fraction of a pixel.
#pragma once

#include "patterns/demo/shading.hpp"

#include <array>
#include <functional>
#include <vector>

namespace bp::patterns::demo {

/// The scene is composed in 10-bit BT.709 4:2:2 codes with this many bits after the point.
inline constexpr int fraction_bits = 6;

using Sample = std::uint16_t;

/// `share` counts 65536ths.
inline Sample part_of(Sample value, Sample share) {
    return static_cast<Sample>((std::uint32_t{value} * share) >> 16);
}

/// Y', Cb and Cr, each multiplied by the cover. R'G'B' is first limited to the legal range.
std::array<float, 3> samples_of(Colour colour);

/// The pixels that are shaded. `left` and `width` are even.
struct Bounds {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
};

class Sprite {
public:
    Sprite(Bounds bounds, const std::function<Colour(Point)>& shader);

    /// Lays the sprite, with its origin moved to `place`, over row y of a plane.
    void draw(Point place, int plane, int y, std::span<Sample> row) const;

private:
    /// One plane, inside a transparent border of one sample.
    struct Layer {
        int stride = 0;
        std::vector<Sample> values;
        std::vector<Sample> covers;
    };

    void store_row(int y, std::span<const Colour> colours);

    Bounds bounds_;
    std::array<Layer, 3> layers_;
};

} // namespace bp::patterns::demo
