// A page's tiles, as the other workspaces have them.
#pragma once

#include "lessons/arrangement.hpp"
#include "lessons/scene.hpp"
#include "session/layout.hpp"

namespace bp::lessons {

/// With the inspector beside them. Those of other variants than that of `chosen` are left out.
session::Pane panes_of(const Arrangement& layout, const Scene& scene, const Tile& chosen);

} // namespace bp::lessons
