// The generators of this plugin.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::patterns {

PluginPtr bars_source();
PluginPtr demo_source();
PluginPtr pattern_source();

} // namespace bp::patterns
