// The things that cross the scene.
#include "patterns/demo/scenery.hpp"

#include <numbers>

namespace bp::patterns::demo {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

// A balloon is measured in radii, downwards from the centre of its envelope.
constexpr float shoulder = 0.4F;
constexpr float mouth = 1.42F;
constexpr float mouth_radius = 0.17F;
constexpr float basket = 1.7F;

/// The envelope is a sphere down to its shoulder, and a rounded cone from there.
float half_width(float down) {
    if (down < shoulder) {
        return std::sqrt(std::max(1 - (down * down), 1e-4F));
    }
    const float start = std::sqrt(1 - (shoulder * shoulder));
    const float along = std::min((down - shoulder) / (mouth - shoulder), 1.0F);
    const float taper = along * (0.6F + (along * (0.9F - (0.5F * along))));
    return std::lerp(start, mouth_radius, taper);
}

Colour shade_envelope(Point at, float radius, const std::vector<Colour>& gores) {
    const float width = half_width(at.y);
    const float from_side = at.y < shoulder ? at.length() - 1 : (std::abs(at.x) - width) * 0.8F;
    const float cover = inside(std::max(from_side, at.y - mouth) * radius);
    if (cover == 0) {
        return nothing;
    }
    constexpr float gores_in_sight = 8;
    const float across = std::clamp(at.x / width, -1.0F, 1.0F);
    const float longitude = ((std::asin(across) / pi) + 0.5F) * gores_in_sight;
    const float seam = std::round(longitude);
    const float gore_pixels = width * radius * pi / gores_in_sight * std::cos(std::asin(across));
    const auto right = static_cast<std::size_t>(seam) + gores.size();
    const Colour cloth = mix(gores[(right - 1) % gores.size()], gores[right % gores.size()],
                             inside((seam - longitude) * gore_pixels));

    const float bulge = std::abs(longitude - seam) * (1 - std::abs(longitude - seam));
    const float daylight = hump((Point{across, at.y} - Point{0.45F, -0.1F}).length(), 1.15F);
    const Colour lit = cloth.dimmed(0.3F + (0.62F * daylight) + (0.45F * bulge));
    const float burner = hump((at - Point{0, mouth}).length(), 0.36F);
    return mix(lit, {1, 0.78F, 0.34F}, 0.85F * burner) * cover;
}

Colour shade_basket(Point at, float radius) {
    const Point mirrored{std::abs(at.x), at.y};
    const float rope = distance_to_stroke(mirrored, {mouth_radius, mouth}, {0.08F, basket}, 0, 0);
    const float wicker = distance_to_box(at, {0, basket + 0.04F}, {0.09F, 0.075F});
    const float flame = distance_to_stroke(at, {0, mouth + 0.12F}, {0, mouth}, 0.02F, 0.045F);
    return (Colour{1, 0.92F, 0.6F} * inside(flame * radius))
        .over(Colour{0.2F, 0.11F, 0.09F} * inside(wicker * radius))
        .over(Colour{0.12F, 0.08F, 0.1F} * (0.8F * inside(rope * radius)));
}

/// A sail that stands on the boom, with its straight edge along the mast and `foot` pixels wide.
Colour shade_sail(Point point, float mast, float head, float foot, Colour cloth) {
    constexpr float boom = -22;
    const float up = std::clamp((point.y - boom) / (head - boom), 0.0F, 1.0F);
    const float width = std::abs(foot) * (1 - up) * (1 + (0.45F * up));
    const float out = foot < 0 ? mast - point.x : point.x - mast;
    const float distance = std::max({-out, (out - width) * 0.9F, point.y - boom, head - point.y});
    return cloth.dimmed(1 - (0.3F * out / std::abs(foot)) - (0.12F * up)) * inside(distance);
}

Colour shade_boat(Point point) {
    const float hull = std::max({-14 - point.y, point.y - 1, std::abs(point.x) - 52 + point.y});
    const float mast = distance_to_stroke(point, {-8, -12}, {-8, -152}, 1.3F, 0.9F);
    return (Colour{0.07F, 0.06F, 0.12F} * inside(std::min(hull, mast)))
        .over(shade_sail(point, -5, -148, 64, {0.97F, 0.88F, 0.78F}))
        .over(shade_sail(point, -12, -128, -50, {0.9F, 0.2F, 0.14F}));
}

Colour shade_boat_and_reflection(Point point) {
    if (point.y <= 0) {
        return shade_boat(point);
    }
    const float sway = std::sin(point.y * 0.62F) * (1 + (point.y * 0.07F));
    const float fade = 0.75F * ease(125, -20, point.y);
    return shade_boat({point.x + sway, -point.y * 1.15F}).dimmed(0.75F) * fade;
}

} // namespace

Sprite balloon(float radius, const std::vector<Colour>& gores, float haze) {
    const int reach = (static_cast<int>(radius) + 6) / 2 * 2;
    return {{-reach, -reach, 2 * reach, 3 * reach}, [&](Point point) {
                const Point at{point.x / radius, point.y / radius};
                const Colour own = shade_envelope(at, radius, gores).over(shade_basket(at, radius));
                return mix(own, Colour{0.6F, 0.42F, 0.56F} * own.cover, haze);
            }};
}

Sprite boat() {
    return {{-80, -158, 160, 284}, shade_boat_and_reflection};
}

Sprite bird(float beat) {
    const Point elbow{11, -3 - (6 * std::sin(2 * pi * beat))};
    const Point tip{25, -14 * std::sin((2 * pi * beat) - 0.7F)};
    return {{-30, -20, 60, 40}, [&](Point point) {
                const Point mirrored{std::abs(point.x), point.y};
                const float body = distance_to_stroke(point, {-3, 2}, {5, 0}, 1.5F, 2.8F);
                const float arm = distance_to_stroke(mirrored, {0, 0}, elbow, 2.2F, 2);
                const float hand = distance_to_stroke(mirrored, elbow, tip, 2, 0.3F);
                return Colour{0.08F, 0.06F, 0.14F} * inside(std::min({body, arm, hand}));
            }};
}

} // namespace bp::patterns::demo
