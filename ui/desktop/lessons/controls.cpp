// The sliders and buttons under a lesson's page.
#include "desktop/lessons/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bp::desktop {
namespace {

using lessons::Control;

constexpr int row_height = 74;
constexpr int side_margin = 18;

float button_width(const Workbench& bench, const Control::Choice& choice, Face face) {
    return size_of(say(bench, choice.name), face).x + large_px(16);
}

float buttons_width(const Workbench& bench, const Control& control, Face face) {
    float width = 0;
    for (const Control::Choice& choice : control.choices) {
        width += button_width(bench, choice, face);
    }
    return width;
}

/// The least in which nothing of it is cut short.
int width_of(const Workbench& bench, const Control& control) {
    const float label = size_of(say(bench, control.label), Face::lesson_small).x;
    const float reading = size_of("0000.00 " + say(bench, control.unit), Face::lesson_label).x;
    const float width = control.range
                            ? std::max(label + reading, large_px(220))
                            : std::max(label, buttons_width(bench, control, Face::lesson_small));
    return static_cast<int>(width) + large_pixels(2 * side_margin) + 2;
}

/// The widths of the controls, row by row.
std::vector<std::vector<int>> rows_of(const Workbench& bench, int width) {
    std::vector<std::vector<int>> rows;
    for (const Control& control : bench.classroom.page().controls) {
        const int own = std::min(width_of(bench, control), width);
        if (rows.empty() || std::reduce(rows.back().begin(), rows.back().end()) + own > width) {
            rows.emplace_back();
        }
        rows.back().push_back(own);
    }
    for (std::vector<int>& row : rows) {
        const int spare = width - std::reduce(row.begin(), row.end());
        for (int& own : row) {
            own += std::min(spare / static_cast<int>(row.size()), large_pixels(400));
        }
    }
    return rows;
}

std::optional<int> draw_slider(const Control& control, int position, const ImRect& area) {
    const float radius = large_px(10);
    const float left = area.Min.x + radius;
    const float right = std::max(area.Max.x - radius, left + 1);
    const auto last = static_cast<float>(control.positions() - 1);
    ImGui::SetCursorScreenPos(area.Min);
    ImGui::InvisibleButton(control.name.c_str(), ImMax(area.GetSize(), {1, 1}));
    landmark("control:" + control.name);
    std::optional<int> moved;
    if (ImGui::IsItemActive()) {
        const float part = ImSaturate((ImGui::GetIO().MousePos.x - left) / (right - left));
        moved = static_cast<int>(std::lround(part * last));
    }
    const float y = std::floor(area.GetCenter().y);
    const float x = ImLerp(left, right, static_cast<float>(moved.value_or(position)) / last);
    const float half = large_px(3);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled({area.Min.x, y - half}, {area.Max.x, y + half}, ink(colour::hovered), half);
    list.AddRectFilled({area.Min.x, y - half}, {x, y + half}, ink(colour::accent), half);
    list.AddCircleFilled({x, y}, radius, ink(ImGui::IsItemHovered() ? 0xFFFFFF : colour::text), 24);
    return moved;
}

std::optional<int> draw_buttons(const Workbench& bench, const Control& control,
                                std::optional<int> position, const ImRect& area) {
    const Face face = buttons_width(bench, control, Face::lesson_medium) <= area.GetWidth()
                          ? Face::lesson_medium
                          : Face::lesson_small;
    const float spare = (area.GetWidth() - buttons_width(bench, control, face)) /
                        static_cast<float>(control.choices.size());
    std::optional<int> pressed;
    float left = area.Min.x;
    for (int index = 0; index < control.positions(); ++index) {
        const float right = left + button_width(bench, control.choices[index], face) + spare;
        const ImRect own(std::floor(left), area.Min.y, std::floor(right) - large_px(3), area.Max.y);
        if (plate(fmt::format("control:{}:{}", control.name, index), own,
                  say(bench, control.choices[index].name), position == index, face)) {
            pressed = index;
        }
        left = right;
    }
    return pressed;
}

void draw_control(Workbench& bench, int number, const Box& box) {
    lessons::Classroom& room = bench.classroom;
    const Control& control = room.page().controls[number];
    ImRect area = rect_of(box);
    area.Expand({-large_px(side_margin), -large_px(8)});
    const ImRect below(area.Min.x, area.Max.y - large_px(32), area.Max.x, area.Max.y);
    const std::optional<int> position = control.position_in(room.scene());
    const std::optional<int> moved = control.range
                                         ? draw_slider(control, position.value_or(0), below)
                                         : draw_buttons(bench, control, position, below);
    if (moved) {
        room.focus_on(number);
    }
    if (moved && moved != position) {
        room.move(control, *moved);
    }

    const std::string reading = control.reading_in(room.scene(), room.language);
    landmark("reading:" + control.name, reading);
    const float baseline = below.Min.y - large_px(4);
    float width = area.GetWidth();
    if (control.range) {
        draw_text({area.Max.x, baseline}, {1, 1}, reading, colour::text, Face::lesson_label);
        width -= size_of("0000.00 " + say(bench, control.unit), Face::lesson_label).x;
    }
    const std::string label = say(bench, control.label);
    const Face face = face_to_fit(label, width);
    draw_text({area.Min.x, baseline}, {0, 1}, shortened(label, width, face),
              room.focus() == number ? colour::text : colour::dim, face);
    if (room.focus() == number) {
        bench.scene.fills.push_back(
            {{box.left, box.top, box.width, large_pixels(2)}, colour::chosen});
    }
}

} // namespace

int height_of_lesson_controls(const Workbench& bench, int width) {
    return static_cast<int>(rows_of(bench, width).size()) * large_pixels(row_height);
}

void draw_lesson_controls(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, colour::panel});
    const Panel panel("lesson controls", box, {0, 0});
    Box rest = box;
    int number = 0;
    for (const std::vector<int>& widths : rows_of(bench, box.width)) {
        Box row = rest.cut_top(large_pixels(row_height));
        for (const int width : widths) {
            draw_control(bench, number++, row.cut_left(width));
        }
    }
}

} // namespace bp::desktop
