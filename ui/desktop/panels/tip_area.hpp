// A tooltip for what is only drawn, and so is no item.
#pragma once

#include "desktop/widgets/controls.hpp"

namespace bp::desktop {

inline void tip_over(const ImRect& area, const std::string& words) {
    if (!words.empty() && area.Contains(ImGui::GetIO().MousePos)) {
        ImGui::SetCursorScreenPos(area.Min);
        ImGui::InvisibleButton(words.c_str(), ImMax(area.GetSize(), {1, 1}));
        tip(words);
    }
}

} // namespace bp::desktop
