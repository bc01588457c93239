// The sky, the clouds and the mountains.
#include "patterns/demo/scenery.hpp"

namespace bp::patterns::demo {
namespace {

constexpr Colour sunlight{0.99F, 0.80F, 0.42F};

float glow_at(Point point, float width) {
    const Point offset = point - sun;
    return hump(Point{offset.x * 0.55F, offset.y}.length(), width);
}

float star_at(Point point) {
    constexpr int spacing = 40;
    const int column = static_cast<int>(point.x) / spacing;
    const int row = static_cast<int>(point.y) / spacing;
    const float brightness = chance(column, row + 100);
    if (brightness < 0.72F) {
        return 0;
    }
    const Point star{spacing * (float(column) + 0.15F + (0.7F * chance(column, row))),
                     spacing * (float(row) + 0.15F + (0.7F * chance(row, column + 50)))};
    return hump((point - star).length(), 1.4F) * ease(0.6F, 1.05F, brightness);
}

Colour shade_sky(Point point) {
    static constexpr std::array stops{Colour{0.04F, 0.10F, 0.30F}, Colour{0.08F, 0.20F, 0.44F},
                                      Colour{0.22F, 0.31F, 0.56F}, Colour{0.50F, 0.39F, 0.60F},
                                      Colour{0.82F, 0.46F, 0.50F}, Colour{0.96F, 0.58F, 0.36F},
                                      Colour{0.98F, 0.70F, 0.32F}};
    // The bands of colour arch over the sun.
    const float height = (point.y / horizon) + (0.2F * hump(point.x - sun.x, 700)) - 0.09F;
    Colour colour = gradient(stops, height);
    if (height < 0.35F) {
        colour = mix(colour, {0.9F, 0.93F, 1}, star_at(point) * ease(0.35F, 0.05F, height));
    }
    const float from_sun = (point - sun).length();
    colour = mix(colour, sunlight, 0.72F * glow_at(point, 125));
    colour = mix(colour, {1, 0.93F, 0.68F}, 0.9F * hump(from_sun, 92));
    return mix(colour, {1, 0.99F, 0.93F}, ease(58, 52, from_sun));
}

Colour shade_clouds(Point point) {
    // A flat layer of cloud, seen in perspective.
    const float distance = 900 / (horizon + 110 - point.y);
    const float across = (point.x - 960) * distance / 620;
    const float along = distance * 5.2F;
    const float thickness = rough_noise(across + 40.5F, along + 3, 5);
    const float cover =
        ease(0.5F, 0.72F, thickness) * ease(70, 190, point.y) * ease(500, 400, point.y);
    if (cover == 0) {
        return nothing;
    }
    // The low sun lights the edges that face it.
    const float nearer_sun = rough_noise(across + 40.53F, along + 3.14F, 4);
    const float light = ease(-0.07F, 0.1F, thickness - nearer_sun);
    const float warmth = glow_at(point, 290);
    const Colour shadow = mix({0.24F, 0.22F, 0.44F}, {0.70F, 0.38F, 0.46F}, warmth);
    const Colour lit = mix({0.84F, 0.44F, 0.56F}, {1, 0.80F, 0.50F}, warmth);
    return mix(shadow, lit, light) * (0.88F * cover);
}

/// A range of mountains.
struct Ridge {
    float height;
    /// Of its peaks, in pixels.
    float spacing;
    /// How much of its height is lost in the valley under the sun.
    float valley;
    float tree_height;
    Colour peak;
    Colour foot;
};

constexpr std::array ridges{
    Ridge{330, 430, 0.62F, 0, {0.45F, 0.33F, 0.55F}, {0.80F, 0.50F, 0.52F}},
    Ridge{225, 350, 0.66F, 0, {0.27F, 0.23F, 0.46F}, {0.60F, 0.39F, 0.52F}},
    Ridge{135, 400, 0.72F, 9, {0.13F, 0.16F, 0.34F}, {0.33F, 0.28F, 0.47F}},
    Ridge{48, 520, 1.25F, 46, {0.03F, 0.10F, 0.16F}, {0.05F, 0.13F, 0.20F}}};

float crags(float x, float seed) {
    float sum = 0;
    float weight = 0.55F;
    for (int octave = 0; octave < 6; ++octave) {
        const float rise = x - std::floor(x);
        const auto corner = static_cast<int>(std::floor(x));
        const int row = static_cast<int>(seed) + octave;
        sum += weight * std::lerp(chance(corner, row), chance(corner + 1, row), rise);
        weight *= 0.46F;
        x = (x * 2.13F) + 3.7F;
    }
    return sum;
}

/// The height of a row of firs above the ground.
float firs(float x, float height) {
    const float spacing = height / 4;
    const auto nearest = static_cast<int>(x / spacing);
    float top = 0;
    for (int tree = nearest - 2; tree <= nearest + 2; ++tree) {
        const float trunk = (float(tree) + chance(tree, 1)) * spacing;
        const float tall = height * (0.45F + (0.55F * chance(tree, 2)));
        top = std::max(top, tall - (std::abs(x - trunk) * 3.4F));
    }
    return top;
}

float skyline(const Ridge& ridge, float x) {
    const float share = 1 - (ridge.valley * hump(x - sun.x, 330));
    const float ground = 0.3F + (0.8F * crags(x / ridge.spacing * 2, ridge.height));
    const float trees = ridge.tree_height > 0 ? firs(x, ridge.tree_height) : 0;
    return horizon - (share * ((ridge.height * ground) + trees));
}

/// For each ridge, the row of its top in each column, with one more column at each side.
using Skylines = std::array<std::vector<float>, ridges.size()>;

Colour shade_mountains(const Skylines& skylines, Point point) {
    const auto column = static_cast<std::size_t>(point.x) + 1;
    Colour colour = nothing;
    for (std::size_t i = ridges.size(); i-- > 0 && colour.cover < 1;) {
        const float top = skylines[i][column];
        const float slope = (skylines[i][column + 1] - skylines[i][column - 1]) / 2;
        const float cover = inside((top - point.y) / Point{1, slope}.length());
        if (cover == 0) {
            continue;
        }
        const Ridge& ridge = ridges[i];
        const float mist = ease(horizon - ridge.height, horizon, point.y);
        const float slant = point.x + ((point.y - top) * 0.5F) + ridge.spacing;
        const float gullies = rough_noise(slant / 46, point.y / 70, 3) - 0.5F;
        Colour rock = mix(ridge.peak, ridge.foot, mist).dimmed(1 + (0.3F * gullies * (1 - mist)));
        rock = mix(rock, {0.98F, 0.60F, 0.34F}, glow_at(point, 120) * (0.8F - (0.2F * float(i))));
        colour = colour.over(rock * cover);
    }
    return colour;
}

} // namespace

Sprite sky() {
    return {{0, 0, scene_width, horizon}, shade_sky};
}

Sprite clouds() {
    return {{-cloud_travel, 70, scene_width + (2 * cloud_travel), 430}, shade_clouds};
}

Sprite mountains() {
    Skylines skylines;
    float highest = horizon;
    for (std::size_t i = 0; i < ridges.size(); ++i) {
        for (int x = -1; x <= scene_width; ++x) {
            highest = std::min(highest, skylines[i].emplace_back(skyline(ridges[i], float(x))));
        }
    }
    const int top = static_cast<int>(highest) - 4;
    return {{0, top, scene_width, horizon - top},
            [&](Point point) { return shade_mountains(skylines, point); }};
}

} // namespace bp::patterns::demo
