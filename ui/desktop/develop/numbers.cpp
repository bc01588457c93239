// The numbers that the steps up to a probe point have published, plotted over their frames.
#include "desktop/panels/tile.hpp"

#include <fmt/core.h>

#include <cmath>

namespace bp::desktop {
namespace {

using Series = host::Readings::Series;

/// A longer clip is shown a page at a time.
constexpr std::int64_t frames_a_page = 500;

struct Strip {
    std::string plugin;
    Series series;
    Span frames;
    std::int64_t playhead = 0;
};

std::vector<Strip> strips_at(const TileSpace& space) {
    const session::Session& session = space.bench.session;
    std::vector<Strip> strips;
    const int last = session.resolve(space.tile.point);
    for (int point = std::min(last, 0); point <= last; ++point) {
        const graph::NodeRef node = session.node_at(point);
        if (!node || (point > 0 && node == session.node_at(point - 1))) {
            continue;
        }
        const std::int64_t playhead = session.frame_at(point);
        const std::int64_t first = playhead / frames_a_page * frames_a_page;
        const Span page{first, std::min(first + frames_a_page, node->stream().frames)};
        for (Series& series : node->surroundings.readings->during(page)) {
            strips.push_back({node->plugin->id, std::move(series), page, playhead});
        }
    }
    return strips;
}

std::string figure_of(double value) {
    return (value < 0 ? "−" : "") + fmt::format("{:.4g}", std::abs(value));
}

std::pair<double, double> range_of(const Series& series) {
    double low = std::numeric_limits<double>::max();
    double high = -low;
    for (const auto& [frame, value] : series.by_frame) {
        low = std::isfinite(value) ? std::min(low, value) : low;
        high = std::isfinite(value) ? std::max(high, value) : high;
    }
    if (low >= high) {
        const double level = low == high ? low : 0;
        return {std::min(2 * level, 0.0), level == 0 ? 1 : std::max(2 * level, 0.0)};
    }
    return {low, high};
}

void draw_plot(const Strip& strip, const ImRect& plot) {
    const auto [low, high] = range_of(strip.series);
    const auto x_of = [&](std::int64_t frame) {
        return plot.Min.x +
               (plot.GetWidth() * (static_cast<float>(frame - strip.frames.first) + 0.5F) /
                static_cast<float>(strip.frames.count()));
    };
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRect(plot.Min, plot.Max, ink(colour::control));
    draw_text({plot.Min.x - px(5), plot.Min.y}, {1, 0}, figure_of(high), colour::dim, Face::small);
    draw_text({plot.Min.x - px(5), plot.Max.y}, {1, 1}, figure_of(low), colour::dim, Face::small);
    const float playhead = std::floor(x_of(strip.playhead));
    list.AddRectFilled({playhead, plot.Min.y}, {playhead + 1, plot.Max.y}, ink(colour::faint));
    std::optional<std::pair<std::int64_t, ImVec2>> before;
    for (const auto& [frame, value] : strip.series.by_frame) {
        if (!std::isfinite(value)) {
            list.AddLine({x_of(frame), plot.Min.y}, {x_of(frame), plot.Max.y}, ink(colour::fault));
            continue;
        }
        const auto part = static_cast<float>(((value / 2) - (low / 2)) / ((high / 2) - (low / 2)));
        const ImVec2 place(x_of(frame), ImLerp(plot.Max.y - px(3), plot.Min.y + px(3), part));
        if (before && before->first + 1 == frame) {
            list.AddLine(before->second, place, ink(colour::accent), px(1) * 1.5F);
        } else {
            list.AddRectFilled(place - ImVec2(px(1), px(1)), place + ImVec2(px(2), px(2)),
                               ink(colour::accent));
        }
        before = {frame, place};
    }
}

void draw_strip(const TileSpace& space, const Strip& strip, const ImRect& area) {
    const Series& series = strip.series;
    const auto now = series.by_frame.find(strip.playhead);
    const std::string reading =
        now == series.by_frame.end() ? "–" : figure_of(now->second) + ' ' + series.unit;
    draw_text({area.Max.x, area.Min.y}, {1, 0}, reading, colour::text, Face::small);
    draw_text(area.Min, {0, 0},
              shortened(strip.plugin + ": " + series.name,
                        area.GetWidth() - size_of(reading, Face::small).x - px(8), Face::small),
              colour::text, Face::small);
    landmark("number:" + series.name, reading);
    const ImRect plot(area.Min + ImVec2(px(52), px(19)), area.Max - ImVec2(0, px(19)));
    draw_plot(strip, plot);
    draw_text(plot.GetBL(), {0, 0}, fmt::format("frame {}", strip.frames.first), colour::faint,
              Face::small);
    draw_text(plot.Max, {1, 0}, std::to_string(strip.frames.end - 1), colour::faint, Face::small);
    if (ImGui::IsItemActive()) {
        const float part = ImSaturate((ImGui::GetIO().MousePos.x - plot.Min.x) / plot.GetWidth());
        const auto frame =
            strip.frames.first + std::lround(part * static_cast<float>(strip.frames.count() - 1));
        if (frame != strip.playhead) {
            space.transport().step(frame - strip.playhead);
        }
    }
}

} // namespace

void numbers_body(const TileSpace& space) {
    const std::vector<Strip> strips = strips_at(space);
    if (strips.empty()) {
        draw_slate(
            space.body,
            R"(Write call.publish("name", value, "unit") in a step, and it is plotted here.)",
            false);
        return;
    }
    const ImVec2 room = ImGui::GetContentRegionAvail();
    const float height = std::max(std::floor(room.y / static_cast<float>(strips.size())) -
                                      ImGui::GetStyle().ItemSpacing.y,
                                  px(76));
    for (int index = 0; index < std::ssize(strips); ++index) {
        ImGui::PushID(index);
        ImGui::InvisibleButton("strip", {std::max(room.x, px(80)), height});
        draw_strip(space, strips[index], {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()});
        tip("Click or drag to go to a frame");
        ImGui::PopID();
    }
}

} // namespace bp::desktop
