// A lesson as the class sees it: the bar above, and the page's words beside the tiles.
#include "desktop/commands.hpp"
#include "desktop/keys.hpp"
#include "desktop/lessons/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace bp::desktop {
namespace {

using lessons::Text;

/// In the place of a command of the Lesson menu.
void command_plate(Workbench& bench, const Box& box, std::string_view label, std::string_view id) {
    const Command& command = command_called(lesson_commands(), id);
    ImGui::BeginDisabled(!command.can_run(bench));
    const bool pressed = plate("tool:" + command.title(), rect_of(box), label, false,
                               Face::lesson_small, colour::panel);
    tip(tip_of(bench, id));
    ImGui::EndDisabled();
    if (pressed) {
        command.run(bench);
    }
}

int width_for(std::string_view label) {
    return static_cast<int>(size_of(label, Face::lesson_small).x) + large_pixels(20);
}

void draw_pages(Workbench& bench, Box& bar, int count) {
    constexpr int most_buttons = 6;
    lessons::Classroom& room = bench.classroom;
    command_plate(bench, bar.cut_right(large_pixels(32)), icon::right, "next-page");
    for (int page = count; page > 0 && count <= most_buttons; --page) {
        if (plate(fmt::format("page:{}", page), rect_of(bar.cut_right(large_pixels(32))),
                  std::to_string(page), page == room.page_number(), Face::lesson_small,
                  colour::panel)) {
            room.turn_to(page);
        }
    }
    if (count > most_buttons) {
        draw_text(rect_of(bar.cut_right(large_pixels(70))).GetCenter(), {0.5F, 0.5F},
                  fmt::format("{} / {}", room.page_number(), count), colour::text,
                  Face::lesson_small);
    }
    command_plate(bench, bar.cut_right(large_pixels(32)), icon::left, "previous-page");
}

void draw_bar(Workbench& bench, Box bar) {
    const lessons::Lesson& lesson = *bench.classroom.lesson();
    bench.scene.fills.push_back({bar, colour::panel});
    const Panel panel("lesson bar", bar, {0, 0});
    bar = bar.inset(large_pixels(7));
    const Box home = bar.cut_left(large_pixels(36));
    choose_language(bench, bar);
    using Tool = std::pair<Text, const char*>;
    for (const auto& [label, id] :
         {Tool{{"Export", "Экспорт"}, "export-page"},
          Tool{{"Open in Engineering", "Разобрать тракт"}, "open-in-engineering"},
          Tool{{"Reset", "Сброс"}, "reset-page"}}) {
        command_plate(bench, bar.cut_right(width_for(say(bench, label))), say(bench, label), id);
    }
    const bool is_playing = bench.classroom.is_playing();
    landmark("lesson.playing", is_playing ? "yes" : "no");
    command_plate(bench, bar.cut_right(large_pixels(36)), is_playing ? icon::pause : icon::play,
                  "play");
    bar.cut_right(large_pixels(14));
    draw_pages(bench, bar, static_cast<int>(lesson.pages.size()));

    bar.cut_left(large_pixels(6));
    const std::string title = say(bench, lesson.title);
    const ImRect area = rect_of(bar);
    const Face face = size_of(title, Face::lesson_title).x <= area.GetWidth()
                          ? Face::lesson_title
                          : face_to_fit(title, area.GetWidth());
    draw_text({area.Min.x, area.GetCenter().y}, {0, 0.5F}, shortened(title, area.GetWidth(), face),
              colour::text, face);
    landmark("lesson", lesson.id);
    landmark("lesson.language", code_of(bench.classroom.language));
    landmark("lesson.title", title);
    landmark("lesson.page", std::to_string(bench.classroom.page_number()));
    // Last, as it closes the lesson.
    command_plate(bench, home, icon::gallery, "all-lessons");
}

struct Paragraph {
    std::string words;
    std::uint32_t rgb = colour::text;
    /// Left out, that of the body.
    std::optional<Face> face;
    int space_above = 0;
};

std::vector<Paragraph> paragraphs_of(const Workbench& bench) {
    const lessons::Classroom& room = bench.classroom;
    const lessons::Page& page = room.page();
    std::vector<Paragraph> all{{say(bench, page.title), colour::text, Face::lesson_title},
                               {say(bench, page.text), 0xD0D4DB, std::nullopt, 8}};
    const auto add = [&](const Text& name, std::uint32_t rgb, const Text& words) {
        if (!words.is_empty()) {
            all.push_back({say(bench, name), rgb, Face::lesson_label, 14});
            all.push_back({say(bench, words), colour::text, std::nullopt, 2});
        }
    };
    add({"Try", "Попробуйте"}, colour::accent, page.to_try);
    add({"Notice", "Обратите внимание"}, colour::good, page.to_notice);
    for (const std::string& fault : {room.fault(), bench.session.remark}) {
        all.push_back({fault, colour::caution, Face::lesson_tiny, 10});
    }
    for (const graph::Message& warning : room.stage.warnings()) {
        if (!page.expects(warning.text)) {
            all.push_back({warning.text, colour::caution, Face::lesson_tiny, 10});
        }
    }
    std::erase_if(all, [](const Paragraph& each) { return each.words.empty(); });
    return all;
}

float height_of(const std::vector<Paragraph>& paragraphs, Face body, float width) {
    float height = 0;
    for (const Paragraph& paragraph : paragraphs) {
        const Face face = paragraph.face.value_or(body);
        const ImFont& font = *font_of(face);
        const std::string lines = in_lines(paragraph.words, face, width);
        height += large_px(paragraph.space_above) +
                  font.CalcTextSizeA(font.FontSize, FLT_MAX, width, lines.c_str()).y;
    }
    return height;
}

/// In the largest type that needs no scrolling.
void draw_words(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const ImVec2 padding(large_px(16), large_px(14));
    const ImVec2 room = rect_of(box).GetSize() - (padding * 2);
    const std::vector<Paragraph> paragraphs = paragraphs_of(bench);
    Face body = Face::lesson_tiny;
    for (const Face face : {Face::lesson_small, Face::lesson_medium, Face::lesson_large}) {
        body = height_of(paragraphs, face, room.x) <= room.y ? face : body;
    }
    if (body == Face::lesson_tiny) {
        landmark("lesson.clipped", "the text");
    }
    const Panel panel("lesson words", box, padding, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 0});
    std::string all;
    for (const Paragraph& paragraph : paragraphs) {
        ImGui::Dummy({0, large_px(paragraph.space_above)});
        wrapped_text(paragraph.words, paragraph.rgb, paragraph.face.value_or(body));
        all += paragraph.words + ' ';
    }
    ImGui::PopStyleVar();
    landmark("lesson.words", all);
}

void draw_page(Workbench& bench, Box box) {
    const int gap = large_pixels(4);
    const Box bar = box.cut_top(large_pixels(46));
    box.cut_top(gap);
    const int controls = height_of_lesson_controls(bench, box.width);
    if (controls > 0) {
        draw_lesson_controls(bench, box.cut_bottom(controls));
        box.cut_bottom(gap);
    }
    if (bench.shows_lesson_text) {
        draw_words(bench, box.cut_right(std::min(large_pixels(372), box.width / 2)));
        box.cut_right(gap);
    }
    draw_lesson_tiles(bench, box);
    draw_bar(bench, bar);
}

} // namespace

void draw_lessons(Workbench& bench, Box box) {
    if (bench.classroom.lesson() != nullptr) {
        draw_page(bench, box);
    } else {
        draw_gallery(bench, box);
    }
    bench.classroom.is_held = ImGui::IsAnyItemActive();
}

} // namespace bp::desktop
