// A loudness meter after EBU Tech 3341, of what has been played since its reset.
#include "base/text.hpp"
#include "desktop/panels/tile.hpp"
#include "desktop/panels/tip_area.hpp"
#include "signal/decibels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bp::desktop {
namespace {

using playback::SoundMeter;

/// The EBU +9 scale about the target of R 128.
constexpr double target_lufs = -23;
constexpr double lowest_lufs = target_lufs - 18;
constexpr double highest_lufs = target_lufs + 9;

int length_of(double lufs, int whole) {
    return static_cast<int>(std::lround(
        whole * std::clamp((lufs - lowest_lufs) / (highest_lufs - lowest_lufs), 0.0, 1.0)));
}

std::uint32_t colour_of(double lufs) {
    return lufs > target_lufs + 1 ? colour::caution
                                  : (lufs < target_lufs - 1 ? 0x4F8FC9 : colour::good);
}

void draw_reading(const TileSpace& space, Box row, const char* name, std::optional<double> figure,
                  std::string_view unit, const char* help) {
    tip_over(rect_of(row), help);
    const float middle = rect_of(row).GetCenter().y;
    draw_text({rect_of(row.cut_left(pixels(30))).Min.x, middle}, {0, 0.5F}, name, colour::dim,
              Face::small);
    const std::string words = figure ? base::figure_text(*figure, 1) : "–";
    const float right = rect_of(row.cut_left(pixels(48))).Max.x;
    draw_text({right, middle}, {1, 0.5F}, words, colour::text, Face::mono);
    landmark(space.name + '.' + name, words);
    draw_text({rect_of(row.cut_left(pixels(44))).Min.x + px(5), middle}, {0, 0.5F}, unit,
              colour::faint, Face::small);
    if (unit != "LUFS" || row.width < pixels(24)) {
        return;
    }
    std::vector<Scene::Fill>& fills = space.bench.scene.fills;
    const Box bar{row.left, row.top + (row.height / 4), row.width, row.height / 2};
    fills.push_back({bar, colour::panel});
    if (figure) {
        fills.push_back(
            {{bar.left, bar.top, length_of(*figure, bar.width), bar.height}, colour_of(*figure)});
    }
    fills.push_back({{bar.left + length_of(target_lufs, bar.width), row.top + 1, 1, row.height - 2},
                     colour::text});
}

/// The latest is on the right.
void draw_history(Scene& scene, Box box, const std::deque<float>& history) {
    const float scale = rect_of(box.cut_left(pixels(30))).Max.x - px(4);
    scene.fills.push_back({box, colour::panel});
    const int pitch = pixels(2);
    const auto count =
        static_cast<int>(std::min<std::ptrdiff_t>(std::ssize(history), box.width / pitch));
    for (int age = 0; age < count; ++age) {
        const float lufs = history[history.size() - 1 - age];
        const int height = length_of(lufs, box.height);
        scene.fills.push_back(
            {{box.right() - ((age + 1) * pitch), box.bottom() - height, pitch, height},
             colour_of(lufs)});
    }
    for (const double lufs : {lowest_lufs, target_lufs, highest_lufs}) {
        const int y = box.bottom() - length_of(lufs, box.height);
        draw_text({scale, static_cast<float>(y)},
                  {1, static_cast<float>(1 - (length_of(lufs, 100) / 100.0))},
                  base::figure_text(lufs, 0), lufs == target_lufs ? colour::dim : colour::faint,
                  Face::small);
    }
    scene.fills.push_back(
        {{box.left, box.bottom() - length_of(target_lufs, box.height), box.width, 1}, colour::dim});
    draw_text(rect_of(box).Min + ImVec2(px(4), 0), {0, 0},
              fmt::format("S, last {} s", box.width / pitch / SoundMeter::history_a_second),
              colour::faint, Face::small);
}

} // namespace

void loudness_header(const TileSpace& space) {
    ImGui::SameLine(0, 0);
    if (space.body.width > pixels(225) &&
        tool_button(space.name + ".reset", icon::loop, "Reset the meters")) {
        space.bench.session.reset_meters();
    }
}

void loudness_body(const TileSpace& space) {
    const SoundMeter* sound = space.bench.session.meter_at(space.name, space.tile.point);
    if (sound == nullptr || !sound->loudness()) {
        draw_slate(space.body,
                   sound == nullptr ? "No sound is here. Open a clip that has some."
                                    : sound->loudness().error().what(),
                   sound != nullptr);
        return;
    }
    const auto& [channels, meter, history] = *sound->loudness();
    float peak = 0;
    for (int index = 0; index < std::ssize(sound->channels()); ++index) {
        const bool counts = channels.origin != Origin::overridden ||
                            std::ranges::count(channels.numbers, index) > 0;
        peak = std::max(peak, counts ? sound->channels()[index].most : 0);
    }
    Box box = space.body.inset(pixels(6));
    if (box.height >= pixels(6 * 16)) {
        const ImRect foot = rect_of(box.cut_bottom(pixels(16)));
        const std::string words =
            meter.momentary() ? fmt::format("{:.0f} s of {}", meter.seconds(), channels.to_string())
                              : "Play to measure " + channels.to_string();
        draw_text(foot.GetBL(), {0, 1}, shortened(words, foot.GetWidth(), Face::small), colour::dim,
                  Face::small);
    }
    const int height = std::clamp(box.height / 8, pixels(16), pixels(24));
    draw_reading(space, box.cut_top(height), "M", meter.momentary(), "LUFS",
                 "Momentary loudness, of the last 400 ms. The line marks −23 LUFS.");
    draw_reading(space, box.cut_top(height), "S", meter.short_term(), "LUFS",
                 "Short-term loudness, of the last 3 s");
    draw_reading(
        space, box.cut_top(height), "I", meter.integrated(), "LUFS",
        "Integrated loudness of what was played since the reset. QC measures the whole programme.");
    draw_reading(space, box.cut_top(height), "LRA", meter.range(), "LU", "Loudness range");
    draw_reading(space, box.cut_top(height), "TP",
                 meter.seconds() > 0 ? std::optional(signal::decibels_of(peak)) : std::nullopt,
                 "dBTP", "The highest true peak");
    box.cut_top(pixels(6));
    box.cut_bottom(pixels(4));
    if (box.height > pixels(44)) {
        draw_history(space.bench.scene, box, history);
    }
}

} // namespace bp::desktop
