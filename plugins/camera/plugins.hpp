// The plugins that grade a picture as a camera channel does.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::camera {

PluginPtr camera_step();
PluginPtr curve_scope();
PluginPtr proc_amp_step();

} // namespace bp::camera
