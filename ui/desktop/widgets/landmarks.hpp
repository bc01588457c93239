// Where the controls are and what the window shows, for programs that drive it. If
// BACKPORCH_LANDMARKS names a file, each redraw replaces it with lines of "name<TAB>value".
#pragma once

#include <string>

struct ImRect;

namespace bp::desktop {

/// The last item's left, top, right and bottom.
void landmark(const std::string& name);
void landmark(const std::string& name, const ImRect& box);
void landmark(const std::string& name, const std::string& value);
[[nodiscard]] bool landmarks_are_wanted();
void publish_landmarks();

} // namespace bp::desktop
