#include "desktop/dialogs/dialog.hpp"

namespace bp::desktop {

bool begin_dialog(Workbench& bench, const char* id, const char* title, int width) {
    if (title != nullptr && !ImGui::IsPopupOpen(id)) {
        ImGui::OpenPopup(id);
    }
    const ImVec2 room = ImGui::GetIO().DisplaySize;
    const float fitted = std::min(px(width), room.x - px(20));
    ImGui::SetNextWindowPos(ImFloor(room * ImVec2(0.5F, 0.42F)), ImGuiCond_Always, {0.5F, 0.42F});
    ImGui::SetNextWindowSizeConstraints({fitted, 0}, {fitted, room.y - px(20)});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(18), px(16)});
    const bool shown = ImGui::BeginPopupModal(
        id, nullptr,
        ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove);
    ImGui::PopStyleVar();
    if (!shown) {
        return false;
    }
    if (title != nullptr && ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape))) {
        close_dialog(bench);
        title = nullptr;
    }
    if (title == nullptr) {
        ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
        return false;
    }
    heading(title);
    landmark("dialog", title);
    ImGui::Spacing();
    return true;
}

void close_dialog(Workbench& bench) {
    bench.dialog = Dialog::none;
    bench.when_safe = nullptr;
}

std::optional<int> dialog_buttons(std::initializer_list<const char*> labels, bool is_main_enabled) {
    const auto count = static_cast<int>(labels.size());
    align_right(px((count * (96 + 6)) - 6));
    std::optional<int> pressed;
    for (int place = 0; place + 1 < count; ++place) {
        pressed = ImGui::Button(labels.begin()[place], {px(96), 0}) ? place : pressed;
        landmark(std::string("button:") + labels.begin()[place]);
        ImGui::SameLine();
    }
    ImGui::BeginDisabled(!is_main_enabled);
    pressed = main_button(labels.begin()[count - 1]) ? count - 1 : pressed;
    ImGui::EndDisabled();
    return pressed;
}

} // namespace bp::desktop
