// The parts of the Lessons workspace, and what they share.
#pragma once

#include "desktop/panels/panels.hpp"

namespace bp::desktop {

/// All of the window under the menus: the gallery, or the lesson that is open.
void draw_lessons(Workbench& bench, Box box);

void draw_gallery(Workbench& bench, Box box);
void draw_lesson_tiles(Workbench& bench, const Box& box);
void draw_lesson_controls(Workbench& bench, const Box& box);
/// How high those need to be in that width.
int height_of_lesson_controls(const Workbench& bench, int width);

/// A length at the scale of the presentation, in whole pixels.
[[nodiscard]] int large_pixels(int length);
[[nodiscard]] inline float large_px(int length) {
    return static_cast<float>(large_pixels(length));
}
[[nodiscard]] std::string say(const Workbench& bench, const lessons::Text& text);
/// The largest of the faces for text in which it fits that width on one line.
[[nodiscard]] Face face_to_fit(std::string_view words, float width);
/// A button that fills a box. Its label may be any text.
bool plate(const std::string& name, const ImRect& area, std::string_view label, bool is_on,
           Face face, std::uint32_t ground = colour::control);
/// At the right end of a bar, of which it takes its part.
void choose_language(Workbench& bench, Box& bar);

} // namespace bp::desktop
