#include "desktop/dialogs/keys_dialog.hpp"

#include "base/text.hpp"
#include "desktop/dialogs/dialog.hpp"
#include "desktop/keys.hpp"
#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

#include <fmt/core.h>

namespace bp::desktop {
namespace {

/// A command, or the heading of its menu.
struct KeyRow {
    std::string_view menu;
    const Command* command = nullptr;
};

std::vector<KeyRow> rows_for(std::span<const Command> all) {
    std::vector<KeyRow> rows;
    std::string_view menu;
    for (const Command& command : all) {
        if (!command.menu.empty() && std::exchange(menu, command.menu) != command.menu) {
            rows.push_back({menu});
        }
        rows.push_back({menu, &command});
    }
    return rows;
}

std::string advice_for(const Workbench& bench) {
    std::string how = "Click a command to change its key, or right-click for the usual one.";
    if (bench.is_teaching()) {
        return how;
    }
    return how + " Type digits to go to a timecode. In a viewer, a click pins a line for the "
                 "scopes, the wheel zooms, and the right button moves the picture. On the tracks "
                 "the wheel zooms, and with Shift or Ctrl it scrolls; Alt+click selects a clip "
                 "without its links.";
}

} // namespace

void KeysDialog::take_key(Workbench& bench, const SDL_Keysym& key) {
    if (key.scancode >= SDL_SCANCODE_LCTRL && key.scancode <= SDL_SCANCODE_RGUI) {
        return;
    }
    const Command& command = *std::exchange(changing_, nullptr);
    if (key.sym == SDLK_ESCAPE) {
        return;
    }
    give(bench, command, key.sym == SDLK_BACKSPACE ? Shortcut() : Shortcut::of(key));
}

void KeysDialog::give(Workbench& bench, const Command& command, Shortcut shortcut) {
    outcome_.clear();
    const auto losers = attempt([&] { return rebind(bench, command, shortcut); });
    if (!losers) {
        outcome_ = losers.error().what();
    } else if (!losers->empty()) {
        outcome_ =
            fmt::format("{} was taken from: {}.", shortcut.name(), base::join(*losers, "; "));
    }
}

void KeysDialog::draw_row(Workbench& bench, const Command& command) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const bool is_changing = changing_ == &command;
    ImGui::PushID(&command);
    if (ImGui::Selectable("##key", is_changing, ImGuiSelectableFlags_DontClosePopups,
                          {0, size_of("X", Face::small).y})) {
        changing_ = &command;
        outcome_.clear();
    }
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
        give(bench, command, command.usual_key);
    }
    ImGui::PopID();
    tip(command.menu.empty() ? "" : "In the " + std::string(command.menu) + " menu");
    const std::string key = shortcut_of(bench, command).name();
    landmark("binding:" + command.title());
    landmark("key of " + command.title(), key);
    const bool is_usual = !bench.preferences.keys.contains(std::string(command.id));
    draw_text(corner, {0, 0}, is_changing ? "…" : key, is_usual ? colour::dim : colour::caution,
              Face::small);
    draw_text(corner + ImVec2(px(92), 0), {0, 0}, command.title(), colour::text, Face::small);
}

void KeysDialog::draw(Workbench& bench) {
    if (!begin_dialog(bench, "keys", bench.dialog == Dialog::keys ? "Keys" : nullptr, 1180)) {
        *this = {};
        return;
    }
    const std::span<const Command> all = commands_of(bench);
    const auto columns =
        static_cast<int>(std::max(ImGui::GetContentRegionAvail().x / px(270), 1.0F));
    const std::vector<KeyRow> list = rows_for(all);
    const int rows = (static_cast<int>(list.size()) + columns - 1) / columns;
    ImGui::BeginTable("keys", columns, ImGuiTableFlags_SizingStretchSame);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(6), px(3)});
    for (int place = 0; place < std::ssize(list); ++place) {
        if (place % rows == 0) {
            ImGui::TableNextColumn();
        }
        if (const KeyRow& row = list[place]; row.command != nullptr) {
            draw_row(bench, *row.command);
        } else {
            text(row.menu, colour::accent, Face::small);
        }
    }
    ImGui::PopStyleVar();
    ImGui::EndTable();
    ImGui::Separator();
    const std::string words = awaits_key()
                                  ? "Press the key for " + changing_->title() +
                                        ". Backspace leaves it with none, and Escape as it is."
                                  : outcome_;
    wrapped_text(words.empty() ? advice_for(bench) : words,
                 words.empty() ? colour::dim : colour::caution, Face::small);
    landmark("keys.outcome", outcome_);
    ImGui::Dummy({0, 0});
    const std::optional<int> pressed = dialog_buttons({"Reset all", "Close"});
    if (pressed == 0) {
        bench.preferences.keys.clear();
        *this = {};
    } else if (pressed) {
        close_dialog(bench);
    }
    ImGui::EndPopup();
}

} // namespace bp::desktop
