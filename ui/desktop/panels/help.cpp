#include "desktop/commands.hpp"
#include "desktop/panels/panels.hpp"

namespace bp::desktop {
namespace {

void list_keys(bool of_playback) {
    const float column = ImGui::GetCursorPosX() + px(112);
    for (const Command& command : commands()) {
        if ((command.menu == "Playback") == of_playback && command.shortcut.key != SDLK_UNKNOWN) {
            text(command.shortcut.name(), colour::dim);
            ImGui::SameLine();
            ImGui::SetCursorPosX(column);
            text(command.title());
        }
    }
}

void close_button(bool& is_open) {
    ImGui::Dummy({0, 0});
    align_right(px(96));
    is_open = !main_button("Close");
}

} // namespace

void draw_help_dialogs(Workbench& bench) {
    if (begin_dialog("Keys", bench.shows_keys, 720)) {
        ImGui::BeginTable("keys", 2);
        for (const bool of_playback : {true, false}) {
            ImGui::TableNextColumn();
            list_keys(of_playback);
        }
        ImGui::EndTable();
        wrapped_text(
            "Hold K and press J or L to step. Type digits to go to a timecode. In a viewer, "
            "a click pins a line for the scopes, the wheel zooms, and the right button "
            "moves the picture.",
            colour::dim);
        close_button(bench.shows_keys);
        ImGui::EndPopup();
    }
    if (begin_dialog("Backporch " BACKPORCH_VERSION, bench.shows_about, 440)) {
        wrapped_text("A workstation for television signals.");
        wrapped_text("Its source is under the MIT licence. Built against Debian's FFmpeg, the "
                     "program falls under the GNU GPL, version 2 or later.",
                     colour::dim);
        close_button(bench.shows_about);
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
