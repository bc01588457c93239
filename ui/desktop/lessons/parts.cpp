#include "desktop/lessons/parts.hpp"

#include <cmath>

namespace bp::desktop {

int large_pixels(int length) {
    return static_cast<int>(std::lround(length * lesson_scale()));
}

std::string say(const Workbench& bench, const lessons::Text& text) {
    return text.in(bench.classroom.language);
}

Face face_to_fit(std::string_view words, float width) {
    for (const Face face : {Face::lesson_medium, Face::lesson_small}) {
        if (size_of(words, face).x <= width) {
            return face;
        }
    }
    return Face::lesson_tiny;
}

bool plate(const std::string& name, const ImRect& area, std::string_view label, bool is_on,
           Face face, std::uint32_t ground) {
    ImGui::SetCursorScreenPos(area.Min);
    const bool pressed = ImGui::InvisibleButton(name.c_str(), ImMax(area.GetSize(), {1, 1}));
    landmark(name);
    const std::uint32_t plain = ImGui::IsItemHovered() ? colour::hovered : ground;
    if (is_on || plain != colour::panel) {
        ImGui::GetWindowDrawList()->AddRectFilled(
            area.Min, area.Max, ImGui::GetColorU32(ink(is_on ? colour::chosen : plain)),
            large_px(4));
    }
    const std::string shown = shortened(label, area.GetWidth() - large_px(4), face);
    if (shown != label) {
        landmark("lesson.clipped", std::string(label));
    }
    draw_text(area.GetCenter(), {0.5F, 0.5F}, shown, is_on ? 0xFFFFFF : colour::text, face);
    return pressed;
}

void choose_language(Workbench& bench, Box& bar) {
    using lessons::Language;
    for (const Language language : {Language::ru, Language::en}) {
        if (plate(std::string("language:") + code_of(language),
                  rect_of(bar.cut_right(large_pixels(38))), language == Language::ru ? "RU" : "EN",
                  bench.classroom.language == language, Face::lesson_small, colour::panel)) {
            bench.speak(language);
        }
    }
    bar.cut_right(large_pixels(14));
}

} // namespace bp::desktop
