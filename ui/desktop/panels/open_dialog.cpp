#include "desktop/panels/file_dialogs.hpp"

namespace bp::desktop {

namespace fs = std::filesystem;

void OpenDialog::draw(Workbench& bench) {
    if (!begin_dialog("Open", bench.shows_open_dialog, 680)) {
        return;
    }
    std::error_code unknown;
    if (ImGui::IsWindowAppearing()) {
        const fs::path open = bench.session.document.recipe().input.path;
        browser_.start(
            (open.empty() ? fs::current_path(unknown) : fs::absolute(open, unknown).parent_path()) /
            "");
    }
    const bool entered = browser_.draw(16);
    const std::string path = browser_.path();
    const bool is_folder = fs::is_directory(path, unknown);
    if (entered && is_folder) {
        browser_.start(fs::path(path) / "");
    }
    ImGui::Spacing();
    ImGui::AlignTextToFramePadding();
    text(is_folder ? "Open takes this folder's numbered images as one clip."
                   : "You can also drop a file on the window.",
         colour::faint, Face::small);
    align_right(px(2 * 96 + 6));
    if (ImGui::Button("Cancel", {px(96), 0})) {
        bench.shows_open_dialog = false;
    }
    ImGui::SameLine();
    if ((main_button("Open") || (entered && !is_folder)) && !path.empty()) {
        bench.open_file(path);
        bench.shows_open_dialog = false;
    }
    ImGui::EndPopup();
}

} // namespace bp::desktop
