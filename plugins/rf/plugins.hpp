// The plugins of this shared object.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::rf {

PluginPtr link_step();
PluginPtr transmit_step();
PluginPtr receive_step();
PluginPtr sound_detector_step();
PluginPtr channel_scope();

} // namespace bp::rf
