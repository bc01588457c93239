// The plugins of this module.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::tape {

PluginPtr tape_step();
PluginPtr deck_step();
PluginPtr signal_scope();

} // namespace bp::tape
