// Offers what a crash left behind, without standing in the way.
#include "desktop/panels/panels.hpp"

#include <fmt/chrono.h>

namespace bp::desktop {

void draw_recovery_bar(Workbench& bench, const Box& box) {
    bench.scene.fills.push_back({box, 0x3A3320});
    const Panel panel("recovery", box, bar_padding(box, 12));
    const session::Recovery recovery = bench.recoveries.front();
    const std::string name = recovery.origin.empty()
                                 ? "an untitled project"
                                 : std::filesystem::path(recovery.origin).filename().string();
    const std::string words = fmt::format("{}  Unsaved work on {} was left on {:%e %B at %H:%M}.",
                                          icon::warning, name, fmt::localtime(recovery.time));
    ImGui::AlignTextToFramePadding();
    text(shortened(words, ImGui::GetContentRegionAvail().x - px(290)));
    ImGui::SameLine(0, px(16));
    if (main_button("Recover")) {
        return bench.recover(0);
    }
    ImGui::SameLine();
    const bool discards = tool_button("discard-recovery", "Discard");
    ImGui::SameLine();
    if (discards) {
        discard(recovery);
    }
    if (tool_button("later", "Later", "It is offered again at the next start") || discards) {
        bench.recoveries.erase(bench.recoveries.begin());
    }
}

} // namespace bp::desktop
