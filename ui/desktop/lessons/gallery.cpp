// All lessons, each on a card with its picture.
#include "desktop/lessons/parts.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::desktop {
namespace {

constexpr int margin = 14;
constexpr int card_gap = 10;
constexpr int caption_height = 46;

struct Grid {
    int columns = 1;
    int width = 1;
    int picture_height = 1;

    [[nodiscard]] int height() const { return picture_height + large_pixels(caption_height); }
};

/// The largest cards of which all are in sight, unless those would be too small.
Grid grid_for(const Box& room, int count) {
    Grid grid;
    for (int columns = 3;; ++columns) {
        const int width =
            ((room.width + large_pixels(card_gap)) / columns) - large_pixels(card_gap);
        if (width < large_pixels(168) && grid.columns > 1) {
            return grid;
        }
        const int rows = std::max((count + columns - 1) / columns, 1);
        const int spare = ((room.height + large_pixels(card_gap)) / rows) -
                          large_pixels(card_gap + caption_height);
        grid = {columns, std::max(width, 1),
                std::max(std::clamp(spare, width / 2, std::max(width, 0) * 3 / 4), 1)};
        if (spare >= width / 2) {
            return grid;
        }
    }
}

void draw_caption(const ImRect& area, const std::string& words, std::uint32_t rgb) {
    ImFont* font = font_of(Face::lesson_tiny);
    for (const Face face : {Face::lesson_tiny, Face::lesson_small}) {
        ImFont* own = font_of(face);
        const ImVec2 size =
            own->CalcTextSizeA(own->FontSize, FLT_MAX, area.GetWidth(), words.c_str());
        font = size.y <= area.GetHeight() ? own : font;
    }
    const ImVec4 clip = area.ToVec4();
    ImGui::GetWindowDrawList()->AddText(font, font->FontSize, area.Min, ink(rgb), words.c_str(),
                                        nullptr, area.GetWidth(), &clip);
}

void draw_cover(Workbench& bench, const lessons::Entry& entry, const Box& box, const Box& clip) {
    const std::optional<Result<Frame>> cover = bench.classroom.covers.of(entry.id);
    if (!entry.lesson || (cover && !*cover)) {
        draw_text(rect_of(box).GetCenter(), {0.5F, 0.5F}, icon::warning, colour::fault,
                  Face::lesson_medium);
    } else if (cover) {
        const auto pixels = (**cover).plane<std::uint32_t>(0);
        bench.scene.images.push_back({pixels, box.left + ((box.width - pixels.width) / 2),
                                      box.top + ((box.height - pixels.height) / 2),
                                      box.within(clip), **cover});
    }
}

/// True if it has been clicked.
bool draw_card(Workbench& bench, const lessons::Entry& entry, int number, Box box,
               const Box& clip) {
    ImGui::SetCursorScreenPos(rect_of(box).Min);
    const bool pressed = ImGui::InvisibleButton(entry.id.c_str(), rect_of(box).GetSize());
    landmark("lesson:" + entry.id);
    if (ImGui::IsItemHovered()) {
        ImGui::GetWindowDrawList()->AddRect(rect_of(box).Min, rect_of(box).Max, ink(colour::accent),
                                            0, 0, large_px(2));
    }
    const Box caption = box.cut_bottom(large_pixels(caption_height));
    if (!box.within(clip).is_empty()) {
        bench.scene.fills.push_back({box.within(clip), colour::well});
        draw_cover(bench, entry, box, clip);
    }
    if (!caption.within(clip).is_empty()) {
        bench.scene.fills.push_back({caption.within(clip), colour::control});
    }
    ImRect area = rect_of(caption);
    area.Expand({-large_px(7), -large_px(5)});
    draw_text(area.Min, {0, 0}, std::to_string(number), colour::dim, Face::lesson_small);
    area.Min.x += large_px(23);
    draw_caption(area, entry.lesson ? say(bench, entry.lesson->title) : entry.id,
                 entry.lesson ? colour::text : colour::fault);
    return pressed;
}

void draw_heading(Workbench& bench, Box bar) {
    const Panel panel("gallery heading", bar, {0, 0});
    bar = bar.inset(large_pixels(8));
    choose_language(bench, bar);
    draw_text({large_px(margin), rect_of(bar).GetCenter().y}, {0, 0.5F},
              say(bench, {"How television works", "Как устроено телевидение"}), colour::text,
              Face::lesson_title);
}

/// About the card under the pointer, or else the first file that is at fault.
void draw_footing(const Workbench& bench, const Box& bar, const lessons::Entry* entry) {
    const Panel panel("gallery footing", bar, {large_px(margin), large_px(6)});
    std::string words =
        say(bench, {"Choose a lesson. To make your own, use File > Save as a lesson "
                    "in any other workspace.",
                    "Выберите урок. Свой урок создаёт команда File > Save as a "
                    "lesson в любой другой рабочей области."});
    bool is_fault = !bench.session.remark.empty();
    if (is_fault) {
        words = bench.session.remark;
    } else if (entry != nullptr) {
        const auto cover = bench.classroom.covers.of(entry->id).value_or(Frame());
        const std::string summary = entry->lesson ? say(bench, entry->lesson->summary) : "";
        is_fault = !entry->lesson || !cover;
        words = !entry->lesson ? entry->lesson.error().what()
                               : (cover ? summary : cover.error().what());
    }
    wrapped_text(words, is_fault ? colour::fault : (entry != nullptr ? colour::text : colour::dim),
                 face_to_fit(words, ImGui::GetContentRegionAvail().x));
    landmark("gallery.footing", words);
}

} // namespace

void draw_gallery(Workbench& bench, Box box) {
    bench.scene.fills.push_back({box, colour::panel});
    draw_heading(bench, box.cut_top(large_pixels(48)));
    const Box footing = box.cut_bottom(large_pixels(44));
    const std::vector<lessons::Entry>& entries = bench.classroom.entries();
    const Grid grid = grid_for({0, 0, box.width - large_pixels(2 * margin), box.height - 2},
                               static_cast<int>(entries.size()));
    bench.classroom.covers.order(entries, {grid.width, grid.picture_height});

    const auto broken = std::ranges::find_if(entries, [](auto& each) { return !each.lesson; });
    const lessons::Entry* described = broken == entries.end() ? nullptr : &*broken;
    const lessons::Entry* chosen = nullptr;
    {
        const Panel panel("gallery", box, {0, 0}, 0);
        const int top = box.top - static_cast<int>(ImGui::GetScrollY());
        for (int index = 0; index < std::ssize(entries); ++index) {
            const Box card{box.left + large_pixels(margin) +
                               (index % grid.columns * (grid.width + large_pixels(card_gap))),
                           top + (index / grid.columns * (grid.height() + large_pixels(card_gap))),
                           grid.width, grid.height()};
            chosen =
                draw_card(bench, entries[index], index + 1, card, box) ? &entries[index] : chosen;
            described = ImGui::IsItemHovered() ? &entries[index] : described;
        }
    }
    draw_footing(bench, footing, described);
    if (chosen != nullptr && chosen->lesson) {
        bench.classroom.open(*chosen->lesson);
    } else if (chosen != nullptr) {
        bench.edit_lesson(chosen->path);
    }
}

} // namespace bp::desktop
