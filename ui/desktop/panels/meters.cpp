// The sample peak of each channel during the frame on show.
#include "desktop/panels/tile.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

constexpr float floor_db = -60;
/// EBU R 68: alignment level, and the permitted maximum.
constexpr float alignment_db = -18;
constexpr float loud_db = -9;

float peak_db(std::span<const float> samples) {
    float peak = 0;
    for (const float sample : samples) {
        peak = std::max(peak, std::abs(sample));
    }
    return std::clamp(20 * std::log10(std::max(peak, 1e-6F)), floor_db, 0.0F);
}

int row_of(const Box& scale, float decibels) {
    return scale.top +
           static_cast<int>(std::lround(static_cast<float>(scale.height) * decibels / floor_db));
}

void draw_bar(Scene& scene, const Box& bar, float level) {
    scene.fills.push_back({bar, colour::panel});
    const std::array zones{std::tuple(floor_db, alignment_db, colour::good),
                           std::tuple(alignment_db, loud_db, colour::caution),
                           std::tuple(loud_db, 0.0F, level < 0 ? 0xEC9A4EU : colour::fault)};
    for (const auto& [from, to, rgb] : zones) {
        const int top = row_of(bar, std::min(level, to));
        scene.fills.push_back({{bar.left, top, bar.width, row_of(bar, from) - top}, rgb});
    }
}

} // namespace

void meters_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const session::Showing shown = session.look(
        {space.name + ".sound", session.resolve(space.tile.point), session::View::Raw::sound});
    const graph::NodeRef node = session.node_at(space.tile.point);
    if (!node || !node->stream().sound) {
        draw_text(rect_of(space.body).GetCenter(), {0.5F, 0.5F}, "None", colour::faint);
        return;
    }
    Box bars = space.body.inset(pixels(6));
    draw_text(rect_of(bars.cut_top(pixels(26))).Min, {0, 0}, "dBFS", colour::dim, Face::small);
    const ImRect numbers = rect_of(bars.cut_bottom(pixels(20)));
    const int channels = node->stream().sound->channels;
    // The bars come before their scale.
    const bool has_scale = bars.width - pixels(26) >= channels * 4;
    const ImRect scale = rect_of(bars.cut_left(has_scale ? pixels(26) : 0));
    const int step = bars.height > pixels(220) ? 6 : 18;
    for (int decibels = 0; has_scale && decibels <= -static_cast<int>(floor_db); decibels += step) {
        const auto level = static_cast<float>(-decibels);
        draw_text({scale.Max.x - px(4), static_cast<float>(row_of(bars, level))}, {1, 0.5F},
                  decibels == 0 ? "0" : fmt::format("−{}", decibels),
                  level == alignment_db ? colour::text : colour::faint, Face::small);
    }
    const int pitch = std::clamp(bars.width / channels, 2, pixels(36));
    const int heard = shown.frame ? shown.frame.plane<float>(0).height : 0;
    for (int channel = 0; channel < channels && bars.width >= pitch; ++channel) {
        Box bar = bars.cut_left(pitch);
        bar.width -= pitch > pixels(8) ? pixels(2) : 1;
        draw_bar(space.bench.scene, bar,
                 channel < heard ? peak_db(shown.frame.channel(channel)) : floor_db);
        if (channel % ((pixels(channels > 9 ? 16 : 9) + pitch - 1) / pitch) == 0) {
            draw_text({rect_of(bar).GetCenter().x, numbers.Max.y}, {0.5F, 1},
                      std::to_string(channel + 1), colour::dim, Face::small);
        }
    }
}

} // namespace bp::desktop
