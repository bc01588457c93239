// The step that codes pictures in blocks of 8 by 8, and the scopes that show how.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::dct {

PluginPtr step();
PluginPtr basis_scope();
PluginPtr block_scope();

} // namespace bp::dct
