// The plugins that compare pictures.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::measure {

PluginPtr psnr_meter();
PluginPtr ssim_meter();
PluginPtr compare_scope();

} // namespace bp::measure
