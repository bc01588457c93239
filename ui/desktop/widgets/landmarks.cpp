#include "desktop/widgets/landmarks.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_internal.h>

#include <cstdio>
#include <fstream>
#include <utility>

namespace bp::desktop {
namespace {

const char* const file_name = std::getenv("BACKPORCH_LANDMARKS");
std::string lines;

} // namespace

bool landmarks_are_wanted() {
    return file_name != nullptr;
}

void landmark(const std::string& name) {
    landmark(name, ImRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax()));
}

void landmark(const std::string& name, const ImRect& box) {
    if (landmarks_are_wanted()) {
        landmark(name, fmt::format("{:.0f} {:.0f} {:.0f} {:.0f}", box.Min.x, box.Min.y, box.Max.x,
                                   box.Max.y));
    }
}

void landmark(const std::string& name, const std::string& value) {
    if (landmarks_are_wanted()) {
        lines += name + '\t' + value + '\n';
    }
}

void publish_landmarks() {
    if (landmarks_are_wanted()) {
        const std::string draft = std::string(file_name) + ".new";
        std::ofstream(draft) << std::exchange(lines, {});
        std::rename(draft.c_str(), file_name);
    }
}

} // namespace bp::desktop
