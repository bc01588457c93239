// Colours, soft shapes and noise, from which the scene's pictures are made.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

namespace bp::patterns::demo {

/// In pixels, with y downwards.
struct Point {
    float x = 0;
    float y = 0;

    friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    [[nodiscard]] float length() const { return std::sqrt((x * x) + (y * y)); }
};

/// R'G'B' from 0 to 1, already multiplied by `cover`.
struct Colour {
    float red = 0;
    float green = 0;
    float blue = 0;
    float cover = 1;

    friend Colour operator+(Colour a, Colour b) {
        return {a.red + b.red, a.green + b.green, a.blue + b.blue, a.cover + b.cover};
    }
    /// More transparent.
    friend Colour operator*(Colour a, float share) {
        return {a.red * share, a.green * share, a.blue * share, a.cover * share};
    }
    [[nodiscard]] Colour dimmed(float light) const {
        return {red * light, green * light, blue * light, cover};
    }
    [[nodiscard]] Colour over(Colour under) const { return *this + (under * (1 - cover)); }
};

inline constexpr Colour nothing{0, 0, 0, 0};

inline Colour mix(Colour from, Colour to, float share) {
    return (from * (1 - share)) + (to * share);
}

/// Through evenly spaced colours as `along` goes from 0 to 1.
inline Colour gradient(std::span<const Colour> stops, float along) {
    const float place = std::clamp(along, 0.0F, 1.0F) * static_cast<float>(stops.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    return mix(stops[stop], stops[stop + 1], place - static_cast<float>(stop));
}

/// 0 up to `from`, 1 beyond `to`, and smooth between.
inline float ease(float from, float to, float value) {
    const float t = std::clamp((value - from) / (to - from), 0.0F, 1.0F);
    return t * t * (3 - (2 * t));
}

/// 1 at 0, and half of that at `width`.
inline float hump(float distance, float width) {
    return std::exp2(-(distance * distance) / (width * width));
}

/// The cover at a distance outside a shape. Edges are soft enough not to twitter when interlaced.
inline float inside(float distance) {
    return ease(1.5F, -1.5F, distance);
}

inline float distance_to_box(Point point, Point centre, Point half_size) {
    return std::max(std::abs(point.x - centre.x) - half_size.x,
                    std::abs(point.y - centre.y) - half_size.y);
}

/// To a line whose half width goes from `first_radius` to `last_radius`.
inline float distance_to_stroke(Point point, Point from, Point to, float first_radius,
                                float last_radius) {
    const Point run = to - from;
    const Point offset = point - from;
    const float dot = (offset.x * run.x) + (offset.y * run.y);
    const float along = std::clamp(dot / ((run.x * run.x) + (run.y * run.y)), 0.0F, 1.0F);
    const float radius = first_radius + ((last_radius - first_radius) * along);
    return (offset - Point{run.x * along, run.y * along}).length() - radius;
}

/// From 0 to 1, and always the same for one place.
inline float chance(int x, int y) {
    std::uint32_t bits = (std::uint32_t(x) * 0x9E3779B1U) ^ (std::uint32_t(y) * 0x85EBCA77U);
    bits = (bits ^ (bits >> 15)) * 0x2C1B3C6DU;
    bits = (bits ^ (bits >> 13)) * 0x297A2D39U;
    return static_cast<float>(bits >> 8) / (1 << 24);
}

/// Smooth, from 0 to 1, with features one unit across.
inline float noise(float x, float y) {
    const int column = static_cast<int>(x) - (x < 0 ? 1 : 0);
    const int row = static_cast<int>(y) - (y < 0 ? 1 : 0);
    const float across = ease(0, 1, x - static_cast<float>(column));
    const auto along_row = [&](int at) {
        const float left = chance(column, at);
        return left + ((chance(column + 1, at) - left) * across);
    };
    const float upper = along_row(row);
    return upper + ((along_row(row + 1) - upper) * ease(0, 1, y - static_cast<float>(row)));
}

/// Noise with finer and finer detail added.
inline float rough_noise(float x, float y, int octaves) {
    float sum = 0;
    float weight = 0.5F;
    for (int octave = 0; octave < octaves; ++octave) {
        sum += weight * noise(x, y);
        weight /= 2;
        x = (x * 2.07F) + 17.3F;
        y = (y * 2.07F) + 5.9F;
    }
    return sum / (1 - (2 * weight));
}

} // namespace bp::patterns::demo
