// The source's format on the left; playback, memory and export on the right.
#include "desktop/panels/panels.hpp"
#include "desktop/panels/tip_area.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"

#include "sdi/stream_facts.hpp"
#include <fmt/core.h>

namespace bp::desktop {
namespace {

struct Item {
    std::string words;
    std::uint32_t rgb = colour::dim;
    std::string help;
};

Item with_origin(const char* what, const std::string& words, Origin origin) {
    if (origin == Origin::assumed || origin == Origin::overridden) {
        return {fmt::format("{} ({})", words, signal::name_of(origin)), colour::caution,
                fmt::format("{}, {}. To set it, select the source in the chain or the bin.", what,
                            origin == Origin::assumed ? "which the file does not state"
                                                      : "as you have set it")};
    }
    return {words, colour::dim,
            fmt::format("{}{}", what, origin == Origin::from_file ? ", from the file" : "")};
}

std::vector<Item> format_items(const Stream& whole) {
    const Stream stream = sdi::carried_by(whole);
    std::vector<Item> items{
        {signal::raster_name(whole) + (stream.variable_rate() ? ", variable rate" : ""),
         colour::text, "The source's raster, and its frames a second"}};
    if (const auto picture = stream.format<PictureFormat>()) {
        constexpr std::array scans{"progressive", "top field first", "bottom field first"};
        const Origins& origins = picture->origins;
        items.push_back(
            with_origin("The scan", scans.at(static_cast<int>(picture->scan)), origins.scan));
        items.push_back(with_origin("The aspect", picture->aspect.to_string(':'), origins.aspect));
        items.push_back(
            {.words = signal::sampling_name(*picture), .help = "The depth and the sampling"});
        items.push_back(
            with_origin("The matrix", signal::name_of(picture->matrix), origins.matrix));
        items.push_back(with_origin("The range of codes",
                                    signal::name_of(picture->range) + " range", origins.range));
    }
    items.push_back({.words = stream.sound ? fmt::format("{} ch, {:g} kHz", stream.sound->channels,
                                                         stream.sound->rate / 1000.0)
                                           : "no sound",
                     .help = "Sound channels, and their sampling rate"});
    items.push_back(
        {.words = stream.timecode ? "from " + stream.label_of(0).to_string() : "no timecode",
         .help = "The timecode of the first frame"});
    return items;
}

/// `anchor` is 0 if it starts at `x`, and 1 if it ends there.
void draw_status_item(const Item& item, const ImRect& bar, float x, float anchor) {
    const float width = size_of(item.words, Face::small).x;
    const float left = x - (anchor * width);
    draw_text({x, bar.GetCenter().y}, {anchor, 0.5F}, item.words, item.rgb, Face::small);
    tip_over({left, bar.Min.y, left + width, bar.Max.y}, item.help);
}

std::vector<Item> state_items(const Workbench& bench) {
    const session::Session& session = bench.session;
    std::vector<Item> items;
    const auto warnings = std::ranges::count_if(session.messages(), [](const graph::Message& each) {
        return each.level != graph::Message::Level::note;
    });
    if (warnings > 0) {
        items.push_back(
            {fmt::format("{} {} in the inspector", icon::warning, warnings), colour::caution});
    }
    if (const session::Render* render = session.renders.running()) {
        items.push_back(
            {fmt::format("rendering {:.0f}%", 100 * render->progress()), colour::accent});
    }
    for (const workshop::Build& build : session.workshop.builds()) {
        const std::string name = build.folder.filename();
        if (build.state == workshop::Build::State::at_work) {
            items.push_back({"building " + name, colour::accent});
        } else if (build.state == workshop::Build::State::failed) {
            items.push_back({name + " does not build", colour::fault});
        }
    }
    if (bench.has_material() && !session.player.transport.is_playing() &&
        !session.chain().points.empty() && !session.player.is_settled()) {
        items.push_back({"waiting for the frame", colour::accent});
    }
    if (bench.has_no_speaker) {
        items.push_back({"no sound device"});
    }
    const playback::Statistics& statistics = session.player.statistics();
    if (bench.transport().is_playing() && statistics.frames_shown > 0) {
        const Rational kept(statistics.frames_shown,
                            statistics.frames_shown + statistics.frames_dropped);
        items.push_back(
            {fmt::format("{:.1f} fps", (kept * bench.transport().stream().rate).to_double())});
    }
    items.push_back({fmt::format("{} dropped", statistics.frames_dropped),
                     statistics.frames_dropped > 0 ? colour::caution : colour::dim,
                     "Frames that playback had no time to show. Renders drop none."});
    items.push_back({fmt::format("cache {} MB", session.engine.pools->in_use() >> 20), colour::dim,
                     "The memory that frames take"});
    return items;
}

} // namespace

void draw_status(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("status", box, {0, 0});
    const ImRect bar = rect_of(box);

    const float gap = px(18);
    float right = bar.Max.x - px(12);
    std::vector<Item> state = state_items(bench);
    std::ranges::reverse(state);
    for (const Item& item : state) {
        draw_status_item(item, bar, right, 1);
        // Widths in steps, so that changing digits do not shake the row.
        right -= (std::ceil(size_of(item.words, Face::small).x / px(12)) * px(12)) + px(12);
    }
    float left = bar.Min.x + px(12);
    std::vector<Item> items;
    if (!bench.session.remark.empty()) {
        items.push_back({shortened(bench.session.remark, right - left - 1, Face::small),
                         colour::caution, bench.session.remark});
    } else if (const std::string failure = bench.autosave.failure(); !failure.empty()) {
        items.push_back({shortened("Unsaved work cannot be kept safe: " + failure, right - left - 1,
                                   Face::small),
                         colour::fault});
    } else if (const graph::NodeRef node = bench.session.node_at(
                   bench.session.is_monitor_focused() ? session::Tile::monitor : 0)) {
        items = format_items(node->stream());
    }
    std::vector<std::string> shown;
    for (const Item& item : items) {
        const float width = size_of(item.words, Face::small).x;
        if (left + width <= right) {
            draw_status_item(item, bar, left, 0);
            shown.push_back(item.words);
        }
        left += width + gap;
    }
    landmark("status", base::join(shown, "; "));
    landmark("remark", bench.session.remark);
}

} // namespace bp::desktop
