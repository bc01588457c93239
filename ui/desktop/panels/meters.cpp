// A bar for each sound channel, with its true peak, and the correlation of each pair.
#include "base/text.hpp"
#include "desktop/panels/tile.hpp"
#include "desktop/panels/tip_area.hpp"
#include "signal/decibels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bp::desktop {
namespace {

using Channel = playback::SoundMeter::Channel;

constexpr double floor_db = -60;
/// EBU R 68: alignment level, and the permitted maximum.
constexpr double alignment_db = -18;
constexpr double loud_db = -9;
/// EBU R 128.
constexpr double over_dbtp = -1;

int row_of(const Box& scale, double decibels) {
    return scale.top +
           static_cast<int>(std::lround(scale.height * std::clamp(decibels / floor_db, 0.0, 1.0)));
}

void draw_scale(const Box& bars, float right) {
    const int step = bars.height > pixels(160) ? 6 : (bars.height > pixels(50) ? 18 : 60);
    for (int decibels = 0; decibels >= floor_db; decibels -= step) {
        draw_text({right, static_cast<float>(row_of(bars, decibels))}, {1, 0.5F},
                  base::figure_text(decibels, 0),
                  decibels == alignment_db ? colour::text : colour::faint, Face::small);
    }
}

void draw_bar(Scene& scene, const Box& bar, const Channel& channel, bool is_heard) {
    scene.fills.push_back({bar, colour::panel});
    const double level = signal::decibels_of(channel.level);
    const std::array zones{std::tuple(floor_db, alignment_db, colour::good),
                           std::tuple(alignment_db, loud_db, colour::caution),
                           std::tuple(loud_db, 0.0, 0xEC9A4EU)};
    for (const auto& [from, to, rgb] : zones) {
        const int top = row_of(bar, std::min(level, to));
        scene.fills.push_back(
            {{bar.left, top, bar.width, row_of(bar, from) - top}, is_heard ? rgb : colour::faint});
    }
    if (const double held = signal::decibels_of(channel.held); held > floor_db) {
        scene.fills.push_back({{bar.left, row_of(bar, held), bar.width, pixels(2)}, colour::text});
    }
}

/// The most since the reset. An over stays lit.
void draw_peak(Scene& scene, const Box& lamp, const Channel& channel) {
    const double most = signal::decibels_of(channel.most);
    const bool is_over = most > over_dbtp;
    scene.fills.push_back({lamp, is_over ? 0xB8342D : colour::panel});
    const std::string figure = base::figure_text(most, lamp.width > pixels(32) ? 1 : 0);
    if (most > floor_db) {
        const bool fits = size_of(figure, Face::small).x < static_cast<float>(lamp.width);
        draw_text(rect_of(lamp).GetCenter(), {0.5F, 0.5F}, fits ? figure : (is_over ? "!" : ""),
                  is_over ? colour::text : colour::dim, Face::small);
    }
}

/// From the middle, to the right for mono and to the left for opposite phase.
void draw_correlation(Scene& scene, const Box& box, std::optional<double> correlation) {
    scene.fills.push_back({box, colour::control});
    const int middle = box.left + (box.width / 2);
    if (correlation) {
        const auto length = static_cast<int>(std::lround(*correlation * box.width / 2));
        scene.fills.push_back(
            {{middle + std::min(length, 0), box.top, std::abs(length), box.height},
             length < 0 ? colour::fault : colour::good});
    }
    scene.fills.push_back({{middle, box.top - 1, 1, box.height + 2}, colour::dim});
}

void draw_switch(const TileSpace& space, playback::SoundPlayer& sound, const Box& box, int channel,
                 bool has_label) {
    const std::string name = fmt::format("{}.channel{}", space.name, channel + 1);
    ImGui::SetCursorScreenPos(rect_of(box).Min);
    if (ImGui::InvisibleButton(name.c_str(), ImMax(rect_of(box).GetSize(), {1, 1}))) {
        sound.solo = sound.solo == channel ? std::nullopt : std::optional(channel);
    }
    landmark(name);
    tip("Click to hear this channel alone; right-click to mute it");
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right) && sound.silenced.erase(channel) == 0) {
        sound.silenced.insert(channel);
    }
    const bool is_muted = sound.silenced.contains(channel);
    if (sound.solo == channel || is_muted) {
        space.bench.scene.fills.push_back(
            {box, sound.solo == channel ? colour::selected : colour::hovered});
        draw_text(rect_of(box).GetCenter(), {0.5F, 0.5F}, sound.solo == channel ? "S" : "M",
                  colour::text, Face::small);
    } else if (has_label) {
        draw_text(rect_of(box).GetCenter(), {0.5F, 0.5F}, std::to_string(channel + 1), colour::dim,
                  Face::small);
    }
}

} // namespace

void meters_body(const TileSpace& space) {
    session::Session& session = space.bench.session;
    const playback::SoundMeter* meter = session.meter_at(space.name, space.tile.point);
    if (meter == nullptr) {
        draw_text(rect_of(space.body).GetCenter(), {0.5F, 0.5F}, "No\nsound", colour::faint);
        tip_over(rect_of(space.body),
                 "Open a clip that has sound, and each channel gets a bar here");
        return;
    }
    Scene& scene = space.bench.scene;
    const std::vector<Channel>& channels = meter->channels();
    const auto count = static_cast<int>(channels.size());
    Box bars = space.body.inset(pixels(6));
    // The bars come before their scale.
    const bool has_scale = bars.width - pixels(30) >= count * 3;
    const float scale = rect_of(bars.cut_left(has_scale ? pixels(30) : 0)).Max.x - px(4);
    const Box lamps = bars.cut_top(pixels(17));
    bars.cut_top(pixels(8));
    const Box pairs = bars.cut_bottom(count > 1 ? pixels(12) : 0);
    const Box numbers = bars.cut_bottom(pixels(22));
    if (has_scale) {
        draw_scale(bars, scale);
        draw_text({scale, rect_of(lamps).GetCenter().y}, {1, 0.5F}, "TP", colour::dim, Face::small);
        draw_text({scale + px(2), rect_of(numbers).Max.y}, {1, 1}, "dBFS", colour::dim,
                  Face::small);
        draw_text({scale, rect_of(pairs).GetCenter().y + px(2)}, {1, 0.5F}, count > 1 ? "Ø" : "",
                  colour::dim, Face::small);
    }
    playback::SoundPlayer& sound =
        (session.resolve(space.tile.point) == session::Tile::monitor ? session.monitor_player
                                                                     : session.player)
            .sound;
    const int pitch = std::clamp(bars.width / count, 2, pixels(44));
    const int width = pitch - (pitch > pixels(8) ? pixels(2) : 1);
    for (int index = 0; index < count && (index + 1) * pitch <= bars.width; ++index) {
        const int left = bars.left + (index * pitch);
        draw_peak(scene, {left, lamps.top, width, lamps.height}, channels[index]);
        draw_bar(scene, {left, bars.top, width, bars.height}, channels[index],
                 sound.solo ? sound.solo == index : !sound.silenced.contains(index));
        draw_switch(space, sound,
                    {left, numbers.top + pixels(4), width, numbers.height - pixels(4)}, index,
                    index % ((pixels(count > 9 ? 16 : 9) + pitch - 1) / pitch) == 0);
        if (index % 2 == 1) {
            draw_correlation(scene, {left - pitch, pairs.top + pixels(5), pitch + width, pixels(6)},
                             channels[index].correlation);
        }
    }
    tip_over(rect_of(bars), "Each channel's peak level in dBFS. Alignment is at −18.");
    tip_over(rect_of(pairs),
             "The correlation of each pair: right is in phase, and left is opposite");
    ImGui::SetCursorScreenPos(rect_of(lamps).Min);
    if (ImGui::InvisibleButton("reset", ImMax(rect_of(lamps).GetSize(), {1, 1}))) {
        session.reset_meters();
    }
    tip("The highest true peak, in dBTP. Click to reset.");
}

} // namespace bp::desktop
