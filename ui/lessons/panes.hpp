// A page's tiles, as the other workspaces have them.
#pragma once

#include "lessons/arrangement.hpp"
#include "lessons/scene.hpp"
#include "session/layout.hpp"

namespace bp::lessons {

/// With the inspector beside them. They all look at one chain, whatever their `with` says of it.
session::Pane panes_of(const Arrangement& layout, const Scene& scene);

} // namespace bp::lessons
