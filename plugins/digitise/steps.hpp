// The steps of this plugin.
#pragma once

#include <backporch/plugin.hpp>

namespace bp::digitise {

PluginPtr sample_step();
PluginPtr quantise_step();
PluginPtr filter_step();

} // namespace bp::digitise
