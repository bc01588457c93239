#include "desktop/commands.hpp"

#include "desktop/keys.hpp"
#include "desktop/widgets/controls.hpp"
#include "desktop/widgets/landmarks.hpp"

namespace bp::desktop {

std::span<const Command> commands_of(const Workbench& bench) {
    return bench.is_teaching() ? lesson_commands() : commands();
}

const Command& command_called(std::span<const Command> set, std::string_view id) {
    const auto found = std::ranges::find(set, id, &Command::id);
    if (found == set.end()) {
        throw std::logic_error("there is no command " + std::string(id));
    }
    return *found;
}

void offer_command(Workbench& bench, const Command& command) {
    if (command.label.starts_with('-')) {
        ImGui::Separator();
    }
    const session::Document& document = bench.session.document;
    const std::string step = command.id == "undo"
                                 ? document.undo_name()
                                 : (command.id == "redo" ? document.redo_name() : "");
    if (ImGui::MenuItem((command.title() + (step.empty() ? "" : ": " + step)).c_str(),
                        shortcut_of(bench, command).name().c_str(), command.is_ticked(bench),
                        command.can_run(bench))) {
        command.run(bench);
    }
    landmark("command:" + command.title());
}

void offer_commands(Workbench& bench, std::string_view menu) {
    for (const Command& command : commands_of(bench)) {
        if (command.menu == menu) {
            offer_command(bench, command);
        }
    }
}

void command_button(Workbench& bench, std::string_view label, std::string_view id) {
    const Command& command = command_called(commands(), id);

    ImGui::BeginDisabled(!command.can_run(bench));
    const bool pressed =
        tool_button("tool:" + command.title(), label, tip_of(bench, id), command.is_ticked(bench));
    ImGui::EndDisabled();
    if (pressed) {
        command.run(bench);
    }
}

} // namespace bp::desktop
