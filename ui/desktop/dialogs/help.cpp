#include "desktop/commands.hpp"
#include "desktop/dialogs/dialog.hpp"

namespace bp::desktop {
namespace {

void list_keys(const Workbench& bench, std::initializer_list<std::string_view> menus) {
    const float column = ImGui::GetCursorPosX() + px(96);
    for (const Command& command : commands_of(bench)) {
        if (std::ranges::count(menus, command.menu) > 0 && command.shortcut.key != SDLK_UNKNOWN) {
            text(command.shortcut.name(), colour::dim, Face::small);
            ImGui::SameLine();
            ImGui::SetCursorPosX(column);
            text(command.title(), colour::text, Face::small);
        }
    }
}

void close_button(Workbench& bench) {
    ImGui::Dummy({0, 0});
    if (dialog_buttons({"Close"})) {
        close_dialog(bench);
    }
}

} // namespace

void draw_help_dialogs(Workbench& bench) {
    if (begin_dialog(bench, "keys", bench.dialog == Dialog::keys ? "Keys" : nullptr, 940)) {
        ImGui::BeginTable("keys", 3);
        ImGui::TableNextColumn();
        list_keys(bench, {"Playback", "View"});
        ImGui::TableNextColumn();
        list_keys(bench, {"Clip", "Timeline", "Lesson"});
        ImGui::TableNextColumn();
        list_keys(bench, {"File", "Edit", "Chain", "Plugins", "QC", "Help"});
        ImGui::EndTable();
        wrapped_text(
            bench.is_teaching()
                ? "Left and Right also turn the pages. A click in a picture puts that line on the "
                  "scopes that follow it."
                : "Hold K and press J or L to step. Type digits to go to a timecode. In a viewer, "
                  "a click pins a line for the scopes, the wheel zooms, and the right button "
                  "moves the picture. On the tracks the wheel zooms, and with Shift or Ctrl it "
                  "scrolls; "
                  "Alt+click selects a clip without its links.",
            colour::dim);
        close_button(bench);
        ImGui::EndPopup();
    }
    if (begin_dialog(bench, "about",
                     bench.dialog == Dialog::about ? "Backporch " BACKPORCH_VERSION : nullptr,
                     440)) {
        wrapped_text("A workstation for television signals.");
        wrapped_text("Its source is under the MIT licence. Built against Debian's FFmpeg, the "
                     "program falls under the GNU GPL, version 2 or later.",
                     colour::dim);
        close_button(bench);
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
