// The plugins of this shared object.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::convert {

PluginPtr convert_step();
PluginPtr format_step();
PluginPtr route_step();

} // namespace bp::convert
