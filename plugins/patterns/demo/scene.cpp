#include "patterns/demo/scene.hpp"

#include "patterns/demo/scenery.hpp"

#include <numbers>

namespace bp::patterns::demo {
namespace {

constexpr Colour red{0.94F, 0.1F, 0.1F};
constexpr Colour orange{0.97F, 0.5F, 0.08F};
constexpr Colour yellow{0.96F, 0.88F, 0.1F};
constexpr Colour green{0.12F, 0.8F, 0.18F};
constexpr Colour cyan{0.08F, 0.78F, 0.84F};
constexpr Colour blue{0.12F, 0.2F, 0.92F};
constexpr Colour magenta{0.84F, 0.12F, 0.8F};
constexpr Colour cream{0.97F, 0.93F, 0.84F};

/// A path across the scene, which begins again at the other side.
struct Course {
    Point start;
    /// In pixels a second.
    double speed;
    /// How far it rises and sinks, and in how many seconds.
    double bob = 0;
    double bob_seconds = 1;

    [[nodiscard]] Point at(double seconds) const {
        constexpr double out_of_sight = 170;
        constexpr double middle = scene_width / 2.0;
        const double from_middle = start.x + (speed * seconds) - middle;
        const double x = middle + std::remainder(from_middle, scene_width + (2 * out_of_sight));
        const double y = start.y - (bob * std::sin(2 * std::numbers::pi * seconds / bob_seconds));
        return {static_cast<float>(x), static_cast<float>(y)};
    }
};

struct Flight {
    float radius;
    std::vector<Colour> gores;
    float haze;
    Course course;
};

/// From far to near. The last crosses the whole picture in twenty seconds, for a pan to follow.
std::vector<Flight> flights() {
    return {{20, {cream, blue}, 0.45F, {{1010, 440}, 7, 10, 31}},
            {30, {yellow, green}, 0.3F, {{1560, 330}, 11, 16, 27}},
            {44, {cyan, cream}, 0.16F, {{150, 300}, 19, -22, 23}},
            {66, {red, cream}, 0.06F, {{900, 250}, 33, -26, 29}},
            {126, {magenta, red, orange, yellow, green, cyan, blue}, 0, {{520, 335}, 66, 26, 17}}};
}

constexpr int wing_positions = 20;
constexpr std::array<Point, 5> flock{{{0, 0}, {-62, -26}, {-78, 30}, {-140, -44}, {-166, 52}}};

/// Rounds away the fraction, with ordered dither so that the sky shows no bands.
void finish(std::span<Sample> row, int y) {
    constexpr int run = 8;
    static constexpr std::array<std::array<Sample, run>, 2> dither{
        {{8, 40, 8, 40, 8, 40, 8, 40}, {56, 24, 56, 24, 56, 24, 56, 24}}};
    const std::array<Sample, run> offsets = dither[y / 2 % 2];
    for (std::size_t x = 0; x < row.size(); x += run) {
        for (std::size_t i = 0; i < run; ++i) {
            row[x + i] = static_cast<Sample>(row[x + i] + offsets[i]) >> fraction_bits;
        }
    }
}

} // namespace

Scene::Scene()
    : sky_(sky()), clouds_(clouds()), mountains_(mountains()), boat_(boat()), porch_(porch()) {
    for (const Flight& flight : flights()) {
        balloons_.push_back(balloon(flight.radius, flight.gores, flight.haze));
    }
    for (int position = 0; position < wing_positions; ++position) {
        wing_beats_.push_back(bird(static_cast<float>(position) / wing_positions));
    }
}

std::vector<Scene::Placed> Scene::reflected_things(double seconds) const {
    const auto drift = static_cast<float>((cloud_travel - 2) * -std::cos((seconds / 14) + 0.8));
    std::vector<Placed> things{{&sky_, {}}, {&clouds_, {drift, 0}}, {&mountains_, {}}};
    for (const Sprite* sprite = balloons_.data(); const Flight& flight : flights()) {
        things.push_back({sprite++, flight.course.at(seconds)});
    }
    return things;
}

std::vector<Scene::Placed> Scene::near_things(double seconds) const {
    std::vector<Placed> things{{&boat_, Course{{1560, 790}, -48, 1.5, 2.5}.at(seconds)}};
    // The birds are fast enough for the two fields to be told apart at a glance.
    for (std::size_t i = 0; i < flock.size(); ++i) {
        const Course course{{1480 - flock[i].x, 400 + flock[i].y}, -250, 40, 7};
        const auto beat = static_cast<std::size_t>(std::llround(seconds * 50)) + (7 * i);
        things.push_back({&wing_beats_[beat % wing_positions], course.at(seconds)});
    }
    for (const Sprite& part : porch_) {
        things.push_back({&part, {}});
    }
    return things;
}

void Scene::draw(const Plane<Sample>& picture, int plane, int parity, double seconds) const {
    const auto draw_all = [&](const std::vector<Placed>& things, int y) {
        for (const Placed& thing : things) {
            thing.sprite->draw(thing.place, plane, y, picture.row(y));
        }
    };
    const std::vector<Placed> reflected = reflected_things(seconds);
    for (int y = parity; y < horizon; y += 2) {
        std::ranges::fill(picture.row(y), 0);
        draw_all(reflected, y);
    }
    // From the bottom, so that the lake sees the sky before the porch is put in front of it.
    const std::vector<Placed> near = near_things(seconds);
    for (int y = scene_height - 2 + parity; y >= 0; y -= 2) {
        if (y >= horizon) {
            lake_.draw(picture, plane, y, seconds);
        }
        draw_all(near, y);
        finish(picture.row(y), y);
    }
}

} // namespace bp::patterns::demo
