// The plugins of composite video.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::composite {

PluginPtr encode_step();
PluginPtr timebase_step();
PluginPtr decode_step();
PluginPtr component_step();
PluginPtr timing_meter();
PluginPtr timing_scope();
PluginPtr cvbs_source();
PluginPtr cvbs_sink();
PluginPtr tbc_source();
PluginPtr tbc_sink();

} // namespace bp::composite
