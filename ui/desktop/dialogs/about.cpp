#include "desktop/commands.hpp"
#include "desktop/dialogs/dialog.hpp"

namespace bp::desktop {

void draw_about_dialog(Workbench& bench) {
    if (begin_dialog(bench, "about",
                     bench.dialog == Dialog::about ? "Backporch " BACKPORCH_VERSION : nullptr,
                     440)) {
        wrapped_text("A workstation for television signals.");
        wrapped_text("Its source is under the MIT licence. Built against Debian's FFmpeg, the "
                     "program falls under the GNU GPL, version 2 or later.",
                     colour::dim);
        ImGui::Dummy({0, 0});
        if (dialog_buttons({"Close"})) {
            close_dialog(bench);
        }
        ImGui::EndPopup();
    }
}

} // namespace bp::desktop
