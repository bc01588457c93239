// What all dialogs share.
#pragma once

#include "desktop/panels/panels.hpp"

namespace bp::desktop {

/// It is open while it has a title. If true, fill it and call ImGui::EndPopup(). Escape closes it.
bool begin_dialog(Workbench& bench, const char* id, const char* title, int width);
/// Also drops whatever waited for it.
void close_dialog(Workbench& bench);
/// At the right of the last line, the main one last. It gives the place of the one pressed.
std::optional<int> dialog_buttons(std::initializer_list<const char*> labels,
                                  bool is_main_enabled = true);

/// The dialogs that ask one thing, or tell one.
void draw_questions(Workbench& bench);
void draw_about_dialog(Workbench& bench);

} // namespace bp::desktop
