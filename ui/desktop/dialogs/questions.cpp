#include "desktop/dialogs/dialog.hpp"
#include "graph/presets.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

bool begin_question(Workbench& bench, Dialog dialog, const char* title, int width) {
    return begin_dialog(bench, title, bench.dialog == dialog ? title : nullptr, width);
}

/// Enter stands for the main button.
std::optional<int> answer(std::initializer_list<const char*> labels) {
    ImGui::Spacing();
    ImGui::Dummy({0, 0});
    const std::optional<int> pressed = dialog_buttons(labels);
    const bool entered = ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Enter), false) &&
                         !ImGui::IsWindowAppearing();
    return entered ? static_cast<int>(labels.size()) - 1 : pressed;
}

void ask_about_unsaved(Workbench& bench) {
    wrapped_text(bench.material_name() + " has changes that are not saved.");
    text("Enter saves, N does not, and Escape goes back.", colour::dim, Face::small);
    const std::optional<int> pressed = answer({"Don't save", "Cancel", "Save"});
    if (pressed == 0 || ImGui::GetIO().InputQueueCharacters.contains('n')) {
        bench.dialog = Dialog::none;
        std::exchange(bench.when_safe, nullptr)();
    } else if (pressed == 1) {
        close_dialog(bench);
    } else if (pressed) {
        bench.save();
    }
}

void ask_for_rate(Workbench& bench) {
    const auto [path, why] = bench.rateless;
    wrapped_text(why + '.');
    ImGui::Spacing();
    for (const char* rate : {"23.976", "24", "25", "29.97", "30", "50", "59.94", "60"}) {
        if (ImGui::Button(rate, {px(62), 0})) {
            bench.dialog = Dialog::none;
            bench.open_file({.path = path, .rate = rate});
        }
        landmark(std::string("button:") + rate);
        ImGui::SameLine();
    }
    ImGui::NewLine();
    if (answer({"Cancel"})) {
        close_dialog(bench);
    }
}

void ask_about_replacing(Workbench& bench) {
    for (const Id id : bench.to_deliver) {
        std::error_code unknown;
        if (const std::string& path = find(bench.session.project().deliveries, id)->path;
            std::filesystem::exists(path, unknown)) {
            wrapped_text(path);
        }
    }
    wrapped_text("An old file stays until its new one is complete.", colour::dim, Face::small);
    const std::optional<int> pressed = answer({"Cancel", "Replace"});
    for (const Id id : pressed == 1 ? bench.to_deliver : std::vector<Id>()) {
        queue_delivery(bench.session, id, true);
    }
    bench.dialog = pressed ? Dialog::none : bench.dialog;
}

void ask_for_preset_name(Workbench& bench) {
    std::array<char, 128>& name = bench.preset_name;
    if (ImGui::IsWindowAppearing()) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-1);
    ImGui::InputTextWithHint("##name", "Its name", name.data(), name.size(),
                             ImGuiInputTextFlags_AutoSelectAll);
    const auto path = attempt([&] { return graph::preset_path(name.data()); });
    std::error_code unknown;
    const bool replaces = path && std::filesystem::exists(*path, unknown);
    if (!bench.session.remark.empty()) {
        message({host::Notice::Level::damage, bench.session.remark});
    }
    wrapped_text(replaces ? "There is a preset of this name."
                          : "The Chain menu will offer it, and --preset takes it by this name.",
                 replaces ? colour::caution : colour::dim, Face::small);
    const std::optional<int> pressed = answer({"Cancel", replaces ? "Replace" : "Save"});
    if (pressed == 0 || (pressed && save_preset(bench.session, name.data(), replaces))) {
        close_dialog(bench);
    }
}

void tell_of_list(Workbench& bench) {
    std::ranges::for_each(bench.session.list_messages, message);
    bench.dialog = answer({"Close"}) ? Dialog::none : bench.dialog;
}

} // namespace

void draw_questions(Workbench& bench) {
    using Question = std::tuple<Dialog, const char*, int, void (*)(Workbench&)>;
    for (const auto& [dialog, title, width, draw] :
         {Question{Dialog::unsaved, "Save your work?", 460, ask_about_unsaved},
          Question{Dialog::rate, "What is its frame rate?", 580, ask_for_rate},
          Question{Dialog::replace, "Replace what is there?", 580, ask_about_replacing},
          Question{Dialog::save_preset, "Save the chain as a preset", 460, ask_for_preset_name},
          Question{Dialog::list_report, "Not everything was carried over", 680, tell_of_list}}) {
        if (begin_question(bench, dialog, title, width)) {
            draw(bench);
            ImGui::EndPopup();
        }
    }
}

} // namespace bp::desktop
