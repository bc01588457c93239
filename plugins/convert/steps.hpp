// The plugins of this shared object.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::convert {

PluginPtr format_step();

} // namespace bp::convert
