#include "desktop/widgets/file_browser.hpp"

#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include "base/text.hpp"

#include <imgui_stdlib.h>

namespace bp::desktop {

namespace fs = std::filesystem;

void FileBrowser::start(const std::string& path) {
    typed_ = path;
    wants_keyboard_ = true;
    folder_.clear();
}

std::string expanded_path(const std::string& typed) {
    const char* home = std::getenv("HOME");
    return typed.starts_with("~/") && home != nullptr ? home + typed.substr(1) : typed;
}

void FileBrowser::list(const fs::path& folder) {
    folder_ = folder;
    entries_.clear();
    std::error_code error;
    for (fs::directory_iterator each(folder, error), end; each != end; each.increment(error)) {
        std::error_code unknown;
        if (const std::string name = each->path().filename(); !name.starts_with('.')) {
            entries_.push_back({name, each->is_directory(unknown)});
        }
    }
    fault_ = error ? error.message() : "";
    std::ranges::sort(entries_, {}, [](const Entry& entry) {
        return std::pair(!entry.is_folder, base::lower_case(entry.name));
    });
}

bool FileBrowser::draw_entry(const Entry& entry) {
    const fs::path now(path());
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const bool clicked = ImGui::Selectable("##entry", now.filename() == entry.name,
                                           ImGuiSelectableFlags_AllowDoubleClick |
                                               ImGuiSelectableFlags_DontClosePopups);
    draw_text(corner, {0, 0}, entry.is_folder ? icon::folder : icon::file, colour::dim);
    draw_text(corner + ImVec2(px(22), 0), {0, 0}, entry.name, colour::text);
    if (!clicked) {
        return false;
    }
    if (entry.is_folder) {
        // A name that is being typed for a new file moves along.
        std::error_code unknown;
        const fs::path name = fs::exists(now, unknown) ? fs::path() : now.filename();
        typed_ = folder_ / entry.name / name;
        return false;
    }
    typed_ = folder_ / entry.name;
    return ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
}

bool FileBrowser::draw(int rows) {
    std::error_code unknown;
    const fs::path whole = fs::absolute(typed_.empty() ? "./" : path(), unknown).lexically_normal();
    if (whole.parent_path() != folder_) {
        list(whole.parent_path());
    }
    if (tool_button("up", icon::up, "The folder above")) {
        typed_ = folder_.parent_path() / (fs::exists(whole, unknown) ? "" : whole.filename());
    }
    ImGui::SameLine();
    if (std::exchange(wants_keyboard_, false)) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    bool chosen =
        ImGui::InputText("##path", &typed_,
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    landmark("path");

    const float height = std::min(static_cast<float>(rows) * ImGui::GetTextLineHeightWithSpacing(),
                                  ImGui::GetIO().DisplaySize.y * 0.4F);
    ImGui::PushStyleColor(ImGuiCol_ChildBg, ink(colour::panel));
    ImGui::BeginChild(folder_.c_str(), {0, height}, false, ImGuiWindowFlags_AlwaysUseWindowPadding);
    if (entries_.empty()) {
        text(fault_.empty() ? "This folder is empty" : fault_, colour::faint);
    }
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(entries_.size()));
    while (clipper.Step()) {
        for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
            ImGui::PushID(index);
            chosen = draw_entry(entries_[index]) || chosen;
            ImGui::PopID();
        }
    }
    ImGui::EndChild();
    ImGui::PopStyleColor();
    return chosen;
}

} // namespace bp::desktop
