// The meters of this plugin.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::measure {

PluginPtr psnr_meter();

} // namespace bp::measure
