// The back porch that the scene is watched from.
#include "patterns/demo/scenery.hpp"

namespace bp::patterns::demo {
namespace {

constexpr float centre = scene_width / 2.0F;
/// From the centre. A 4:3 picture ends at 720.
constexpr float post = 870;
constexpr float rail = 972;
constexpr Point cat{212, rail - 14};

/// Dark against the sky, with sunlight along its edges.
Colour timber(Point point, float distance, float grain) {
    const float cover = inside(distance);
    const Colour wood = Colour{0.085F, 0.055F, 0.065F}.dimmed(0.55F + (0.9F * grain));
    const float rim = ease(-7, 0, distance) * (0.12F + (0.5F * hump((point - sun).length(), 620)));
    return mix(wood, {0.9F, 0.48F, 0.24F}, rim) * cover;
}

Colour shade_beam(Point point) {
    return timber(point, point.y - 34, rough_noise(point.x / 260, point.y / 5, 2));
}

Colour shade_post(Point point) {
    const float upright = std::abs(std::abs(point.x - centre) - post) - 30;
    return timber(point, upright, rough_noise(point.x / 6, point.y / 240, 2));
}

Colour shade_brace(Point point) {
    const Point mirrored{std::abs(point.x - centre), point.y};
    const float brace = distance_to_stroke(mirrored, {post, 168}, {post - 150, 18}, 13, 13);
    return timber(point, brace, 0.5F);
}

Colour shade_railing(Point point) {
    constexpr float spacing = post / 8;
    const float baluster = std::abs(std::remainder(point.x - centre, spacing)) - 10;
    const float top = std::abs(point.y - rail) - 15;
    const float distance = std::min(top, std::max(baluster, rail - point.y));
    return timber(point, distance, top < 0 ? rough_noise(point.x / 220, point.y / 4, 2) : 0.4F);
}

/// The union of two shapes, with the crease between them filled.
float melded(float a, float b) {
    constexpr float reach = 12;
    const float overlap = std::max(reach - std::abs(a - b), 0.0F);
    return std::min(a, b) - (overlap * overlap / (4 * reach));
}

/// Seen from behind.
Colour shade_cat(Point point) {
    const Point at = point - cat;
    const float haunches = distance_to_stroke(at, {0, -38}, {12, -104}, 52, 29);
    const float head = distance_to_stroke(at, {13, -150}, {25, -149}, 27, 27);
    const float ears = std::min(distance_to_stroke(at, {1, -163}, {-6, -194}, 12, 1.5F),
                                distance_to_stroke(at, {36, -162}, {45, -192}, 12, 1.5F));
    const float body = std::max(melded(melded(haunches, head), ears), at.y - 6);

    const auto tail_at = [](int joint) {
        const float along = static_cast<float>(joint) / 12;
        return Point{-8 + (20 * std::sin(along * 5.2F)) + (48 * along * along * along),
                     104 * std::sin(along * 1.85F)};
    };
    float tail = (at - tail_at(0)).length();
    for (int joint = 0; joint < 12; ++joint) {
        tail = std::min(tail, distance_to_stroke(at, tail_at(joint), tail_at(joint + 1), 8, 8));
    }
    return timber(point, melded(body, tail), 0);
}

/// The height of a wire that hangs in three loops between the posts.
float wire_at(float x) {
    constexpr float loop = 2 * post / 3;
    const float from_middle = std::remainder(x - centre, loop) / (loop / 2);
    return 104 - (72 * from_middle * from_middle);
}

/// The bulbs have the six colours of colour bars, in their order.
Colour shade_lights(Point point) {
    static constexpr std::array colours{Colour{0.95F, 0.9F, 0.1F},  Colour{0.1F, 0.9F, 0.92F},
                                        Colour{0.1F, 0.9F, 0.14F},  Colour{0.94F, 0.12F, 0.92F},
                                        Colour{0.96F, 0.12F, 0.1F}, Colour{0.14F, 0.2F, 0.98F}};
    constexpr int bulbs = 18;
    constexpr float spacing = 2 * post / bulbs;
    const int index =
        std::clamp(static_cast<int>((point.x - centre + post) / spacing), 0, bulbs - 1);
    const float x = centre - post + ((static_cast<float>(index) + 0.5F) * spacing);
    const Point at = point - Point{x, wire_at(x)};
    const Colour colour = colours[index % colours.size()];

    const float from_filament = (at - Point{0, 25}).length();
    const Colour glass = mix(colour, {1, 1, 1}, 0.9F * hump(from_filament, 5)) *
                         inside(distance_to_stroke(at, {0, 15}, {0, 26}, 5, 10));
    const float fittings =
        std::min(std::abs(point.y - wire_at(point.x)) - 1.6F, distance_to_box(at, {0, 6}, {5, 7}));
    const float halo = 0.6F * hump(from_filament, 19) * ease(spacing / 2, 30, from_filament);
    return (Colour{0.03F, 0.03F, 0.05F} * inside(fittings)).over(glass).over(colour * halo);
}

} // namespace

std::vector<Sprite> porch() {
    constexpr int left_post = static_cast<int>(centre - post);
    constexpr int right_post = static_cast<int>(centre + post);
    constexpr int rail_top = static_cast<int>(rail) - 18;
    return {{{0, rail_top, scene_width, scene_height - rail_top}, shade_railing},
            {{left_post, 0, 170, 190}, shade_brace},
            {{right_post - 170, 0, 170, 190}, shade_brace},
            {{left_post, 24, right_post - left_post, 156}, shade_lights},
            {{left_post - 34, 0, 68, scene_height}, shade_post},
            {{right_post - 34, 0, 68, scene_height}, shade_post},
            {{0, 0, scene_width, 38}, shade_beam},
            {{static_cast<int>(cat.x) - 60, static_cast<int>(cat.y) - 202, 124, 322}, shade_cat}};
}

} // namespace bp::patterns::demo
